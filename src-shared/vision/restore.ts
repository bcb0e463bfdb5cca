import { clamp, lagShare } from '../maths/scalar';

// Restores the colour and contrast that water takes. It is one affine map of colours for each frame, so it adds no
// halo and invents no detail.

/** Three rows of four: each new channel from the three old ones and a constant. Channels run from 0 to 1. */
export type ColourMap = number[];

/** What a picture is like as a whole: its mean red, green and blue, and the deviation of its brightness. */
export interface Look {
  means: [number, number, number];
  spread: number;
}

export const DEFAULT_STRENGTH = 1;
export const RESTORED_NOTE = 'Colour restored';

/**
 * What is added to each channel of a picture that has lost its red. Fitted by ridge regression to twelve pairs of the
 * EUVP set (Islam, Xia and Sattar). `npm run bench -- colour` repeats the fit, and scores it on pairs left out.
 */
export const CAST_CORRECTION: ColourMap = [
  ...[0.037, 0.359, -0.049, -0.034],
  ...[-0.074, -0.003, 0.122, -0.119],
  ...[0.022, 0.094, -0.116, -0.076],
];
/** A picture whose red is this far under its green or blue, as a share of that, gets none and all of the correction. */
const RED_DEFICIT = { none: 0.08, full: 0.28 };
/** A picture with less spread than this is stretched towards it, but no further than noise allows. */
const CONTRAST = { spread: 0.15, mostGain: 2.2 };
const LUMA = [0.2126, 0.7152, 0.0722] as const;
/** Seconds. A passing fish must not change the colour of the whole picture. */
const SETTLING = 1;

export const UNCHANGED: ColourMap = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];

/** `first`, and then `second`. */
export const chained = (first: ColourMap, second: ColourMap): ColourMap =>
  second.map((own, i) => {
    const row = i - (i % 4);
    const column = i % 4;
    return [0, 1, 2].reduce(
      (sum, k) => sum + second[row + k]! * first[4 * k + column]!,
      column === 3 ? own : 0,
    );
  });

export const mapped = (map: ColourMap, [a, b, c]: readonly number[]): [number, number, number] =>
  [0, 4, 8].map(
    (row) => map[row]! * a! + map[row + 1]! * b! + map[row + 2]! * c! + map[row + 3]!,
  ) as Look['means'];

export const castShare = ({ means: [red, green, blue] }: Look): number =>
  clamp(
    (1 - red / Math.max(green, blue, 0.02) - RED_DEFICIT.none) / (RED_DEFICIT.full - RED_DEFICIT.none),
    0,
    1,
  );

export function restoringMap(look: Look, strength: number, correction = CAST_CORRECTION): ColourMap {
  const luma = (colour: readonly number[]) => LUMA.reduce((sum, share, i) => sum + share * colour[i]!, 0);
  // Black water must stay black, so the constants fade with the light.
  const light = clamp(luma(look.means) / 0.25, 0, 1);
  const share = castShare(look) * strength;
  const recoloured = UNCHANGED.map((own, i) => own + share * correction[i]! * (i % 4 === 3 ? light : 1));
  const gain = 1 + strength * (clamp(CONTRAST.spread / (look.spread + 1e-6), 1, CONTRAST.mostGain) - 1);
  // Each channel is stretched about its own mean, which leaves the cast as it has been set.
  const means = mapped(recoloured, look.means);
  return chained(
    recoloured,
    UNCHANGED.map((own, i) => (i % 4 === 3 ? (1 - gain) * means[i >> 2]! : gain * own)),
  );
}

/** From packed red, green and blue bytes. */
export function lookOfPixels(pixels: Uint8Array): Look {
  const sums = new Float64Array(5);
  for (let at = 0; at < pixels.length; at += 3) {
    const luma = LUMA[0] * pixels[at]! + LUMA[1] * pixels[at + 1]! + LUMA[2] * pixels[at + 2]!;
    for (let i = 0; i < 3; i++) sums[i]! += pixels[at + i]!;
    sums[3]! += luma;
    sums[4]! += luma * luma;
  }
  const [red, green, blue, luma, square] = Array.from(sums, (sum) => (3 * sum) / pixels.length);
  return {
    means: [red! / 255, green! / 255, blue! / 255],
    spread: Math.sqrt(Math.max(0, square! - luma! ** 2)) / 255,
  };
}

export function restorePixels(pixels: Uint8Array, map: ColourMap): Uint8ClampedArray {
  const restored = new Uint8ClampedArray(pixels.length);
  for (let at = 0; at < pixels.length; at += 3)
    for (let row = 0; row < 12; row += 4)
      restored[at + (row >> 2)] =
        map[row]! * pixels[at]! +
        map[row + 1]! * pixels[at + 1]! +
        map[row + 2]! * pixels[at + 2]! +
        255 * map[row + 3]!;
  return restored;
}

/** Follows the map that each frame asks for slowly, so that the correction does not flicker. */
export const settled = (before: ColourMap | undefined, now: ColourMap, seconds: number): ColourMap =>
  before?.map((from, i) => from + (now[i]! - from) * lagShare(seconds, SETTLING)) ?? now;
