import * as docx from 'docx';
import { recordOf } from '@shared/keyed';
import { sum } from '@shared/maths/scalar';
import { printable } from '../../system/markup';
import { levelsOf } from './direction';
import { fitted, type Picture } from './document';

// Word measures in twentieths of a point, letters in half points, and pictures in pixels.

export const twips = (points: number): number => Math.round(20 * points);
export const hex = (colour: string): string => colour.slice(1);
const SIDES = ['top', 'bottom', 'left', 'right', 'insideHorizontal', 'insideVertical'];
const NO_BORDER = { style: docx.BorderStyle.NONE, size: 0, color: 'auto' };
export const rule = (colour: string, points = 0.5) => ({
  style: docx.BorderStyle.SINGLE,
  size: 8 * points,
  color: hex(colour),
});

export interface Look extends docx.IParagraphOptions {
  size?: number;
  bold?: boolean;
  colour?: string;
  /** It stands at the left even where it reads from the right. */
  keepsLeft?: boolean;
}

/** Word does not work out which way text runs: each run must say. */
export function paragraphs(
  text: string,
  { size, bold, colour, keepsLeft, ...options }: Look = {},
): docx.Paragraph[] {
  const look: docx.IRunOptions = { bold, size: size && 2 * size, color: colour && hex(colour) };
  return printable(text)
    .replaceAll('\t', ' ')
    .split('\n')
    .map((line) => {
      const { levels, rightToLeft } = levelsOf(line);
      const starts = [...levels.keys()].filter((i) => i === 0 || levels[i]! % 2 !== levels[i - 1]! % 2);
      const children = starts.map(
        (at, i) =>
          new docx.TextRun({
            ...look,
            text: line.slice(at, starts[i + 1]),
            ...(levels[at]! % 2 === 1 && { rightToLeft: true }),
          }),
      );
      return new docx.Paragraph({
        ...(rightToLeft && { bidirectional: true, ...(keepsLeft && { alignment: 'end' }) }),
        ...options,
        children,
      });
    });
}

export function image(
  picture: Picture,
  description: string,
  mostWidth: number,
  mostHeight?: number,
  options?: docx.IParagraphOptions,
): docx.Paragraph {
  const { width, height } = fitted(picture, mostWidth, mostHeight);
  const run = new docx.ImageRun({
    type: picture.type,
    data: picture.bytes,
    altText: { name: description, title: description, description },
    transformation: { width: (width * 4) / 3, height: (height * 4) / 3 },
  });
  return new docx.Paragraph({ ...options, children: [run] });
}

export type CellOptions = Omit<docx.ITableCellOptions, 'children'> & {
  children: (docx.Paragraph | docx.Table)[];
  fill?: string;
};

/** Columns share `width` points in these proportions. No row is split between pages. */
export function grid(
  width: number,
  shares: number[],
  rows: CellOptions[][],
  { headed = false, ...options }: Partial<docx.ITableOptions> & { headed?: boolean } = {},
): docx.Table {
  const columnWidths = shares.map((share) => twips((width * share) / sum(shares)));
  const cell = ({ fill, ...own }: CellOptions, i: number, row: CellOptions[]) => {
    const first = sum(row.slice(0, i).map(({ columnSpan = 1 }) => columnSpan));
    const size = sum(columnWidths.slice(first, first + (own.columnSpan ?? 1)));
    return new docx.TableCell({
      ...own,
      width: { size, type: docx.WidthType.DXA },
      shading: fill ? { fill: hex(fill), type: 'clear' } : undefined,
    });
  };
  return new docx.Table({
    ...{
      columnWidths,
      layout: docx.TableLayoutType.FIXED,
      width: { size: twips(width), type: docx.WidthType.DXA },
    },
    margins: { top: 40, bottom: 40, left: 80, right: 40 },
    borders: recordOf(SIDES, () => NO_BORDER),
    ...options,
    rows: rows.map(
      (cells, i) =>
        new docx.TableRow({
          cantSplit: true,
          ...(headed && i === 0 && { tableHeader: true }),
          children: cells.map(cell),
        }),
    ),
  });
}

/** Room between two tables, which Word would otherwise join. */
export const space = (points: number, keepNext = false): docx.Paragraph =>
  new docx.Paragraph({ keepNext, spacing: { line: twips(points), lineRule: 'exact' } });
