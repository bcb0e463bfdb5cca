import { chained, mapped, restoringMap, settled, type ColourMap, type Look } from './restore';

/** A frame of 8-bit YCbCr 4:2:0 with even sides, its planes packed one after another. */
export interface Planes {
  bytes: Uint8Array;
  width: number;
  height: number;
  /** NV12 has Cb and Cr side by side in one plane. */
  interleaved?: boolean;
  /** The shares of red and blue in brightness. */
  weights?: readonly [red: number, blue: number];
  fullRange?: boolean;
}

export const BT709 = [0.2126, 0.0722] as const;
export const BT601 = [0.299, 0.114] as const;
const SAMPLES = { across: 64, down: 36 };
const ONE = 4096;

const limited = (value: number) => (value < 0 ? 0 : value > 255 ? 255 : value);

/** Between bytes of YCbCr and red, green and blue from 0 to 1. */
function conversions({ weights: [kr, kb] = BT709, fullRange }: Planes): {
  toRgb: ColourMap;
  fromRgb: ColourMap;
} {
  const kg = 1 - kr - kb;
  const [black, luma, chroma] = fullRange ? [0, 255, 255] : [16, 219, 224];
  const cb = chroma / (2 * (1 - kb));
  const cr = chroma / (2 * (1 - kr));
  const centred = [1 / luma, 0, 0, -black / luma, 0, 1 / cb, 0, -128 / cb, 0, 0, 1 / cr, -128 / cr];
  return {
    toRgb: chained(centred, [1, 0, 1, 0, 1, -kb / kg, -kr / kg, 0, 1, 1, 0, 0]),
    fromRgb: [
      ...[luma * kr, luma * kg, luma * kb, black],
      ...[-cb * kr, -cb * kg, cb * (1 - kb), 128],
      ...[cr * (1 - kr), -cr * kg, -cr * kb, 128],
    ],
  };
}

function lookOf({ bytes, width, height, interleaved }: Planes, toRgb: ColourMap): Look {
  const area = width * height;
  let luma = 0;
  let square = 0;
  let cb = 0;
  let cr = 0;
  for (let row = 0.5; row < SAMPLES.down; row++) {
    for (let column = 0.5; column < SAMPLES.across; column++) {
      const x = ((column * width) / SAMPLES.across) | 0;
      const y = ((row * height) / SAMPLES.down) | 0;
      const block = (y >> 1) * (width >> 1) + (x >> 1);
      const value = bytes[y * width + x]!;
      luma += value;
      square += value * value;
      cb += bytes[interleaved ? area + 2 * block : area + block]!;
      cr += bytes[interleaved ? area + 2 * block + 1 : area + (area >> 2) + block]!;
    }
  }
  const count = SAMPLES.across * SAMPLES.down;
  return {
    means: mapped(toRgb, [luma / count, cb / count, cr / count]),
    spread: toRgb[0]! * Math.sqrt(Math.max(0, square / count - (luma / count) ** 2)),
  };
}

/**
 * The map is applied to each two by two block as it is coded, which is a quarter of the work of doing so in RGB. It
 * keeps to 32-bit integers, and few blocks need limiting.
 */
function apply({ bytes, width, height, interleaved }: Planes, map: ColourMap, fromColumn: number): void {
  const pairs = new Uint16Array(bytes.buffer, bytes.byteOffset, (width * height) >> 1);
  const fixed = Int32Array.from(map, (value, i) => Math.round(ONE * (i % 4 === 3 ? value + 0.5 : value)));
  const yy = fixed[0]!,
    yu = fixed[1]!,
    yv = fixed[2]!,
    y1 = fixed[3]!;
  const uy = fixed[4]! >> 1,
    uu = fixed[5]!,
    uv = fixed[6]!,
    u1 = fixed[7]!;
  const vy = fixed[8]! >> 1,
    vu = fixed[9]!,
    vv = fixed[10]!,
    v1 = fixed[11]!;
  const half = width >> 1,
    step = interleaved ? 2 : 1,
    toCr = interleaved ? 1 : (width * height) >> 2,
    first = fromColumn >> 1;
  for (let row = 0; row < height >> 1; row++) {
    let chroma = (width * height + step * (row * half + first)) | 0;
    for (
      let at = (2 * row * half + first) | 0, end = ((2 * row + 1) * half) | 0;
      at < end;
      at = (at + 1) | 0, chroma = (chroma + step) | 0
    ) {
      const below = (at + half) | 0,
        other = (chroma + toCr) | 0;
      const upper = pairs[at]!;
      const lower = pairs[below]!;
      const u = bytes[chroma]!;
      const v = bytes[other]!;
      const lift = (Math.imul(yu, u) + Math.imul(yv, v) + y1) | 0;
      const diagonal = (upper & 255) + (lower >> 8);
      let a = (Math.imul(yy, upper & 255) + lift) >> 12;
      let b = (Math.imul(yy, upper >> 8) + lift) >> 12;
      let c = (Math.imul(yy, lower & 255) + lift) >> 12;
      let d = (Math.imul(yy, lower >> 8) + lift) >> 12;
      let e = (Math.imul(uy, diagonal) + Math.imul(uu, u) + Math.imul(uv, v) + u1) >> 12;
      let f = (Math.imul(vy, diagonal) + Math.imul(vu, u) + Math.imul(vv, v) + v1) >> 12;
      if ((a | b | c | d | e | f) >> 8) {
        a = limited(a);
        b = limited(b);
        c = limited(c);
        d = limited(d);
        e = limited(e);
        f = limited(f);
      }
      pairs[at] = a | (b << 8);
      pairs[below] = c | (d << 8);
      bytes[chroma] = e;
      bytes[other] = f;
    }
  }
}

/** Restores the frames of one video, in place. */
export class Restorer {
  private map: ColourMap | undefined;

  /** `seconds` have passed since the last frame. With `split`, the left half stays as it is. */
  restore(planes: Planes, strength: number, seconds: number, split = false): void {
    const { toRgb, fromRgb } = conversions(planes);
    this.map = settled(this.map, restoringMap(lookOf(planes, toRgb), strength), seconds);
    apply(planes, chained(chained(toRgb, this.map), fromRgb), split ? planes.width >> 1 : 0);
  }
}
