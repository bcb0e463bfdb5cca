import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { inBatches } from '@shared/keyed';
import { sum } from '@shared/maths/scalar';
import {
  COLOURS,
  fitted,
  LAYOUT,
  MARGIN,
  numberRoom,
  PICTURES_ACROSS,
  staysWithNext,
  textOf,
} from './document';
import type { Block, Cell, Fact, FindingBlock, Report, TableBlock } from './document';
import { abreast, Pages, stacked, type Piece } from './pdf-pages';
import type { Rasteriser } from './raster';
import type { Style } from './typesetter';

const { ink, quiet, accent, line, wash, warning, paper } = COLOURS;
const BODY: Style = { size: 9.5 };
const SMALL: Style = { size: 8, align: 'left' };
const GAP = 10;
const MOST_TILES = 7;

function masthead(
  pages: Pages,
  { company, kind, title, logo: address }: Report,
  raster: Rasteriser,
): Piece[] {
  const { width } = pages;
  const logo = raster.logo(address);
  const left = logo ? LAYOUT.logo.width + GAP : 0;
  const name = pages.text(company, left, width - left, {
    size: 12,
    bold: true,
    align: logo ? 'right' : 'left',
  });
  const mark = logo && pages.picture(logo, 0, LAYOUT.logo.width, LAYOUT.logo.height);
  const level = {
    ...name,
    draw: (top: number) => name.draw(top + Math.max(0, ((mark?.height ?? 0) - name.height) / 2)),
  };
  return [
    ...(mark || company ? [abreast(mark ? [mark, level] : [name])] : []),
    { ...pages.text(kind.toUpperCase(), 0, width, { size: 9.5, bold: true, colour: accent }), gap: 30 },
    ...pages.paragraphs(title, { size: title.length > 80 ? 15 : 23, bold: true }, 0),
    { height: 2, gap: 6, draw: (top) => pages.fill(0, top, width, 2, accent) },
  ];
}

const factRows = (pages: Pages, rows: Fact[], x: number, labelWidth: number, { size }: Style): Piece[] =>
  rows.map(([label, value]) =>
    abreast(
      [
        pages.text(label, x, labelWidth, { size, colour: quiet }),
        pages.text(value.slice(0, 2000), x + labelWidth, pages.width - x - labelWidth, {
          size,
          align: 'left',
        }),
      ],
      size / 8,
    ),
  );

function table(pages: Pages, block: TableBlock): Piece[] {
  const { columns, rows, isPlan } = block;
  const widths = columns.map(([, share]) => (pages.width * share) / sum(columns.map((column) => column[1])));
  const lefts = widths.map((_, i) => sum(widths.slice(0, i)));
  const inset = isPlan ? 1 : 4;
  const behind = (cells: Cell[], isHeading: boolean) => (top: number, height: number) => {
    if (!isPlan)
      return pages.fill(
        0,
        isHeading ? top : top + height - 0.5,
        pages.width,
        isHeading ? height : 0.5,
        isHeading ? wash : line,
      );
    for (const [i, cell] of cells.entries())
      if (typeof cell !== 'string')
        pages.pdf
          .rect(MARGIN + lefts[i]!, top, widths[i]!, height)
          .lineWidth(0.5)
          .fillAndStroke(cell.fill, quiet);
  };
  const row = (cells: Cell[], isHeading = false) =>
    abreast(
      cells.flatMap((cell, i) =>
        cell === ''
          ? []
          : pages.text(textOf(cell), lefts[i]! + inset, widths[i]! - inset - Math.min(2, inset), {
              ...SMALL,
              ...(isPlan && i > 0 && { align: 'centre' }),
              bold: isHeading || typeof cell !== 'string',
              colour: typeof cell === 'string' ? ink : cell.colour,
            }),
      ),
      isPlan ? 2 : 3,
      behind(cells, isHeading),
    );
  const heading = row(
    columns.map(([title]) => title),
    true,
  );
  return [
    { ...heading, gap: GAP, keepsNext: true },
    ...rows.map((cells, i) => ({
      ...row(cells),
      continued: heading,
      keepsNext: (i === 0 && rows.length > 1) || staysWithNext(block, i),
    })),
  ];
}

function finding(
  pages: Pages,
  { number, title, severity, colour, facts, note, pictures, sonar }: FindingBlock,
): Piece[] {
  const { width } = pages;
  const [picture, ...more] = pictures;
  const numberWidth = numberRoom(number);
  const chipWidth = 96;
  const onColour: Style = { ...BODY, bold: true, colour: paper, align: 'centre' };
  const bar = abreast(
    [
      pages.text(number, 0, numberWidth, onColour),
      pages.text(title, numberWidth + 8, width - numberWidth - chipWidth - 16, {
        ...BODY,
        bold: true,
        align: 'left',
      }),
      pages.text(severity, width - chipWidth + 4, chipWidth - 8, onColour),
    ],
    4,
    (top, height) => {
      pages.fill(0, top, width, height, wash);
      pages.fill(0, top, numberWidth, height, ink);
      pages.fill(width - chipWidth, top, chipWidth, height, colour);
    },
  );
  const x = picture ? LAYOUT.pictureShare * width + GAP : 0;
  const side = stacked(
    [
      stacked(factRows(pages, facts, x, 44, SMALL)),
      ...(sonar ? [pages.picture(sonar, x, width - x, LAYOUT.sonarHeight)] : []),
    ],
    6,
  );
  const body = abreast(picture ? [pages.picture(picture, 0, x - GAP, LAYOUT.pictureHeight), side] : [side]);
  const lines = note ? pages.paragraphs(note, BODY, 6) : [];
  // A short note stays with its picture.
  const card = [{ ...bar, gap: 16 }, { ...body, gap: 6 }, ...lines].map((piece, i) => ({
    ...piece,
    keepsNext: i < Math.min(lines.length + 1, 6),
  }));
  const pitch = (width + 6) / PICTURES_ACROSS;
  const continued = pages.text(`Finding ${number}, continued`, 0, width, { ...SMALL, colour: quiet });
  const strips = inBatches(more, PICTURES_ACROSS).map((own) => ({
    ...abreast(own.map((each, i) => pages.picture(each, i * pitch, pitch - 6, LAYOUT.sonarHeight))),
    ...{ gap: 6, continued },
  }));
  return [...card, ...strips];
}

function tiles(pages: Pages, all: (Block & { kind: 'tiles' })['tiles']): Piece[] {
  const across = Math.ceil(all.length / Math.ceil(all.length / MOST_TILES));
  const pitch = (pages.width + 6) / across;
  return Array.from({ length: Math.ceil(all.length / across) }, (_, row) => {
    const own = all.slice(row * across, (row + 1) * across);
    const texts = own.map(({ count, label, colour }, i) =>
      stacked([
        pages.text(String(count), i * pitch + 6, pitch - 13, {
          size: 19,
          bold: true,
          colour: count > 0 ? colour : quiet,
        }),
        pages.text(label, i * pitch + 6, pitch - 13, { ...SMALL, size: 8.5 }),
      ]),
    );
    const behind = (top: number, height: number) =>
      own.forEach(
        ({ colour }, i) => (
          pages.fill(i * pitch, top, pitch - 6, height, wash),
          pages.fill(i * pitch, top, pitch - 6, 3, colour)
        ),
      );
    return { ...abreast(texts, 7, behind), gap: 8 };
  });
}

function signatures(pages: Pages, roles: string[], labels: string[]): Piece {
  const pitch = (pages.width + 30) / roles.length;
  const blank = (label: string, x: number): Piece => ({
    height: 32,
    draw: (top) => (
      pages.text(label, x, pitch, { ...SMALL, colour: quiet }).draw(top + 19),
      pages.fill(x, top + 31.5, pitch - 30, 0.5, quiet)
    ),
  });
  return abreast(
    roles.map((role, i) =>
      stacked([
        pages.text(role, i * pitch, pitch, { ...BODY, bold: true }),
        ...labels.map((label) => blank(label, i * pitch)),
      ]),
    ),
  );
}

function piecesOf(pages: Pages, block: Block, raster: Rasteriser): Piece[] {
  const { width } = pages;
  switch (block.kind) {
    case 'heading': {
      const { height, draw } = pages.text(block.text, 0, width, { size: 14, bold: true, colour: accent });
      return [
        {
          height,
          gap: 22,
          keepsNext: true,
          draw: (top) => (pages.pdf.outline.addItem(block.text), draw(top)),
        },
      ];
    }
    case 'subheading':
      return [{ ...pages.text(block.text, 0, width, { size: 10.5, bold: true }), gap: 14, keepsNext: true }];
    case 'text':
      return pages.paragraphs(block.text, BODY, GAP);
    case 'caption':
      return pages.paragraphs(block.text, { ...SMALL, colour: quiet }, 5);
    case 'warning':
      return [
        {
          ...abreast(
            [pages.text(block.text, 8, width - 16, { ...BODY, bold: true, colour: warning })],
            6,
            (top, height) => pages.fill(0, top, width, height, COLOURS.warningWash),
          ),
          gap: GAP,
        },
      ];
    case 'facts':
      return factRows(pages, block.rows, 0, 90, BODY).map((piece, i) => ({
        ...piece,
        gap: i === 0 ? GAP : 0,
        keepsNext: staysWithNext(block, i),
      }));
    case 'tiles':
      return block.tiles.length > 0 ? tiles(pages, block.tiles) : [];
    case 'figure':
      return [
        {
          ...fitted(block.figure, width),
          gap: 6,
          keepsNext: true,
          draw: (top) => pages.picture(raster.figure(block.figure), 0, width).draw(top),
        },
      ];
    case 'table':
      return table(pages, block);
    case 'finding':
      return finding(pages, block);
    case 'signatures':
      return [{ ...signatures(pages, block.roles, block.lines), gap: GAP }];
  }
}

/** Returns what the user should know of it. */
export async function writePdf(
  report: Report,
  output: string,
  raster: Rasteriser,
  progress: (share: number) => void,
): Promise<string[]> {
  const pages = new Pages(report);
  pages.place(
    [...masthead(pages, report, raster), ...report.blocks.flatMap((block) => piecesOf(pages, block, raster))],
    progress,
  );
  pages.finish();
  await pipeline(pages.pdf, createWriteStream(output));
  return pages.type.fonts.notes;
}
