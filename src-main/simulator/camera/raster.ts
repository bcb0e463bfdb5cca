import { ONE, TONES, type Lighting, type Sample } from './lighting';
import { LEVELS, SIZE, SIZE_BITS } from './texture';

/** With fewer texels to a pixel than this, they would show as blocks. */
const MAGNIFIED = 0.45;

/** A square of the picture that shows one face, with the samples at its corners: a and b above, c and d below. */
export interface Square {
  x: number;
  y: number;
  size: number;
  a: Sample;
  b: Sample;
  c: Sample;
  d: Sample;
  /** How many texels a pixel spans. */
  stride: number;
}

const toByte = (fixed: number) => (fixed < 0 ? 0 : fixed >= 256 * ONE ? 255 : fixed >> 16);
/** The brightness of a sample whose texture is too faint to see. */
const faintly = ({ floor, gain }: Sample) => floor + 128 * gain;
const levelFor = (stride: number) => Math.min(LEVELS - 1, 31 - Math.clz32(stride | 1));

/** Between the four nearest texels of a texture at its full size. */
function blended(lumas: Uint8Array, u: number, v: number): number {
  const left = (u >> 16) & (SIZE - 1);
  const right = (left + 1) & (SIZE - 1);
  const above = ((v >> 16) & (SIZE - 1)) << SIZE_BITS;
  const below = (above + SIZE) & (SIZE * SIZE - 1);
  const across = (u >> 8) & 255;
  const upper = (lumas[above | left]! << 8) + Math.imul(lumas[above | right]! - lumas[above | left]!, across);
  const lower = (lumas[below | left]! << 8) + Math.imul(lumas[below | right]! - lumas[below | left]!, across);
  return ((upper << 8) + Math.imul(lower - upper, (v >> 8) & 255)) >> 16;
}

/** One frame of planar YCbCr 4:2:0. Within a square, all is in 16.16 fixed point, which wraps as a texture does. */
export class Raster {
  readonly bytes: Uint8Array;
  /** The bytes in one plane of colour. */
  private readonly plane: number;
  private readonly pairs: Uint16Array;

  constructor(
    readonly width: number,
    readonly height: number,
    private readonly lighting: Lighting,
  ) {
    this.bytes = new Uint8Array(1.5 * width * height);
    this.pairs = new Uint16Array(this.bytes.buffer);
    this.plane = (width * height) >> 2;
  }

  fill(square: Square): void {
    const { texture } = square.a.face!;
    const level = levelFor(square.stride);
    const coarser = Math.min(LEVELS - 1, level + 1);
    this.shade(square, texture[level]!.lumas, level);
    this.tint(square, texture[coarser]!.colours, coarser);
  }

  /** One pixel. The first of each two by two gives their colour. */
  plot(x: number, y: number, sample: Sample, stride: number): void {
    const level = levelFor(stride);
    const mask = (SIZE >> level) - 1;
    const texel = ((sample.v >> level) & mask) * (mask + 1) + ((sample.u >> level) & mask);
    const texture = sample.face?.texture[level];
    const luma = sample.floor + (texture ? sample.gain * texture.lumas[texel]! : 0);
    this.bytes[y * this.width + x] = this.lighting.tones[luma & (TONES - 1)]!;
    if (((x | y) & 1) !== 0) return;
    const colour = texture ? texture.colours[texel]! : 0;
    const at = this.chromaAt(x, y);
    this.lighting.weigh(sample, sample);
    this.bytes[at] = this.weighed(colour, 0);
    this.bytes[at + this.plane] = this.weighed(colour, 4);
  }

  /** Lightens a round spot. */
  spot(x: number, y: number, radius: number, strength: number): void {
    const { bytes, width, height } = this;
    for (let row = Math.max(0, Math.ceil(y - radius)); row < Math.min(height, y + radius); row++) {
      for (let column = Math.max(0, Math.ceil(x - radius)); column < Math.min(width, x + radius); column++) {
        const share = strength * Math.max(0, 1 - Math.hypot(column - x, row - y) / radius);
        bytes[row * width + column]! += share * (235 - bytes[row * width + column]!);
      }
    }
  }

  private chromaAt(x: number, y: number): number {
    return 4 * this.plane + (y >> 1) * (this.width >> 1) + (x >> 1);
  }

  private weighed(colour: number, from: number): number {
    const { weights } = this.lighting;
    return toByte(
      weights[from]! +
        weights[from + 1]! * (colour & 255) +
        weights[from + 2]! * ((colour >> 8) & 255) +
        weights[from + 3]! * (colour >> 16),
    );
  }

  /** Open water changes so slowly that a row of the square is one shade. */
  fillMurk({ x, y, size, a, b, c, d }: Square): void {
    const { bytes, pairs, width, plane } = this;
    const { tones } = this.lighting;
    const top = (faintly(a) + faintly(b)) / 2;
    const step = ((faintly(c) + faintly(d)) / 2 - top) / size;
    this.lighting.weigh(a, d);
    const blue = this.weighed(0, 0);
    const red = this.weighed(0, 4);
    for (let row = 0; row < size; row++) {
      const luma = tones[(top + row * step) & (TONES - 1)]!;
      for (let at = ((y + row) * width + x) >> 1, end = at + (size >> 1); at < end; at++)
        pairs[at] = 0x101 * luma;
      if (row & 1) continue;
      for (let at = this.chromaAt(x, y + row), end = at + (size >> 1); at < end; at++) {
        bytes[at] = blue;
        bytes[at + plane] = red;
      }
    }
  }

  private shade({ x, y, size, a, b, c, d, stride }: Square, lumas: Uint8Array, level: number): void {
    const { pairs, width } = this;
    const { tones } = this.lighting;
    const lastTone = TONES - 1;
    const sideBits = SIZE_BITS - level;
    const mask = (1 << sideBits) - 1;
    const texel = (ONE >> level) / size;
    const shade = ONE / size;
    // The value at the left of the row, its step down, its step across, and how that step changes downwards.
    let uLeft = (a.u * texel * size) | 0;
    let vLeft = (a.v * texel * size) | 0;
    let du = ((b.u - a.u) * texel) | 0;
    let dv = ((b.v - a.v) * texel) | 0;
    const uDown = ((c.u - a.u) * texel) | 0;
    const vDown = ((c.v - a.v) * texel) | 0;
    const duDown = (((d.u - c.u - b.u + a.u) * texel) / size) | 0;
    const dvDown = (((d.v - c.v - b.v + a.v) * texel) / size) | 0;
    let floorLeft = (a.floor * ONE) | 0;
    let gainLeft = (a.gain * ONE) | 0;
    const dFloor = ((b.floor - a.floor + d.floor - c.floor) * shade) | 0;
    const dGain = ((b.gain - a.gain + d.gain - c.gain) * shade) | 0;
    const floorDown = ((c.floor - a.floor) * shade) | 0;
    const gainDown = ((c.gain - a.gain) * shade) | 0;
    const magnified = stride < MAGNIFIED;
    for (let start = y * width + x, last = start + size * width; start < last; start += width) {
      let u = uLeft;
      let v = vLeft;
      let floor = floorLeft;
      let gain = gainLeft;
      // Two pixels at a time, in the same light.
      for (let at = start >> 1, end = (start + size) >> 1; at < end; at++) {
        const u2 = (u + du) | 0;
        const v2 = (v + dv) | 0;
        const first = magnified
          ? blended(lumas, u, v)
          : lumas[(((v >> 16) & mask) << sideBits) | ((u >> 16) & mask)]!;
        const second = magnified
          ? blended(lumas, u2, v2)
          : lumas[(((v2 >> 16) & mask) << sideBits) | ((u2 >> 16) & mask)]!;
        pairs[at] =
          tones[((floor + Math.imul(gain, first)) >> 16) & lastTone]! |
          (tones[((floor + Math.imul(gain, second)) >> 16) & lastTone]! << 8);
        u = (u2 + du) | 0;
        v = (v2 + dv) | 0;
        floor = (floor + dFloor) | 0;
        gain = (gain + dGain) | 0;
      }
      uLeft = (uLeft + uDown) | 0;
      vLeft = (vLeft + vDown) | 0;
      du = (du + duDown) | 0;
      dv = (dv + dvDown) | 0;
      floorLeft = (floorLeft + floorDown) | 0;
      gainLeft = (gainLeft + gainDown) | 0;
    }
  }

  /** The eye is less sharp for colour, so the whole square is lit as its middle is. */
  private tint({ x, y, size, a, b, c, d }: Square, colours: Uint32Array, level: number): void {
    const { bytes, plane } = this;
    const sideBits = SIZE_BITS - level;
    const mask = (1 << sideBits) - 1;
    const texel = (2 * (ONE >> level)) / size;
    const du = ((b.u - a.u) * texel) | 0;
    const dv = ((b.v - a.v) * texel) | 0;
    const uDown = ((c.u - a.u) * texel) | 0;
    const vDown = ((c.v - a.v) * texel) | 0;
    const uTop = (a.u * (ONE >> level)) | 0;
    const vTop = (a.v * (ONE >> level)) | 0;
    const w = this.lighting.weigh(a, d);
    const b0 = w[0]!,
      b1 = w[1]!,
      b2 = w[2]!,
      b3 = w[3]!,
      r0 = w[4]!,
      r1 = w[5]!,
      r2 = w[6]!,
      r3 = w[7]!;
    for (let row = 0; row < size >> 1; row++) {
      let u = (uTop + Math.imul(row, uDown)) | 0;
      let v = (vTop + Math.imul(row, vDown)) | 0;
      for (let at = this.chromaAt(x, y + 2 * row), end = at + (size >> 1); at < end; at++) {
        const colour = colours[(((v >> 16) & mask) << sideBits) | ((u >> 16) & mask)]!;
        const red = colour & 255;
        const green = (colour >> 8) & 255;
        const blue = colour >> 16;
        bytes[at] = toByte((b0 + Math.imul(b1, red) + Math.imul(b2, green) + Math.imul(b3, blue)) | 0);
        bytes[at + plane] = toByte(
          (r0 + Math.imul(r1, red) + Math.imul(r2, green) + Math.imul(r3, blue)) | 0,
        );
        u = (u + du) | 0;
        v = (v + dv) | 0;
      }
    }
  }
}
