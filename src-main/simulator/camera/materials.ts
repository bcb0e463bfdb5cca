import { TURN } from '@shared/maths/scalar';
import type { DamageKind, Material } from '../world/world';
import { noiseField, SIZE, type Colour, type Painter } from './texture';

// What things are made of, texel by texel. x runs north, or round a pile, and y runs down, or east on the seabed.

const CLOUDS = noiseField(5, 0.72);
const GRIT = noiseField(6, 0.97);
const cloud = (x: number, y: number) => CLOUDS[((y & (SIZE - 1)) * SIZE) | (x & (SIZE - 1))]!;
const grit = (x: number, y: number) => GRIT[((y & (SIZE - 1)) * SIZE) | (x & (SIZE - 1))]!;
/** How a rough surface catches light from above. */
const relief = (x: number, y: number) => grit(x, y + 2) - grit(x, y);

const COLOURS = {
  sand: [0.8, 0.73, 0.55],
  shell: [0.98, 0.96, 0.9],
  stone: [0.38, 0.37, 0.33],
  sky: [0.75, 0.97, 1],
  concrete: [0.66, 0.64, 0.56],
  weed: [0.24, 0.36, 0.15],
  steel: [0.4, 0.36, 0.31],
  rust: [0.78, 0.36, 0.1],
  antifouling: [0.72, 0.2, 0.15],
  metal: [0.85, 0.87, 0.88],
  dark: [0.03, 0.03, 0.03],
} satisfies Record<string, Colour>;

/** The light across one pair of sheet piles: outer pan, web, inner pan, web. */
function sheetShade(x: number): number {
  const across = x % (SIZE / 2);
  if (Math.abs(across - 176) < 3) return 0.3;
  return across < 96 ? 1.15 : across < 128 ? 0.45 : across < 224 ? 0.75 : 1.4;
}

export const MATERIALS: Record<Material, Painter> = {
  sand(paint, x, y) {
    const ripple = Math.sin((TURN * (9 * x + 3 * y)) / SIZE + 7 * cloud(x, y));
    paint.lay(COLOURS.sand, 1, 0.88 + 0.1 * ripple + 0.07 * relief(x, y));
    paint.lay(COLOURS.stone, 5 * (grit(x + 99, y + 40) - 1.05), 1 + 0.4 * relief(x, y));
    paint.lay(COLOURS.shell, 5 * (grit(y, x) - 1.2));
  },
  surface(paint, x, y) {
    const crest =
      Math.sin((TURN * (3 * x + y)) / SIZE + 6 * cloud(x, y)) *
      Math.sin((TURN * 2 * y) / SIZE + 5 * cloud(y, x));
    paint.lay(COLOURS.sky, 1, 0.62 + 0.2 * crest + 0.2 * crest ** 4);
  },
  pile(paint, x, y) {
    paint.lay(COLOURS.concrete, 1, 0.92 + 0.2 * cloud(x, y) + 0.08 * relief(x, y));
    paint.lay(
      COLOURS.weed,
      Math.min(0.85, 2.2 * (cloud(x + 200, y + 90) + 0.25 * grit(x, y))),
      1 + 0.35 * relief(x, y),
    );
    paint.lay(COLOURS.shell, 5 * (grit(y, x) - 1), 0.85 + 0.2 * relief(y, x));
  },
  quay(paint, x, y) {
    const shade = sheetShade(x) * (1 + 0.1 * relief(x, y));
    paint.lay(COLOURS.steel, 1, shade);
    paint.lay(COLOURS.rust, Math.min(0.5, 1.2 * cloud(4 * x, y) + 0.15 * grit(x, y)), 0.8 * shade);
    paint.lay(COLOURS.weed, Math.min(0.8, 2 * (cloud(x + 310, y + 170) - 0.1 + 0.2 * grit(y, x))), shade);
    paint.lay(COLOURS.shell, 5 * (grit(y, x) - 1.2), 0.7 * shade);
  },
  hull(paint, x, y) {
    const seam = Math.min(x, y % (SIZE / 2));
    paint.lay(
      COLOURS.antifouling,
      1,
      (seam < 2 ? 1.35 : seam < 5 ? 0.55 : 1) + 0.12 * cloud(x, y) + 0.02 * relief(x, y),
    );
    paint.lay(COLOURS.weed, Math.min(0.6, 1.5 * (cloud(2 * x + 50, y + 260) - 0.2 + 0.15 * grit(x, y))));
    paint.lay(COLOURS.shell, 5 * (grit(y, x) - 1.35), 0.85);
  },
};

const MIDDLE = SIZE / 2;
/** Under 1 inside a ragged ellipse about the middle. */
const blob = (x: number, y: number, wide: number, tall: number) =>
  Math.hypot((x - MIDDLE) / wide, (y - MIDDLE) / tall) + 0.35 * cloud(3 * x, 3 * y) + 0.05 * grit(x, y);

/** Each is painted over the middle of its material. */
export const DAMAGES: Record<DamageKind, Painter> = {
  spall(paint, x, y) {
    const inside = blob(x, y, 85, 130);
    paint.lay(COLOURS.rust, Math.min(0.6, 1.5 * (1 - blob(x, y - 70, 70, 170))), 0.8);
    if (inside > 1) return paint.lay(COLOURS.dark, 12 * (1.07 - inside));
    paint.lay(COLOURS.concrete, 1, 0.8 - 0.5 * inside ** 4 + 0.3 * cloud(5 * x, 5 * y) + 0.3 * relief(x, y));
    const bar = Math.min(Math.abs(((x + 24) % 56) - 28) / 6, Math.abs(((y + 10) % 88) - 44) / 4);
    paint.lay(COLOURS.dark, 0.8 * (1.7 - bar));
    paint.lay(COLOURS.rust, 6 * (1 - bar), 0.8 - 0.4 * bar + 0.15 * grit(x, y));
  },
  crack(paint, x, y) {
    const off = Math.abs(x - MIDDLE - 0.2 * (y - MIDDLE) - 40 * cloud(7, 2 * y) - 2 * grit(3, y));
    const width = 6 * (1 - Math.abs(y - MIDDLE) / 230);
    paint.lay(COLOURS.rust, Math.min(0.7, (5 * width - off) / 30));
    paint.lay(COLOURS.dark, width - off);
  },
  hole(paint, x, y) {
    const inside = blob(x + 40, y, 42, 60);
    paint.lay(COLOURS.sand, Math.min(0.7, 2 * (1 - blob(x + 40, y - 120, 30, 115))), 0.8);
    paint.lay(COLOURS.rust, 2.5 * (1.7 - inside), 0.8 + 0.4 * cloud(4 * x, 4 * y) + 0.25 * relief(x, y));
    paint.lay(COLOURS.dark, 20 * (1 - inside));
  },
  gouge(paint, x, y) {
    const inside = blob(x, y - 0.12 * (x - MIDDLE), 215, 24);
    paint.lay(COLOURS.rust, 2 * (1.35 - inside), 0.9 + 0.2 * relief(x, y));
    paint.lay(COLOURS.metal, 8 * (0.8 - inside), 0.75 + 0.3 * grit(5, Math.round(y - 0.12 * x)));
  },
  /** One is sound, and one is wasted to its strap. */
  anodes(paint, x, y) {
    const along = Math.abs(Math.abs(x - MIDDLE) - 120);
    const across = y - MIDDLE + 40;
    if (along < 66 && across > 0 && across < 22)
      paint.lay(COLOURS.dark, 0.5 * Number(x < MIDDLE || across < 9));
    if (along < 72 && Math.abs(across) < 5) paint.lay(COLOURS.rust, 1, 0.7);
    const outline = x < MIDDLE ? Math.max(along / 55, Math.abs(across) / 15) : blob(x - 120, y + 40, 24, 9);
    paint.lay(
      COLOURS.metal,
      12 * (1 - outline),
      0.95 - across / 50 + (x < MIDDLE ? 0.05 : 0.3) * relief(x, y),
    );
  },
  tyre(paint, x, y) {
    const ring = (Math.hypot(x - MIDDLE, y - MIDDLE) - 62) / 24;
    const tread = ring > 0.4 && Math.sin(44 * Math.atan2(y - MIDDLE, x - MIDDLE)) > 0.3 ? 0.4 : 1;
    paint.lay(COLOURS.dark, 0.7 * (1.6 - Math.abs(ring)));
    paint.lay(COLOURS.stone, 10 * (1 - Math.abs(ring)), tread * (0.6 - 0.4 * ring ** 2));
  },
};
