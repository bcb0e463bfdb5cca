import { DOMParser, type Element } from '@xmldom/xmldom';
import { messageOf } from '../errors';
import { add, compose, fromEuler, rotate, type Rotation, type Vector3 } from '../maths/rotation';
import { describeAt, VehicleFileError } from './report';
import type { VehicleFile } from './vehicle';

export interface Pose {
  position: Vector3;
  rotation: Rotation;
}

interface Joint extends Pose {
  parent: string;
  moves: boolean;
  element: Element;
  file: string;
}

const EXPAND_ADVICE =
  'uses xacro macros, which Leadline does not expand. Run "xacro FILE > vehicle.urdf" and load the result.';

export const isUrdf = ({ text }: VehicleFile): boolean => text.trimStart().startsWith('<');

function fail(file: string, line: number | undefined, key: string, message: string): never {
  throw new VehicleFileError([describeAt({ file, line: Math.max(1, line ?? 1) }, key, message)]);
}

const childrenOf = (parent: Element, tag: string) =>
  Array.from(parent.childNodes).filter((node): node is Element => node.nodeName === tag);

function parseRobot({ name, text }: VehicleFile): Element {
  let line: number | undefined;
  let root: Element | null;
  const onError = (level: string, message: string, context: { locator?: { lineNumber?: number } }) => {
    line ??= context.locator?.lineNumber;
    if (level !== 'warning') throw new Error(message);
  };
  // Real files have blank lines before the declaration, which XML forbids.
  const declared = text.replace(/^(\s*)<\?xml[^>]*\?>/, '$1');
  try {
    root = new DOMParser({ onError, xmlns: { xacro: 'http://ros.org/wiki/xacro' } }).parseFromString(
      declared,
      'text/xml',
    ).documentElement;
  } catch (error) {
    fail(
      name,
      line,
      '',
      `not valid XML (${/"(.*)" caused/s.exec(messageOf(error))?.[1] ?? messageOf(error)}).`,
    );
  }
  if (root?.nodeName !== 'robot')
    fail(name, root?.lineNumber, '', `expected a URDF <robot>, found <${root?.nodeName}>.`);
  return root;
}

/** The tree of links in one or more URDF files. */
export class LinkTree {
  name: string | undefined;
  readonly links = new Set<string>();
  readonly warnings: string[] = [];
  private readonly jointOf = new Map<string, Joint>();

  constructor(files: readonly VehicleFile[]) {
    for (const file of files) {
      const robot = parseRobot(file);
      this.name ??= robot.getAttribute('name') ?? undefined;
      const macro = Array.from(robot.childNodes).find((node) =>
        /^xacro:(?!property$|arg$)/.test(node.nodeName),
      );
      if (macro) fail(file.name, macro.lineNumber, macro.nodeName, EXPAND_ADVICE);
      for (const link of childrenOf(robot, 'link')) this.links.add(link.getAttribute('name') ?? '');
      for (const joint of childrenOf(robot, 'joint')) this.addJoint(joint, file.name);
    }
    this.refuseLoops();
  }

  /** The link's pose in the frame of its tree's root. Joints that move are taken at their zero. */
  poseOf(link: string): Pose & { root: string } {
    let pose: Pose = { position: [0, 0, 0], rotation: fromEuler([0, 0, 0]) };
    for (let joint; (joint = this.jointOf.get(link)); link = joint.parent) {
      pose = {
        position: add(joint.position, rotate(joint.rotation, pose.position)),
        rotation: compose(joint.rotation, pose.rotation),
      };
    }
    return { ...pose, root: link };
  }

  /** The name of the first joint that moves, between a link and the root. */
  servoAbove(link: string): string | undefined {
    for (let joint; (joint = this.jointOf.get(link)); link = joint.parent)
      if (joint.moves) return joint.element.getAttribute('name') ?? link;
    return undefined;
  }

  private addJoint(element: Element, file: string): void {
    const key = `joint ${element.getAttribute('name') ?? ''}`;
    const linkIn = (tag: string) =>
      childrenOf(element, tag)[0]?.getAttribute('link') ??
      fail(file, element.lineNumber, key, `expected <${tag} link="…"/>, found none.`);
    const parent = linkIn('parent');
    const child = linkIn('child');
    const [origin] = childrenOf(element, 'origin');
    const triple = (attribute: string): Vector3 => {
      const text = origin?.getAttribute(attribute)?.trim() || '0 0 0';
      if (/\$[{(]/.test(text + parent + child))
        fail(file, (origin ?? element).lineNumber, key, EXPAND_ADVICE);
      const values = text.split(/\s+/).map(Number);
      if (values.length === 3 && values.every((value) => Math.abs(value) < 1e6)) return values as Vector3;
      const hint = text.includes(',')
        ? ' Use a decimal point, not a comma, and spaces between the numbers.'
        : '';
      return fail(
        file,
        origin?.lineNumber,
        `${key} ${attribute}`,
        `expected three finite numbers, found "${text.slice(0, 60)}".${hint}`,
      );
    };
    const earlier = this.jointOf.get(child);
    if (earlier && earlier.parent !== parent) {
      fail(
        file,
        element.lineNumber,
        key,
        `link "${child}" already hangs from "${earlier.parent}"; a second parent makes a loop in the tree.`,
      );
    }
    const type = element.getAttribute('type') ?? 'fixed';
    if (type !== 'fixed') {
      this.warnings.push(
        describeAt(
          { file, line: element.lineNumber ?? 1 },
          key,
          `is ${type}. Servo joints are not applied: a real vehicle with a thruster on one cannot be armed.`,
        ),
      );
    }
    this.jointOf.set(child, {
      parent,
      moves: type !== 'fixed',
      element,
      file,
      position: triple('xyz'),
      rotation: fromEuler(triple('rpy')),
    });
    this.links.add(parent).add(child);
  }

  private refuseLoops(): void {
    const cleared = new Set<string>();
    for (const start of this.jointOf.keys()) {
      const trail = new Set<string>();
      for (
        let link = start, joint;
        !cleared.has(link) && (joint = this.jointOf.get(link));
        link = joint.parent
      ) {
        if (trail.has(link)) {
          const loop = [...trail]
            .slice([...trail].indexOf(link), 12)
            .concat(link)
            .join(' → ');
          fail(
            joint.file,
            joint.element.lineNumber,
            `joint ${joint.element.getAttribute('name')}`,
            `expected a tree, found a loop: ${loop}.`,
          );
        }
        trail.add(link);
      }
      for (const link of trail) cleared.add(link);
    }
  }
}
