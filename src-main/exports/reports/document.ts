import type { ReportFormat } from '@shared/contract/job-commands';
import type { Settings } from '@shared/contract/settings';
import type { UnitSystem } from '@shared/display/units';
import type { Dive } from '@shared/contract/dive';
import type { JobRecords } from '@shared/inspection/inspection';
import type { Difference, Issue } from '@shared/inspection/revisions';
import type { CoordinateStyle } from '@shared/navigation/coordinates';
import type { Ffmpeg } from '../../system/ffmpeg';
import type { Film } from '../video/films';

// A report is composed once, as blocks, and each format only draws them.

export interface ReportContent extends Readonly<Settings['report']> {
  records: JobRecords;
  /** Those whose logs can be read. */
  dives: Dive[];
  /** It is of the job, and not of one dive. */
  whole: boolean;
  units: UnitSystem;
  coordinates: CoordinateStyle;
  /** A PNG as a data address, or nothing. */
  logo: string;
  films: Film[];
  missingVideo: string[];
  /** Without it, a job's report is a draft. */
  issue?: Pick<Issue, 'number' | 'revision' | 'author' | 'checker' | 'issuedAt' | 'utcOffset'> & {
    isCopy?: boolean;
  };
  /** Since the revision before. */
  changes?: Difference[];
  /** By the finding's number, in a hand-over folder. */
  clips?: (readonly [string, string])[];
  mediaFolder: string;
  issuedFolder: string;
  /** A job's report has `only` its own layers. Any other has those that are switched on, `except` any job's. */
  charts: { folder: string; only?: string[]; except?: string[] };
  /** With it, large stills are made smaller. */
  ffmpeg?: Ffmpeg;
}

export interface ReportOrder extends ReportContent {
  format: ReportFormat | 'xlsx';
  output: string;
}

export interface Picture {
  bytes: Buffer;
  type: 'jpg' | 'png';
  width: number;
  height: number;
}

/** An SVG document, and its size in its own units. */
export interface Figure {
  svg: string;
  width: number;
  height: number;
}

/** A cell with a colour is lettered in it, in bold. Its words always say what the colour does. */
export type Cell = string | { text: string; colour: string; fill?: string; part?: string };
export type Fact = [label: string, value: string];

export interface FindingBlock {
  kind: 'finding';
  number: string;
  title: string;
  severity: string;
  colour: string;
  facts: Fact[];
  note: string;
  /** The first is large. */
  pictures: Picture[];
  sonar?: Picture;
}

interface Rows {
  /** Its last rows stay on the same page as what follows it. */
  keepsNext?: boolean;
}

export interface TableBlock extends Rows {
  kind: 'table';
  /** Widths are in proportion to each other. */
  columns: [title: string, width: number][];
  rows: Cell[][];
  /** Its cells are centred and boxed. */
  isPlan?: boolean;
  /** It is kept on one page, unless it is long. */
  staysWhole?: boolean;
}

export interface FactsBlock extends Rows {
  kind: 'facts';
  rows: Fact[];
}

export type Block =
  | { kind: 'heading' | 'subheading' | 'text' | 'caption' | 'warning'; text: string }
  | FactsBlock
  | { kind: 'tiles'; tiles: { count: number; label: string; colour: string }[] }
  | { kind: 'figure'; figure: Figure; description: string }
  | { kind: 'signatures'; roles: string[]; lines: string[] }
  | FindingBlock
  | TableBlock;

export interface Report extends Pick<ReportContent, 'company' | 'logo' | 'paper'> {
  kind: string;
  /** For the foot of every page. */
  status: string;
  title: string;
  blocks: Block[];
}

export const COLOURS = {
  ink: '#10222e',
  quiet: '#526672',
  accent: '#0a5a80',
  line: '#d5dde2',
  wash: '#f1f5f7',
  warning: '#8a4b00',
  warningWash: '#fff3dc',
  paper: '#ffffff',
};
/** In points. */
export const PAPER = { a4: [595.28, 841.89], letter: [612, 792] } as const;
export const MARGIN = 48;

/** The same on every page of every format. */
export const LAYOUT = {
  logo: { width: 170, height: 48 },
  pictureShare: 0.59,
  pictureHeight: 230,
  sonarHeight: 110,
};

/** In points, for a finding's number on its bar. */
export const numberRoom = (number: string): number => Math.max(34, 10 + 7 * number.length);
/** So many of a finding's further pictures stand side by side. */
export const PICTURES_ACROSS = 3;
const LONGEST_BAND = 26;

export function staysWithNext(block: TableBlock | FactsBlock, row: number): boolean {
  const { keepsNext = false, rows } = block;
  const isBand = block.kind === 'table' && block.staysWhole && rows.length <= LONGEST_BAND;
  return (keepsNext && row >= rows.length - 2) || (isBand === true && row < rows.length - 1);
}

// Each of these gives nothing at all where there is nothing to put in it.

export const section = (text: string, blocks: Block[]): Block[] =>
  blocks.length > 0 ? [{ kind: 'heading', text }, ...blocks] : [];
export const subsection = (text: string, blocks: Block[]): Block[] =>
  blocks.length > 0 ? [{ kind: 'subheading', text }, ...blocks] : [];
export const paragraphs = (text: string): Block[] => (text.trim() ? [{ kind: 'text', text }] : []);

export type Column<T> = [title: string, width: number, cell: (entry: T) => Cell];

export function table<T>(entries: readonly T[], wanted: (Column<T> | false | undefined)[]): TableBlock[] {
  const columns = wanted.filter((column) => !!column);
  const rows = entries.map((entry) => columns.map(([, , cell]) => cell(entry)));
  return rows.length > 0
    ? [{ kind: 'table', columns: columns.map(([title, width]) => [title, width]), rows }]
    : [];
}

export const textOf = (cell: Cell): string => (typeof cell === 'string' ? cell : cell.text);

export function fitted(
  { width, height }: Pick<Figure, 'width' | 'height'>,
  mostWidth: number,
  mostHeight = Infinity,
) {
  const scale = Math.min(mostWidth / width, mostHeight / height);
  return { width: scale * width, height: scale * height };
}
