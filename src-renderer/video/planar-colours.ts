/** The shares of red and blue in brightness, from ITU-R BT.709 and BT.601. */
const WEIGHTS: Record<string, [red: number, blue: number]> = {
  bt709: [0.2126, 0.0722],
  bt470bg: [0.299, 0.114],
  smpte170m: [0.299, 0.114],
};
/** The most by which colour moves a channel from the brightness. */
const REACH = 256;

export const isKnownMatrix = (matrix: string | null): boolean => Object.hasOwn(WEIGHTS, matrix ?? '');

/** Turns 8-bit YUV 4:2:0 into RGBA, by tables: colour shifts the place at which each channel looks up its brightness. */
export class PlanarColours {
  private readonly red: Int32Array;
  private readonly green: Int32Array;
  private readonly blue: Int32Array;
  private readonly shifts: Record<'redByV' | 'greenByU' | 'greenByV' | 'blueByU', Int32Array>;

  constructor({ matrix, fullRange }: { matrix: string | null; fullRange: boolean | null }) {
    const [kr, kb] = WEIGHTS[matrix!]!;
    const kg = 1 - kr - kb;
    const [black, lumaSpan, chromaSpan] = fullRange ? [0, 255, 255] : [16, 219, 224];
    const level = (i: number) =>
      Math.min(255, Math.max(0, Math.round((255 * (i - REACH - black)) / lumaSpan)));
    const channel = (place: (level: number) => number) =>
      Int32Array.from({ length: 256 + 2 * REACH }, (_, i) => place(level(i)));
    const shift = (gain: number, from: number) =>
      Int32Array.from(
        { length: 256 },
        (_, i) => from + Math.round((gain * (i - 128) * lumaSpan) / chromaSpan),
      );
    this.red = channel((value) => value | (255 << 24));
    this.green = channel((value) => value << 8);
    this.blue = channel((value) => value << 16);
    this.shifts = {
      redByV: shift(2 * (1 - kr), REACH),
      greenByU: shift((-2 * kb * (1 - kb)) / kg, REACH),
      greenByV: shift((-2 * kr * (1 - kr)) / kg, 0),
      blueByU: shift(2 * (1 - kb), REACH),
    };
  }

  /** The three planes are packed one after another. The width and the height are even. */
  convert(planes: Uint8Array, width: number, pixels: Int32Array): void {
    const { red, green, blue } = this;
    const { redByV, greenByU, greenByV, blueByU } = this.shifts;
    const area = pixels.length;
    for (let row = 0, chroma = area; row < area; row += 2 * width) {
      for (let at = row, end = row + width; at < end; at += 2, chroma++) {
        const u = planes[chroma]!;
        const v = planes[chroma + (area >> 2)]!;
        const r = redByV[v]!;
        const g = greenByU[u]! + greenByV[v]!;
        const b = blueByU[u]!;
        let y = planes[at]!;
        pixels[at] = red[y + r]! | green[y + g]! | blue[y + b]!;
        y = planes[at + 1]!;
        pixels[at + 1] = red[y + r]! | green[y + g]! | blue[y + b]!;
        y = planes[at + width]!;
        pixels[at + width] = red[y + r]! | green[y + g]! | blue[y + b]!;
        y = planes[at + width + 1]!;
        pixels[at + width + 1] = red[y + r]! | green[y + g]! | blue[y + b]!;
      }
    }
  }
}
