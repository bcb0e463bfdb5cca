import type { SonarSettings } from './sonar-settings';

/** From no echo to the strongest, then what lies outside the sector, and the rings. */
const PALETTES = {
  amber: {
    ramp: [
      [4, 6, 10],
      [96, 38, 6],
      [214, 122, 16],
      [255, 214, 110],
      [255, 255, 240],
    ],
    outside: [7, 19, 27],
    rings: [110, 140, 156],
  },
  grey: {
    ramp: [
      [0, 0, 0],
      [255, 255, 255],
    ],
    outside: [7, 19, 27],
    rings: [70, 150, 190],
  },
  sunlight: {
    ramp: [
      [255, 255, 255],
      [150, 190, 225],
      [20, 70, 170],
      [10, 10, 60],
      [0, 0, 0],
    ],
    outside: [224, 229, 232],
    rings: [150, 60, 0],
  },
};
export type PaletteName = keyof typeof PALETTES;
/** Each is a quarter fainter than the last. */
export const FADES = 4;

export const paletteFor = ({ sonar, theme }: { sonar: SonarSettings; theme: string }): PaletteName =>
  sonar.palette === 'auto' ? (theme === 'sunlight' ? 'sunlight' : 'amber') : sonar.palette;

/** Opaque, in the byte order of a canvas. */
const packed = ([red, green, blue]: number[]) => red! | (green! << 8) | (blue! << 16) | (255 << 24);

export function coloursOf(name: PaletteName) {
  const { ramp, outside, rings } = PALETTES[name];
  const levels = Int32Array.from({ length: 256 * FADES }, (_, i) => {
    const along = ((i % 256) / 256) * (1 - 0.22 * (i >> 8)) * (ramp.length - 1);
    const from = ramp[Math.floor(along)]!;
    const to = ramp[Math.floor(along) + 1]!;
    return packed(from.map((part, channel) => Math.round(part + (along % 1) * (to[channel]! - part))));
  });
  return {
    levels,
    outside: packed(outside),
    rings: packed(rings),
    outsideCss: `rgb(${outside.join()})`,
    inkCss: name === 'sunlight' ? '#000' : '#e9f3f8',
  };
}
