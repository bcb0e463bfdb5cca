import PDFDocument from 'pdfkit';
import { COLOURS, fitted, MARGIN, PAPER, type Picture, type Report } from './document';
import { printable } from '../../system/markup';
import { leadingOf, Typesetter, type Style } from './typesetter';

const FOOTER: Style = { size: 7.5, colour: COLOURS.quiet, align: 'left' };
const FOOTER_ROOM = 14;

/** Something whose height is known before it is drawn. */
export interface Piece {
  height: number;
  draw: (top: number) => unknown;
  /** It is never the last thing on a page. */
  keepsNext?: boolean;
  /** What stands above it when it begins a page, such as its table's headings. */
  continued?: Piece;
  /** Room before it, except at the top of a page. */
  gap?: number;
}

/** The pages of a PDF: it places pieces on them, and numbers them. */
export class Pages {
  readonly pdf: PDFKit.PDFDocument;
  readonly type: Typesetter;
  readonly width: number;
  /** Of the room for pieces. */
  readonly height: number;

  constructor(private readonly report: Report) {
    const [width, height] = PAPER[report.paper];
    this.pdf = new PDFDocument({
      ...{ size: [width, height], margin: 0, bufferPages: true, font: '', lang: 'en', displayTitle: true },
      info: { Title: printable(report.title), Author: printable(report.company), Creator: 'Leadline' },
    });
    this.type = new Typesetter(this.pdf);
    this.width = width - 2 * MARGIN;
    this.height = height - 2 * MARGIN - FOOTER_ROOM;
  }

  /** `x` is from the left margin. */
  text(text: string, x: number, width: number, style: Style): Piece {
    const lines = this.type.lines(text, width, style);
    return {
      height: lines.length * leadingOf(style),
      draw: (top) => this.type.draw(lines, MARGIN + x, top, width, style),
    };
  }

  /** A piece for each line, so that it can run over pages. */
  paragraphs(text: string, style: Style, gap: number): Piece[] {
    return this.type.lines(text, this.width, style).map((line, i) => ({
      ...{ height: leadingOf(style), gap: i === 0 ? gap : 0 },
      draw: (top) => this.type.draw([line], MARGIN, top, this.width, style),
    }));
  }

  picture(picture: Picture, x: number, mostWidth: number, mostHeight?: number): Piece & { width: number } {
    const size = fitted(picture, mostWidth, mostHeight);
    return { ...size, draw: (top) => this.pdf.image(picture.bytes, MARGIN + x, top, size) };
  }

  fill(x: number, top: number, width: number, height: number, colour: string): void {
    this.pdf.rect(MARGIN + x, top, width, height).fill(colour);
  }

  place(pieces: Piece[], progress: (share: number) => void): void {
    let y = 0;
    for (const [i, { height, draw, gap = 0, continued }] of pieces.entries()) {
      let needed = gap + height;
      for (let next = i; pieces[next]!.keepsNext && pieces[++next];)
        needed += (pieces[next]!.gap ?? 0) + pieces[next]!.height;
      if (y > 0 && y + (needed > this.height ? gap + height : needed) > this.height) {
        this.pdf.addPage();
        continued?.draw(MARGIN);
        y = continued?.height ?? 0;
      } else if (y > 0) y += gap;
      draw(MARGIN + y);
      y += height;
      progress(i / pieces.length);
    }
  }

  finish(): void {
    const { pdf, type, width, report } = this;
    const { count } = pdf.bufferedPageRange();
    const top = MARGIN + this.height + FOOTER_ROOM;
    const title = type
      .lines([report.status, report.company, report.title].filter(Boolean).join('  ·  '), width - 80, FOOTER)
      .slice(0, 1);
    for (let page = 0; page < count; page++) {
      pdf.switchToPage(page);
      this.fill(0, top, width, 0.5, COLOURS.line);
      type.draw(title, MARGIN, top + 5, width, FOOTER);
      this.text(`Page ${page + 1} of ${count}`, 0, width, { ...FOOTER, align: 'right' }).draw(top + 5);
    }
    pdf.end();
  }
}

/** One above the other. */
export const stacked = (pieces: Piece[], gap = 0): Piece => ({
  height: Math.max(
    0,
    pieces.reduce((total, { height }) => total + height + gap, -gap),
  ),
  draw: (top) => pieces.reduce((y, piece) => (piece.draw(y), y + piece.height + gap), top),
});

/** Side by side, with `padding` above and below, over whatever `behind` draws. */
export function abreast(pieces: Piece[], padding = 0, behind?: (top: number, height: number) => void): Piece {
  const height = Math.max(0, ...pieces.map((piece) => piece.height)) + 2 * padding;
  return {
    height,
    draw: (top) => (behind?.(top, height), pieces.forEach((piece) => piece.draw(top + padding))),
  };
}
