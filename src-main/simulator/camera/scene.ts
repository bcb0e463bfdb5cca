import { Random } from '@shared/maths/random';
import { compose, fromEuler, rotate, type Vector3 } from '@shared/maths/rotation';
import type { Pose } from '../pose';
import { PILING, seabedAt } from '../world';
import { buildPalette, DISTANCE_STEPS, MATERIALS, SHADES, VISIBILITY, type Grade } from './palette';

export const [WIDTH, HEIGHT] = [600, 400];
const HALF_VIEW = 0.85;
const TEXTURE_SIZE = 256;
const TEXELS_PER_METRE = 44;
/** The lens sits this far below the depth sensor, so that it is wet when the vehicle floats. */
const LENS_DEPTH = 0.35;
const SPECKS = 260;
const SPECK_BOX = 5;

export interface View extends Grade {
  /** −1 to 1, positive to the left and upwards. */
  pan: number;
  tilt: number;
  zoom: number;
}

/** Tiling value noise in several octaves, with ripples through it. */
function buildTexture(): Uint8Array {
  const random = new Random(5);
  const octaves = [4, 8, 16, 32, 64, 128].map((cells) => ({
    cells,
    knots: Array.from({ length: cells * cells }, () => random.uniform(-1, 1)),
  }));
  const ease = (t: number) => t * t * (3 - 2 * t);
  return Uint8Array.from({ length: TEXTURE_SIZE ** 2 }, (_, i) => {
    const [u, v] = [(i % TEXTURE_SIZE) / TEXTURE_SIZE, Math.floor(i / TEXTURE_SIZE) / TEXTURE_SIZE];
    let noise = 0;
    for (const { cells, knots } of octaves) {
      const [x, y] = [Math.floor(u * cells), Math.floor(v * cells)];
      const [s, t] = [ease(u * cells - x), ease(v * cells - y)];
      const row = (at: number) =>
        knots[(at % cells) * cells + x]! * (1 - s) + knots[(at % cells) * cells + ((x + 1) % cells)]! * s;
      noise += (row(y) * (1 - t) + row(y + 1) * t) / cells ** 0.3;
    }
    const ripple = Math.sin(2 * Math.PI * (11 * u + 4 * v) + 5 * noise);
    return Math.max(0, Math.min(SHADES - 1, SHADES * (0.5 + 0.3 * noise + 0.09 * ripple)));
  });
}

/** Ray-casts the seabed, the surface and a pier. A pixel costs one division and two table look-ups. */
export class Scene {
  private readonly texture = buildTexture();
  private readonly ranges = new Float32Array(WIDTH * HEIGHT);
  private readonly specks: Vector3[];
  private palette = { key: '', colours: new Uint32Array(0) as Uint32Array };
  private pixels = new Uint32Array(0);
  private eye: Vector3 = [0, 0, 0];
  /** The ray through pixel (x, y) is corner + x·right + y·down. */
  private rays = { corner: this.eye, right: this.eye, down: this.eye, forward: this.eye, pixel: 1 };

  constructor() {
    const random = new Random(9);
    this.specks = Array.from(
      { length: SPECKS },
      () => [0, 0, 0].map(() => random.uniform(0, SPECK_BOX)) as Vector3,
    );
  }

  /** A new frame of RGBA bytes. */
  render(pose: Pose, view: View, time: number): Uint8Array {
    const turn = compose(
      fromEuler(pose.attitude),
      fromEuler([0, pose.tilt + 0.9 * view.tilt, -0.9 * view.pan * (1 - 1 / view.zoom)]),
    );
    const pixel = (2 * HALF_VIEW) / WIDTH / view.zoom;
    this.eye = [
      pose.position[0],
      pose.position[1],
      Math.min(pose.position[2] + LENS_DEPTH, seabedAt(pose.position[0]) - 0.25),
    ];
    this.rays = {
      corner: rotate(turn, [1, (-pixel * WIDTH) / 2, (-pixel * HEIGHT) / 2]),
      right: rotate(turn, [0, pixel, 0]),
      down: rotate(turn, [0, 0, pixel]),
      forward: rotate(turn, [1, 0, 0]),
      pixel,
    };
    const lighting = {
      daylight: Math.round(20 * Math.exp(-this.eye[2] / 18)) / 20,
      lights: pose.lights,
      grade: { ...view, pan: 0, tilt: 0, zoom: 0 },
    };
    const key = JSON.stringify(lighting);
    if (key !== this.palette.key) this.palette = { key, colours: buildPalette(lighting) };

    this.pixels = new Uint32Array(WIDTH * HEIGHT);
    this.drawPlanes(time);
    this.drawPier();
    this.drawSpecks(time);
    return new Uint8Array(this.pixels.buffer);
  }

  private drawPlanes(time: number): void {
    const {
      pixels,
      ranges,
      texture,
      eye: [north, east, depth],
    } = this;
    const { colours } = this.palette;
    const {
      corner,
      right: [stepX, stepY, stepZ],
      down,
    } = this.rays;
    const altitude = seabedAt(north) - depth;
    const swell = 9 * time;
    for (let y = 0, i = 0; y < HEIGHT; y++) {
      let [dx, dy, dz] = [corner[0] + y * down[0], corner[1] + y * down[1], corner[2] + y * down[2]];
      for (let x = 0; x < WIDTH; x++, i++, dx += stepX, dy += stepY, dz += stepZ) {
        const range = (dz > 0 ? altitude : -depth) / dz;
        ranges[i] = range;
        if (!(range < VISIBILITY && range > 0)) {
          ranges[i] = VISIBILITY;
          pixels[i] =
            colours[
              (MATERIALS.water +
                Math.max(0, Math.min(DISTANCE_STEPS * SHADES - 1, (dz + 0.5) * DISTANCE_STEPS * SHADES))) |
                0
            ]!;
          continue;
        }
        const u = (north + range * dx) * TEXELS_PER_METRE + (dz > 0 ? 0 : swell);
        const v = (east + range * dy) * TEXELS_PER_METRE;
        const shade = texture[((u + 0x100000) & 255) | (((v + 0x100000) & 255) << 8)]!;
        pixels[i] =
          colours[
            (dz > 0 ? MATERIALS.sand : MATERIALS.surface) +
              ((range * (DISTANCE_STEPS / VISIBILITY)) | 0) * SHADES +
              shade
          ]!;
      }
    }
  }

  private drawPier(): void {
    const { northSpacing, eastSpacing } = PILING;
    const [north, east] = this.eye;
    for (let n = Math.ceil((north - VISIBILITY) / northSpacing); n * northSpacing < north + VISIBILITY; n++) {
      for (
        let e = Math.ceil((east - VISIBILITY) / eastSpacing - 0.5);
        (e + 0.5) * eastSpacing < east + VISIBILITY;
        e++
      ) {
        this.drawPiling(n * northSpacing - north, (e + 0.5) * eastSpacing - east, 37 * n + 91 * e);
      }
    }
  }

  /** Along a row, the ray's miss distance from an upright piling changes linearly, which bounds the columns to test. */
  private drawPiling(cx: number, cy: number, grain: number): void {
    const { pixels, ranges, texture, eye } = this;
    const { colours } = this.palette;
    const { corner, right, down } = this.rays;
    const { radius } = PILING;
    const clearance = cx * cx + cy * cy - radius * radius;
    if (clearance <= 0 || clearance > VISIBILITY ** 2) return;
    const missPerPixel = right[0] * cy - right[1] * cx;
    for (let y = 0; y < HEIGHT; y++) {
      const [rowX, rowY, rowZ] = [corner[0] + y * down[0], corner[1] + y * down[1], corner[2] + y * down[2]];
      const centre = -(rowX * cy - rowY * cx) / missPerPixel;
      const half = Math.abs((1.5 * radius) / missPerPixel);
      for (let x = Math.max(0, Math.ceil(centre - half)); x < Math.min(WIDTH, centre + half); x++) {
        const [dx, dy] = [rowX + x * right[0], rowY + x * right[1]];
        const along = dx * cx + dy * cy;
        const length = dx * dx + dy * dy;
        const chord = along * along - length * clearance;
        if (along <= 0 || chord <= 0) continue;
        const root = Math.sqrt(chord);
        const range = (along - root) / length;
        if (range >= ranges[y * WIDTH + x]!) continue;
        const around = (range * dx - cx + range * dy - cy) * 2 * TEXELS_PER_METRE + grain;
        const height = (eye[2] + range * (rowZ + x * right[2])) * 1.5 * TEXELS_PER_METRE;
        const facing = 0.3 + (0.7 * root) / (radius * Math.sqrt(length));
        const shade =
          (texture[((height + 0x100000) & 255) | (((around + 0x100000) & 255) << 8)]! * facing) | 0;
        ranges[y * WIDTH + x] = range;
        pixels[y * WIDTH + x] =
          colours[MATERIALS.timber + ((range * (DISTANCE_STEPS / VISIBILITY)) | 0) * SHADES + shade]!;
      }
    }
  }

  /** Marine snow: in open water it is the only sign of speed. */
  private drawSpecks(time: number): void {
    const { forward, right, down, pixel } = this.rays;
    for (const speck of this.specks) {
      const offset = speck.map((value, i) => {
        const apart = value - this.eye[i]! + (i === 2 ? 0.02 * time : 0);
        return apart - SPECK_BOX * Math.round(apart / SPECK_BOX);
      });
      const along = (axis: Vector3) => axis[0] * offset[0]! + axis[1] * offset[1]! + axis[2] * offset[2]!;
      const range = along(forward);
      const [x, y] = [
        Math.round(WIDTH / 2 + along(right) / range / pixel ** 2),
        Math.round(HEIGHT / 2 + along(down) / range / pixel ** 2),
      ];
      if (
        range < 0.2 ||
        x < 0 ||
        x >= WIDTH - 1 ||
        y < 0 ||
        y >= HEIGHT - 1 ||
        range > this.ranges[y * WIDTH + x]!
      )
        continue;
      const colour =
        this.palette.colours[
          MATERIALS.surface + (((2 * range * DISTANCE_STEPS) / VISIBILITY) | 0) * SHADES + (SHADES >> 1)
        ]!;
      for (const step of range < 1.2 ? [0, 1, WIDTH, WIDTH + 1] : [0])
        this.pixels[y * WIDTH + x + step] = colour;
    }
  }
}
