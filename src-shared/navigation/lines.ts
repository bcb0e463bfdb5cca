const MAX_LINE_LENGTH = 8192;

/** Cuts a stream of ASCII into lines, without any NUL padding. One that is too long is dropped whole, and comes out as `undefined`. */
export class LineSplitter {
  private pending = '';
  private overlong = false;

  push(bytes: Uint8Array): (string | undefined)[] {
    const pieces = new TextDecoder()
      .decode(bytes)
      .replaceAll('\0', '')
      .split(/[\r\n]/);
    const lines: (string | undefined)[] = [];
    pieces.forEach((piece, i) => {
      this.overlong ||= this.pending.length + piece.length > MAX_LINE_LENGTH;
      this.pending = this.overlong ? '' : this.pending + piece;
      if (i === pieces.length - 1) return;
      if (this.overlong || this.pending) lines.push(this.overlong ? undefined : this.pending);
      [this.pending, this.overlong] = ['', false];
    });
    return lines;
  }
}
