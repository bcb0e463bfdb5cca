import type { ReportFormat } from '@shared/contract/job-commands';
import type { Settings } from '@shared/contract/settings';
import type { UnitSystem } from '@shared/display/units';
import type { Dive } from '@shared/contract/dive';
import type { Job } from '@shared/inspection/job';
import type { CoordinateStyle } from '@shared/navigation/coordinates';
import type { Ffmpeg } from '../../system/ffmpeg';

// A report is composed once, as blocks, and each format only draws them.

export interface ReportContent extends Readonly<Settings['report']> {
  job: Job;
  dives: Dive[];
  /** It is of the job, and not of one dive. */
  whole: boolean;
  units: UnitSystem;
  coordinates: CoordinateStyle;
  /** A PNG as a data address, or nothing. */
  logo: string;
  /** By the finding's number, in a hand-over folder. */
  clips?: (readonly [number, string])[];
}

export interface ReportOrder extends ReportContent {
  format: ReportFormat | 'xlsx';
  output: string;
  mediaFolder: string;
  chartsFolder: string;
  /** With it, large stills are made smaller. */
  ffmpeg?: Ffmpeg;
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
export type Cell = string | { text: string; colour: string };
export type Fact = [label: string, value: string];

export interface FindingBlock {
  kind: 'finding';
  number: number;
  title: string;
  severity: string;
  colour: string;
  facts: Fact[];
  note: string;
  picture?: Picture;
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
  pictureShare: 0.62,
  pictureHeight: 230,
  sonarHeight: 110,
};

export const staysWithNext = ({ keepsNext = false, rows }: TableBlock | FactsBlock, row: number): boolean =>
  keepsNext && row >= rows.length - 2;

export const textOf = (cell: Cell): string => (typeof cell === 'string' ? cell : cell.text);

export function fitted(
  { width, height }: Pick<Figure, 'width' | 'height'>,
  mostWidth: number,
  mostHeight = Infinity,
) {
  const scale = Math.min(mostWidth / width, mostHeight / height);
  return { width: scale * width, height: scale * height };
}
