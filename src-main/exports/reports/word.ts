import { writeFile } from 'node:fs/promises';
import { Document, Footer, HeadingLevel, Packer, PageNumber, Paragraph, TextRun, type Table } from 'docx';
import { inBatches, recordOf } from '@shared/keyed';
import {
  COLOURS,
  LAYOUT,
  MARGIN,
  numberRoom,
  PAPER,
  PICTURES_ACROSS,
  staysWithNext,
  textOf,
} from './document';
import type { Block, Cell, Fact, FindingBlock, Report } from './document';
import { printable } from '../../system/markup';
import type { Rasteriser } from './raster';
import { grid, hex, image, paragraphs, rule, space, twips, type CellOptions, type Look } from './word-parts';

const { ink, quiet, accent, line, wash, warning, warningWash, paper } = COLOURS;
const FLUSH = { margins: { top: 25, bottom: 25, left: 0, right: 0 } };
const MOST_TILES = 7;

const cell = (text: string, look: Look, options?: Partial<CellOptions>): CellOptions => ({
  children: paragraphs(text, { keepsLeft: true, ...look }),
  ...options,
});

/** One row of equal cells. */
function strip(width: number, cells: CellOptions[], options?: typeof FLUSH) {
  const shares = cells.map(() => 1);
  return grid(width, shares, [cells], options);
}

function facts(
  rows: Fact[],
  width: number,
  labelWidth: number,
  size: number,
  keeps?: (row: number) => boolean,
) {
  const cells = rows.map(([label, value], i) => {
    const look = { size, keepNext: keeps?.(i) };
    return [cell(label, { ...look, colour: quiet }), cell(value, look)];
  });
  return grid(width, [labelWidth, width - labelWidth], cells, FLUSH);
}

function finding(
  { number, title, severity, colour, note, pictures, sonar, facts: rows }: FindingBlock,
  width: number,
): (Paragraph | Table)[] {
  const onColour: Look = { bold: true, colour: paper, alignment: 'center', keepNext: true };
  const [picture, ...more] = pictures;
  const left = picture ? LAYOUT.pictureShare * width + 10 : 0;
  const side = {
    children: [
      facts(rows, width - left, 48, 8),
      sonar ? image(sonar, 'Sonar', width - left, LAYOUT.sonarHeight) : space(1),
    ],
  };
  const shown = picture && {
    children: [
      image(picture, `Finding ${number}`, left - 10, LAYOUT.pictureHeight, { keepNext: note !== '' }),
    ],
  };
  const margins = { marginUnitType: 'dxa', top: 120, left: 0, right: 0 } as const;
  // One table, since a word processor keeps rows together more surely than tables.
  const shares = [
    numberRoom(number),
    (left || width / 2) - numberRoom(number),
    width - (left || width / 2) - 96,
    96,
  ];
  return [
    space(12),
    grid(width, shares, [
      [
        cell(number, onColour, { fill: ink }),
        cell(title, { bold: true, keepNext: true }, { fill: wash, columnSpan: 2 }),
        cell(severity, onColour, { fill: colour }),
      ],
      shown
        ? [
            { ...shown, margins, columnSpan: 2 },
            { ...side, margins, columnSpan: 2 },
          ]
        : [{ ...side, margins, columnSpan: 4 }],
    ]),
    ...(note ? paragraphs(note, { spacing: { before: 60 } }) : []),
    ...inBatches(more, PICTURES_ACROSS).flatMap((own) => {
      const cells = Array.from({ length: PICTURES_ACROSS }, (_, i) => ({
        children: [
          own[i]
            ? image(own[i], `Finding ${number}`, width / PICTURES_ACROSS - 6, LAYOUT.sonarHeight)
            : space(1),
        ],
      }));
      return [space(4), strip(width, cells, FLUSH)];
    }),
  ];
}

function partsOf(block: Block, width: number, raster: Rasteriser): (Paragraph | Table)[] {
  switch (block.kind) {
    case 'heading':
    case 'subheading':
      return paragraphs(block.text, {
        heading: block.kind === 'heading' ? HeadingLevel.HEADING_1 : HeadingLevel.HEADING_2,
      });
    case 'text':
      return paragraphs(block.text, { spacing: { before: 140 } });
    case 'caption':
      return paragraphs(block.text, { size: 8, colour: quiet, spacing: { before: 80 } });
    case 'warning':
      return [
        space(8),
        strip(width, [cell(block.text, { bold: true, colour: warning }, { fill: warningWash })]),
      ];
    case 'facts':
      return block.rows.length > 0
        ? [space(8), facts(block.rows, width, 90, 9.5, (row) => staysWithNext(block, row))]
        : [];
    case 'tiles':
      return Array.from({ length: Math.ceil(block.tiles.length / MOST_TILES) }, (_, row) => {
        const tiles = block.tiles
          .slice(row * MOST_TILES, (row + 1) * MOST_TILES)
          .map(({ count, label, colour }) => ({
            children: [
              ...paragraphs(String(count), { size: 19, bold: true, colour: count > 0 ? colour : quiet }),
              ...paragraphs(label, { size: 8.5, keepsLeft: true }),
            ],
            ...{ fill: wash, borders: { top: rule(colour, 3), right: rule(paper, 6) } },
          }));
        return [space(4, true), strip(width, tiles)];
      }).flat();
    case 'figure':
      return [image(raster.figure(block.figure), block.description, width, undefined, { keepNext: true })];
    case 'table': {
      const { isPlan } = block;
      // A column of no width only keeps the place of a plan's labels.
      const from = block.columns[0]![1] === 0 ? 1 : 0;
      const look: Look = { size: 8, ...(isPlan && { alignment: 'center' }) };
      const boxed = recordOf(['top', 'bottom', 'left', 'right'], () => rule(quiet));
      const body = (content: Cell, keepNext: boolean) =>
        cell(
          textOf(content),
          { ...look, keepNext, ...(typeof content !== 'string' && { bold: true, colour: content.colour }) },
          !isPlan
            ? { borders: { bottom: rule(line) } }
            : typeof content === 'string'
              ? {}
              : { borders: boxed, fill: content.fill },
        );
      const columns = block.columns.slice(from);
      const heading = columns.map(([title]) =>
        cell(title, { ...look, bold: true, keepNext: true }, isPlan ? {} : { fill: wash }),
      );
      const rows = block.rows.map((row, i) =>
        row.slice(from).map((each) => body(each, staysWithNext(block, i))),
      );
      const shares = columns.map(([, share]) => share);
      return [
        space(8, true),
        grid(width, shares, [heading, ...rows], { headed: true, ...(isPlan && FLUSH) }),
      ];
    }
    case 'finding':
      return finding(block, width);
    case 'signatures': {
      const across = (make: (role: string) => CellOptions) =>
        block.roles.flatMap((role) => [cell('', {}), make(role)]).slice(1);
      const ruled = { borders: { bottom: rule(quiet) } };
      const blank = (label: string) =>
        cell(label, { size: 8, colour: quiet, keepNext: true, spacing: { before: 380 } }, ruled);
      const rows = [
        across((role) => cell(role, { bold: true, keepNext: true })),
        ...block.lines.map((label) => across(() => blank(label))),
      ];
      const shares = rows[0]!.map((_, i) => (i % 2 ? 1 : 8));
      return [grid(width, shares, rows, FLUSH)];
    }
  }
}

/** A Word file to edit: its headings are Word's own, and its page numbers keep themselves right. */
export async function writeWord(
  report: Report,
  output: string,
  raster: Rasteriser,
  progress: (share: number) => void,
): Promise<string[]> {
  const { title, company, kind, blocks } = report;
  const [pageWidth, pageHeight] = PAPER[report.paper];
  const logo = raster.logo(report.logo);
  const width = pageWidth - 2 * MARGIN;
  const edge = twips(MARGIN);
  const look: Look = { size: 12, bold: true, ...(logo && { alignment: 'right' }) };
  const name = cell(company, look, { verticalAlign: 'center' });
  const masthead = logo
    ? [{ children: [image(logo, 'Logo', LAYOUT.logo.width, LAYOUT.logo.height)] }, name]
    : [name];
  const numbers = new TextRun({
    size: 15,
    color: hex(quiet),
    children: ['Page ', PageNumber.CURRENT, ' of ', PageNumber.TOTAL_PAGES],
  });
  const borders = { top: rule(line) };
  const footnote = [report.status, company, title].filter(Boolean).join('  ·  ').slice(0, 110);
  const foot = [
    cell(footnote, { size: 7.5, colour: quiet }, { borders }),
    { borders, children: [new Paragraph({ alignment: 'right', children: [numbers] })] },
  ];
  const heading = (size: number, colour: string, before: number) => ({
    run: { size: 2 * size, bold: true, color: hex(colour), font: 'Arial' },
    paragraph: { keepNext: true, spacing: { before: twips(before), after: 80 } },
  });
  const document = new Document({
    ...{ title: printable(title), creator: printable(company) || 'Leadline', lastModifiedBy: 'Leadline' },
    styles: {
      default: {
        document: { run: { font: 'Arial', size: 19, color: hex(ink) } },
        title: heading(title.length > 80 ? 15 : 23, ink, 0),
        heading1: heading(14, accent, 20),
        heading2: heading(10.5, ink, 12),
      },
    },
    sections: [
      {
        properties: {
          page: {
            size: { width: twips(pageWidth), height: twips(pageHeight) },
            margin: { top: edge, left: edge, right: edge, bottom: edge + 280, footer: 560 },
          },
        },
        footers: { default: new Footer({ children: [grid(width, [5, 1], [foot], FLUSH), space(1)] }) },
        children: [
          ...(logo || company ? [strip(width, masthead, FLUSH), space(28)] : []),
          ...paragraphs(kind.toUpperCase(), { bold: true, colour: accent }),
          ...paragraphs(title, {
            heading: HeadingLevel.TITLE,
            border: { bottom: { ...rule(accent, 2), space: 6 } },
          }),
          ...blocks.flatMap(
            (block, i) => (progress((0.5 * i) / blocks.length), partsOf(block, width, raster)),
          ),
          space(1),
        ],
      },
    ],
  });
  await writeFile(output, await Packer.toBuffer(document));
  return [];
}
