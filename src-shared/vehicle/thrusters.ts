import { cross, rotate, scale, subtract, unrotate, type Vector3 } from '../maths/rotation';
import { dot } from '../maths/scalar';
import type { Range } from './axes';
import { likelyMeant, suggestion, type Path, type Report } from './report';
import { MAX_THRUSTERS, type Parameters } from './schema';
import { fitBranch, forceRange, PWM_RANGE, UNIT_RANGE, type ThrustCurve } from './thrust-curve';
import type { LinkTree } from './urdf';
import { PRO4_OUTPUTS, type Thruster } from './vehicle';
import { valueAt } from './yaml-source';

/** Each ROS 1 table, and the key that stands for it in a ROS 2 thruster. */
const TABLES = {
  control_allocation_matrix: undefined,
  control_tf: 'control_tf',
  thruster_command_topics: 'command_topic',
  thruster_force_topics: 'force_topic',
  thruster_polynomials: 'polynomials',
  thruster_limits: 'limits',
} as const;
type Table = keyof typeof TABLES;
type Placement = Pick<Thruster, 'contribution' | 'position' | 'servo'>;

/** Gathers each thruster from the several tables that describe it. */
export class ThrusterReader {
  private readonly ids: string[];

  constructor(
    private readonly parameters: Parameters,
    private readonly tree: LinkTree | undefined,
    private readonly cgLink: string,
    private readonly report: Report,
  ) {
    const declared = parameters.thruster_ids;
    this.ids = Array.isArray(declared) ? declared : Object.keys(declared);
  }

  read(): Thruster[] {
    const { parameters, report } = this;
    const generator = parameters.generator_type ?? (parameters.control_allocation_matrix ? 'user' : 'tf');
    this.checkIds(generator);
    report.throwIfFailed();
    const thrusters = this.ids.flatMap((id, index) => {
      const placement = generator === 'user' ? this.fromMatrix(id) : this.fromTree(id);
      const drive = this.drive(id);
      if (!placement || !drive) return [];
      const commandTopic = this.lookUp('thruster_command_topics', id).value;
      const forceTopic = this.lookUp('thruster_force_topics', id).value;
      return [{ id, ...placement, ...drive, ...this.wiring(id, index), commandTopic, forceTopic }];
    });
    this.refuseSharedWiring(thrusters);
    return thrusters;
  }

  private lookUp<T extends Table>(table: T, id: string) {
    const inline: Path = ['thruster_ids', id, TABLES[table] ?? ''];
    const path = valueAt(this.parameters, inline) === undefined ? [table, id] : inline;
    return { path, value: valueAt(this.parameters, path) as NonNullable<Parameters[T]>[string] | undefined };
  }

  private checkIds(generator: string): void {
    const { ids, parameters, report } = this;
    if (ids.length < 1 || ids.length > MAX_THRUSTERS)
      report.error(['thruster_ids'], `expected 1 to ${MAX_THRUSTERS} thrusters, found ${ids.length}`);
    ids.forEach(
      (id, i) => ids.indexOf(id) < i && report.error(['thruster_ids', i], `"${id}" is listed twice`),
    );
    const required: string[] = [
      'thruster_polynomials',
      'thruster_limits',
      ...(generator === 'user' ? ['control_allocation_matrix'] : []),
    ];
    for (const path of [...Object.keys(TABLES).map((table) => [table]), ['leadline', 'thrusters']]) {
      const entries = Object.keys(valueAt(parameters, path) ?? {});
      const absent = ids.filter((id) => !entries.includes(id));
      const strays = entries.filter((entry) => !ids.includes(entry));
      const needed =
        required.includes(path[0]!) && entries.length > 0
          ? absent.filter((id) => !this.lookUp(path[0] as Table, id).value)
          : [];
      for (const stray of strays) {
        const message = `is not in thruster_ids (${ids.join(', ')})`;
        if (likelyMeant(stray, absent) ?? needed[0])
          report.error([...path, stray], `${message}.${suggestion(stray, absent)}`);
        else report.warn([...path, stray], `${message}, so it is not applied.`);
      }
      if (strays.length === 0)
        for (const id of needed) report.error(path, `expected an entry for thruster "${id}", found none`);
    }
  }

  private fromMatrix(id: string): Placement | void {
    const { path, value: contribution } = this.lookUp('control_allocation_matrix', id);
    if (!contribution)
      return this.report.error(path, 'expected six numbers, since generator_type is user; found nothing');
    const torque = contribution.slice(0, 3) as Vector3;
    const force = contribution.slice(3) as Vector3;
    // Torque fixes only the line of thrust, so draw the thruster at that line's nearest point.
    const nearest = scale(cross(force, torque), 1 / (dot(force, force) || 1));
    return {
      contribution,
      position: (this.parameters.leadline.thrusters[id]?.position as Vector3 | undefined) ?? nearest,
    };
  }

  private fromTree(id: string): Placement | void {
    const { tree, report, cgLink } = this;
    if (!tree) {
      report.error(
        ['generator_type'],
        "tf takes the thrusters' places from a URDF, but none was given. Load the vehicle's URDF with this file.",
      );
      return report.throwIfFailed();
    }
    const absent = (link: string) =>
      `expected link "${link}" in the URDF, found none.${suggestion(link, [...tree.links])}`;
    if (!tree.links.has(cgLink)) {
      report.error(['cg_link'], absent(cgLink));
      return report.throwIfFailed();
    }
    const { path, value: link = `${id}_thruster_link` } = this.lookUp('control_tf', id);
    if (!tree.links.has(link)) return report.error(path, absent(link));
    const centre = tree.poseOf(cgLink);
    const pose = tree.poseOf(link);
    if (centre.root !== pose.root)
      return report.error(path, `expected joints that connect link "${link}" to "${cgLink}", found none`);
    const position = unrotate(centre.rotation, subtract(pose.position, centre.position));
    const force = unrotate(centre.rotation, rotate(pose.rotation, [1, 0, 0]));
    // A joint above the centre of gravity, such as a floating base, moves the whole vehicle.
    const servo = tree.servoAbove(link);
    const contribution = [...cross(position, force), ...force];
    return { position, contribution, ...(servo !== tree.servoAbove(cgLink) && { servo }) };
  }

  private drive(id: string): (Range & { curve: ThrustCurve }) | void {
    const { report } = this;
    const limits = this.lookUp('thruster_limits', id);
    const given = this.lookUp('thruster_polynomials', id);
    if (limits.value && (limits.value.min > 0 || limits.value.max < 0)) {
      return report.error(limits.path, 'expected limits that include zero, so that the thruster can stop');
    }
    const polynomial = given.value ?? (limits.value && [0, Math.max(limits.value.max, -limits.value.min)]);
    if (!polynomial)
      return report.error(given.path, 'expected a thrust curve, or at least thruster_limits; found neither');
    if (!given.value) report.warn(given.path, 'is missing, so thrust is taken as linear up to the limits.');

    const range = this.parameters.leadline.thrusters[id]?.command_range;
    const curve = range
      ? fitBranch(polynomial, range)
      : (fitBranch(polynomial, UNIT_RANGE) ?? fitBranch(polynomial, PWM_RANGE));
    if (!curve) {
      const span = range ? `${range.min} to ${range.max}` : '−1 to 1, or 1100 to 1900';
      return report.error(
        given.path,
        `expected a curve, lowest power first, that rises through zero force for commands of ${span}`,
      );
    }
    const { min, max } = limits.value ?? forceRange(curve);
    return { min, max, curve };
  }

  private wiring(id: string, index: number): Pick<Thruster, 'reversed' | 'output' | 'node'> {
    const { driver, thrusters } = this.parameters.leadline;
    const { reversed = false, output = id, motor = index, node = index + 1 } = thrusters[id] ?? {};
    if (driver !== 'pro4') return { reversed, output: motor, node };
    const slot = (PRO4_OUTPUTS as readonly string[]).indexOf(output);
    if (slot < 0)
      this.report.error(
        ['leadline', 'thrusters', id, 'output'],
        `expected ${PRO4_OUTPUTS.join(' or ')}, found nothing`,
      );
    return { reversed, output: slot, node };
  }

  private refuseSharedWiring(thrusters: Thruster[]): void {
    for (const thruster of thrusters) {
      const first = thrusters.find(
        ({ output, node }) => output === thruster.output || node === thruster.node,
      )!;
      if (first !== thruster)
        this.report.error(
          ['leadline', 'thrusters', thruster.id],
          `is wired to the same output or node as "${first.id}"`,
        );
    }
  }
}
