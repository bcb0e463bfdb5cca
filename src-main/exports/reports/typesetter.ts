import type { Font } from 'fontkit';
import { LineBreaker } from 'linebreak';
import { sum } from '@shared/maths/scalar';
import { bidi, levelsOf } from './direction';
import { COLOURS } from './document';
import { Fonts } from './fonts';
import { printable } from '../../system/markup';

// pdfkit sets one font in one direction. This gives it text in any script, a run at a time.

export interface Style {
  size: number;
  bold?: boolean;
  colour?: string;
  /** With none, a paragraph keeps to the side that it begins on. */
  align?: 'left' | 'right' | 'centre';
}

interface Cluster {
  text: string;
  /** In its paragraph. */
  at: number;
  font: Font;
  level: number;
}

type Run = Omit<Cluster, 'at'> & { width: number; joins: boolean };

export interface Line {
  /** From left to right. */
  runs: Run[];
  width: number;
  rightToLeft: boolean;
}

export const leadingOf = ({ size }: Style): number => 1.42 * size;

const graphemes = new Intl.Segmenter('en', { granularity: 'grapheme' });
const isBackward = (text: string) => ['R', 'AL'].includes(bidi.getBidiCharTypeName([...text][0]!));
const LONGEST_WORD = 200;
const DIRECTION_MARKS = /\p{Bidi_Control}/gu;

/** From the highest level down, each stretch at that level or above is turned round. */
function inVisualOrder(runs: Run[]): Run[] {
  for (let level = Math.max(0, ...runs.map((run) => run.level)); level > 0; level--)
    for (let from = 0, to = 0; from < runs.length; from = ++to) {
      while (to < runs.length && runs[to]!.level >= level) to++;
      runs.splice(from, 0, ...runs.splice(from, to - from).reverse());
    }
  return runs;
}

export class Typesetter {
  readonly fonts = new Fonts();

  constructor(private readonly pdf: PDFKit.PDFDocument) {}

  lines(text: string, width: number, style: Style): Line[] {
    return printable(text)
      .replaceAll('\t', ' ')
      .split(/[\n\u2028\u2029]/)
      .flatMap((paragraph) => this.wrap(paragraph, width, style));
  }

  /** `y` is the top of the first line. Returns the foot of the last. */
  draw(lines: Line[], x: number, y: number, width: number, style: Style): number {
    const { pdf, fonts } = this;
    pdf.fillColor(style.colour ?? COLOURS.ink);
    for (const line of lines) {
      const align = style.align ?? (line.rightToLeft ? 'right' : 'left');
      let left = x + (width - line.width) * { left: 0, centre: 0.5, right: 1 }[align];
      for (const { text, font, level, width: own } of line.runs) {
        const write = () =>
          this.use(font, style).text(text, left, y + 1.07 * style.size, {
            lineBreak: false,
            baseline: 'alphabetic',
          });
        if (font === fonts.regular || font === fonts.bold || level % 2 === 1) write();
        else this.withActualText(text, write);
        left += own;
      }
      y += leadingOf(style);
    }
    return y;
  }

  /**
   * Shaping may reorder letters, so a reader is told what to search and copy. Readers place that text by how the page
   * is turned at the span's end, so the span is turned as pdfkit turns it for writing.
   */
  private withActualText(actual: string, write: () => void): void {
    const { pdf } = this;
    const turn = () => pdf.save().transform(1, 0, 0, -1, 0, pdf.page.height);
    turn().markContent('Span', { actual });
    turn();
    write();
    pdf.restore().endMarkedContent().restore();
  }

  private use(font: Font, { size }: Style): PDFKit.PDFDocument {
    return this.pdf.font(font as unknown as Buffer).fontSize(size);
  }

  private wrap(paragraph: string, width: number, style: Style): Line[] {
    const { levels, rightToLeft } = levelsOf(paragraph);
    const clusters: Cluster[] = [];
    for (const { segment, index: at } of graphemes.segment(paragraph)) {
      const text = segment.replace(DIRECTION_MARKS, '');
      if (text)
        clusters.push({
          text,
          at,
          level: levels[at]!,
          font: this.fonts.fontFor(text, style.bold ?? false, clusters.at(-1)?.font),
        });
    }
    const widthOf = (some: Cluster[]) => sum(this.runsOf(some, style).map((run) => run.width));
    const trimmed = (some: Cluster[]) => some.slice(0, some.findLastIndex(({ text }) => text !== ' ') + 1);
    const rows: Cluster[][] = [[]];
    let used = 0;
    let next = 0;
    const add = (word: Cluster[]): void => {
      const own = widthOf(trimmed(word));
      if (used > 0 && own > 0 && used + own > width) [used] = [0, rows.push([])];
      rows.at(-1)!.push(...word);
      used += widthOf(word);
    };
    for (const { position } of new LineBreaker(paragraph)) {
      const from = next;
      while (next < clusters.length && clusters[next]!.at < position) next++;
      for (let word = clusters.slice(from, next), fits; word.length > 0; word = word.slice(fits)) {
        // A word that is longer than a line is cut where the line is full.
        fits = word.length;
        if (fits > LONGEST_WORD || widthOf(trimmed(word)) > width)
          for (fits = 1; fits < word.length && widthOf(word.slice(0, fits + 1)) <= width;) fits++;
        add(word.slice(0, fits));
      }
    }
    return rows.map((row) => {
      const runs = inVisualOrder(this.runsOf(trimmed(row), style));
      return { runs, rightToLeft, width: sum(runs.map((run) => run.width)) };
    });
  }

  /** The font turns a run round if its script runs backward. Whatever else is at such a level is placed one at a time. */
  private runsOf(clusters: Cluster[], style: Style): Run[] {
    const runs: Run[] = [];
    for (const { text, font, level } of clusters) {
      const last = runs.at(-1);
      const backward = level % 2 === 1;
      const joins = backward ? isBackward(text) : !/\p{sc=Arabic}/u.test(text);
      if (joins && last?.joins && last.font === font && last.level === level) last.text += text;
      else
        runs.push({
          text: (backward && bidi.getMirroredCharacter(text)) || text,
          font,
          level,
          joins,
          width: 0,
        });
    }
    for (const run of runs) {
      try {
        run.width = this.use(run.font, style).widthOfString(run.text);
      } catch {
        // Some fonts' tables are more than the shaper can read.
        run.width = this.use((run.font = this.fonts.lastResort), style).widthOfString(run.text);
      }
    }
    return runs;
  }
}
