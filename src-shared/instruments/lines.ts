import { REJECTED, type Heard, type Parser } from './kind';

const MAX_LINE_LENGTH = 8192;
const DECODER = new TextDecoder();

/** Cuts a stream of ASCII into lines, without any NUL padding. One that is too long is dropped whole, and comes out as `undefined`. */
export class LineSplitter {
  private pending = '';
  private overlong = false;

  push(bytes: Uint8Array): (string | undefined)[] {
    const pieces = DECODER.decode(bytes)
      .replaceAll('\0', '')
      .split(/[\r\n]/);
    const lines: (string | undefined)[] = [];
    pieces.forEach((piece, i) => {
      this.overlong ||= this.pending.length + piece.length > MAX_LINE_LENGTH;
      this.pending = this.overlong ? '' : this.pending + piece;
      if (i === pieces.length - 1) return;
      if (this.overlong || this.pending) lines.push(this.overlong ? undefined : this.pending);
      this.pending = '';
      this.overlong = false;
    });
    return lines;
  }
}

/** A parser for an instrument that sends lines of text, from a function that reads one. */
export function lineParser(read: (line: string) => Heard[]): Parser {
  const lines = new LineSplitter();
  const push = (bytes: Uint8Array) =>
    lines.push(bytes).flatMap((line) => (line === undefined ? [REJECTED] : read(line)));
  return { push, end: () => push(Uint8Array.of(10)) };
}
