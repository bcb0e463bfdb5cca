import type { Vector3 } from '@shared/maths/rotation';
import { clamp } from '@shared/maths/scalar';

export const VISIBILITY = 11;
export const [DISTANCE_STEPS, SHADES] = [96, 32];
const BLOCK = DISTANCE_STEPS * SHADES;
/** Where each material's block of distances and shades starts. `water` is instead a gradient from above to below. */
export const MATERIALS = { sand: 0, timber: BLOCK, surface: 2 * BLOCK, water: 3 * BLOCK };

/** The camera's colour settings. */
export interface Grade {
  brightness: number;
  contrast: number;
  saturation: number;
  hue: number;
  hdr: boolean;
  glg: boolean;
}

const ALBEDO: Record<string, Vector3> = {
  sand: [0.85, 0.78, 0.58],
  timber: [0.52, 0.44, 0.28],
  surface: [0.9, 1.15, 1.2],
};
const MURK: Vector3 = [0.05, 0.33, 0.42];
/** Water takes the red out of daylight first. */
const DAYLIGHT: Vector3 = [0.55, 0.95, 1];

/** Every colour that a frame can hold, with the lighting, the murk and the colour settings already applied. */
export function buildPalette({
  daylight,
  lights,
  grade,
}: {
  daylight: number;
  lights: number;
  grade: Grade;
}): Uint32Array {
  const colours = new Uint32Array(4 * BLOCK);
  const murk = (i: number) => MURK[i]! * (0.15 + 0.85 * daylight + 0.1 * lights);
  for (let index = 0; index < BLOCK; index++) {
    const range = (Math.floor(index / SHADES) * VISIBILITY) / DISTANCE_STEPS;
    const clear = Math.exp(-range / 7) * (1 - (range / VISIBILITY) ** 2);
    const shade = 0.25 + (0.95 * (index % SHADES)) / SHADES;
    const lamp = (1.5 * lights) / (1 + (range / 2.2) ** 2);
    for (const [name, albedo] of Object.entries(ALBEDO)) {
      const colour = albedo.map(
        (value, i) => clear * value * shade * (daylight * DAYLIGHT[i]! + lamp) + (1 - clear) * murk(i),
      );
      colours[MATERIALS[name as keyof typeof MATERIALS] + index] = graded(colour as Vector3, grade);
    }
    const dim = 1 - 0.5 * Math.max(0, index / BLOCK - 0.62);
    colours[MATERIALS.water + index] = graded([murk(0) * dim, murk(1) * dim, murk(2) * dim], grade);
  }
  return colours;
}

function graded(
  [red, green, blue]: Vector3,
  { brightness, contrast, saturation, hue, hdr, glg }: Grade,
): number {
  const grey = 0.299 * red + 0.587 * green + 0.114 * blue;
  const luma = ((hdr ? grey ** 0.7 : grey) - 0.3) * contrast * (glg ? 1.4 : 1) + 0.3 + brightness;
  const [sin, cos] = [saturation * Math.sin(hue * Math.PI), saturation * Math.cos(hue * Math.PI)];
  const [u, v] = [(blue - grey) * cos + (red - grey) * sin, (red - grey) * cos - (blue - grey) * sin];
  const byte = (value: number) => Math.round(255 * clamp(value, 0, 1));
  return byte(luma + v) | (byte(luma - 0.509 * v - 0.194 * u) << 8) | (byte(luma + u) << 16) | (0xff << 24);
}
