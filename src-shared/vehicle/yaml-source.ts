import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import type { Document, Node, YAMLError } from 'yaml';
import { messageOf } from '../errors';
import { describeAt, VehicleFileError, type Path, type Place } from './report';
import { TOP_LEVEL_KEYS } from './schema';
import type { VehicleFile } from './vehicle';

export type Tree = Record<string, unknown>;
export const isTree = (value: unknown): value is Tree =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const valueAt = (tree: unknown, path: Path): unknown =>
  path.reduce(
    (node, key) =>
      typeof node === 'object' && node !== null && Object.hasOwn(node, key) ? (node as Tree)[key] : undefined,
    tree,
  );

const MAX_NESTING = 32;

/** One YAML file of a vehicle, which knows where each of its keys stands. */
export class YamlSource {
  readonly document: Document;
  /** The path through any ROS 2 or namespace wrapper to the parameters. */
  readonly root: string[];
  readonly parameters: Tree;
  readonly warnings: string[] = [];
  private readonly lines = new LineCounter();

  constructor(readonly file: VehicleFile) {
    this.refuseDeepNesting();
    this.document = this.parse();
    const [error] = this.document.errors;
    if (error) this.failToParse(error);
    this.inspect();
    const tree = this.toTree();
    this.root = findRoot(tree) ?? [];
    this.parameters = valueAt(tree, this.root) as Tree;
  }

  /** Where the deepest key of `path` that this file has stands, and how deep that is. */
  locate(path: Path): Place & { depth: number } {
    let node = this.document.contents as unknown;
    let offset = 0;
    let depth = -this.root.length;
    for (const key of [...this.root, ...path]) {
      const pair = isMap(node) ? node.items.find((item) => String(item.key) === String(key)) : undefined;
      const marker = isSeq(node) ? node.items[Number(key)] : pair?.key;
      if (!isNode(marker)) break;
      node = pair ? pair.value : marker;
      offset = marker.range?.[0] ?? offset;
      depth = depth + 1;
    }
    return { ...this.placeOf(offset), depth };
  }

  private parse(): Document {
    const { file, lines } = this;
    try {
      return parseDocument(file.text, {
        lineCounter: lines,
        merge: true,
        uniqueKeys: false,
        prettyErrors: false,
        logLevel: 'error',
      });
    } catch (error) {
      // Keys can nest without brackets or indentation, as in `a: : :`, until the parser's stack runs out.
      if (!(error instanceof RangeError)) throw error;
      return this.fail(
        { file: file.name, line: Math.max(1, lines.lineStarts.length - 1) },
        '',
        `nested more than ${MAX_NESTING} deep.`,
      );
    }
  }

  private placeOf(offset: number): Place {
    return { file: this.file.name, line: Math.max(1, this.lines.linePos(offset).line) };
  }

  private fail(place: Place, key: string, message: string): never {
    throw new VehicleFileError([describeAt(place, key, message)]);
  }

  private failToParse({ pos, message }: YAMLError): never {
    // An unclosed bracket is noticed only on a later line, so point at where it opened.
    let offset = pos[0];
    if (/end with a [\]}]/.test(message)) {
      visit(this.document, {
        Collection: (_, node) => {
          if (
            node.flow &&
            node.range &&
            node.range[0] < pos[0] &&
            !/[\]}]/.test(this.file.text[node.range[1] - 1] ?? '')
          )
            offset = node.range[0];
        },
      });
    }
    const place = this.placeOf(offset);
    const line = this.file.text.split('\n')[place.line - 1]?.trim().slice(0, 100);
    this.fail(place, '', `not valid YAML (${message}). Check the brackets and indentation in: ${line}`);
  }

  private refuseDeepNesting(): void {
    let depth = 0;
    this.file.text.split('\n').forEach((line, index) => {
      const code = line.replace(/#.*/, '');
      let deepest = /^[\s?-]*/.exec(code)![0].length / 8;
      for (const character of code) {
        if ('[{'.includes(character)) deepest = Math.max(deepest, ++depth);
        else if (']}'.includes(character)) depth = Math.max(0, depth - 1);
      }
      if (deepest > MAX_NESTING && /\S/.test(code)) {
        this.fail({ file: this.file.name, line: index + 1 }, '', `nested more than ${MAX_NESTING} deep.`);
      }
    });
  }

  /** Finds what YAML accepts but the author did not mean. */
  private inspect(): void {
    visit(this.document, {
      Collection: (_, node, ancestors) => {
        const key = ancestors
          .flatMap((ancestor) => ('key' in ancestor ? [String(ancestor.key)] : []))
          .join('.');
        const comma =
          node.flow &&
          node.range &&
          findDecimalComma(this.file.text.slice(node.range[0], node.range[1]), isSeq(node));
        if (comma) {
          const advice = `Write ${comma.replace(',', '.')}, or put a space after the comma if these are two numbers.`;
          this.fail(
            this.placeOf(node.range![0]),
            key,
            `expected a number, found "${comma}" with a decimal comma. ${advice}`,
          );
        }
        if (!isMap(node)) return;
        const last = new Map(node.items.map((pair) => [String(pair.key), pair]));
        node.items = node.items.filter((pair) => {
          if (last.get(String(pair.key)) === pair || !isScalar(pair.key)) return true;
          const place = this.placeOf((pair.key as Node).range?.[0] ?? 0);
          this.warnings.push(
            describeAt(place, String(pair.key), 'is given again further down, so this one is not applied.'),
          );
          return false;
        });
      },
    });
  }

  private toTree(): Tree {
    let tree: unknown;
    try {
      // Through JSON only as a check: an alias that contains itself cannot be written out.
      JSON.stringify((tree = this.document.toJS({ maxAliasCount: 200 })));
    } catch (error) {
      this.fail(this.placeOf(0), '', `its aliases cannot be expanded (${messageOf(error).split('\n')[0]}).`);
    }
    return isTree(tree)
      ? tree
      : this.fail(this.placeOf(0), '', 'expected keys such as thruster_ids and control_modes, found none.');
  }
}

/** `{p: 2,5}` parses as two entries and `[0,5, 1,5]` as four numbers, so only the text shows the slip. */
function findDecimalComma(source: string, isList: boolean): string | undefined {
  const code = source.replace(/#.*/g, '');
  if (!isList) return /:\s+([-+]?\d+,\d+)\s*[,}]/.exec(code)?.[1];
  return /,\s/.test(code) ? /(?<![\d.eE+-])[-+]?\d+,\d+(?![\d.])/.exec(code)?.[0] : undefined;
}

function findRoot(tree: Tree, depth = 0): string[] | undefined {
  if (TOP_LEVEL_KEYS.some((key) => key in tree)) return [];
  if (depth > 4) return undefined;
  // A ROS 2 file may hold several nodes' parameters, some under the same names as ours.
  const entries = Object.entries(tree).sort(
    ([a], [b]) => Number(b.includes('control')) - Number(a.includes('control')),
  );
  for (const [key, value] of entries) {
    const rest = isTree(value) ? findRoot(value, depth + 1) : undefined;
    if (rest) return [key, ...rest];
  }
  return undefined;
}

/** Later files win, key by key. */
export function mergeTrees(base: Tree, over: Tree): Tree {
  const merged = Object.entries(over).map(([key, value]) => {
    const under = valueAt(base, [key]);
    return [key, isTree(under) && isTree(value) ? mergeTrees(under, value) : value] as const;
  });
  return { ...base, ...Object.fromEntries(merged) };
}

/** The file that has the most of `path`; the later one where two have as much. */
export const ownerOf = (sources: readonly YamlSource[], path: Path): YamlSource =>
  sources.reduce((best, source) => (source.locate(path).depth >= best.locate(path).depth ? source : best));
