import { Random } from '@shared/maths/random';
import { compose, fromEuler, rotate, type Rotation, type Vector3 } from '@shared/maths/rotation';
import type { Pose } from '../world/pose';
import { seabedAt } from '../world/world';
import { Harbour, refineTextures, VISIBILITY } from './harbour';
import { Lighting, Sample, type Grade } from './lighting';
import { Raster, type Square } from './raster';

/** The width is a multiple of 16, and the height of 8. */
export interface FrameSize {
  width: number;
  height: number;
}

export interface View extends Grade {
  /** −1 to 1, positive to the left and upwards. */
  pan: number;
  tilt: number;
  zoom: number;
}

const TILE = 16;
/** Beyond this, things are too faint to be worth drawing. */
const FAINT = 0.93 * VISIBILITY;
/** A lone pixel has no neighbours to judge its texture by. Edges are mostly seen at a slant. */
const EDGE_TEXELS_PER_METRE = 600;
/** Textures are finished a little with each frame, but not with the first few, which the pilot is waiting for. */
const DRAFT_FRAMES = 10;
const ROWS_A_FRAME = 64;
const HALF_VIEW = 0.9;
/** The lens sits this far below the depth sensor, so that it is wet when the vehicle floats. */
const LENS_DEPTH = 0.6;
const SPECKS = { count: 400, box: 5, radius: 0.004 };

const samples = (count: number) => Array.from({ length: count }, () => new Sample());

/**
 * Draws the practice ground. Rays are cast at the corners of tiles. A tile that shows one face is filled in between
 * them, and any other is quartered until it does, so only edges cost a ray for each pixel.
 */
export class Scene {
  private readonly harbour = new Harbour();
  private readonly specks: Vector3[];
  /** The five new corners of a quartered square, for each size of square. */
  private readonly midpoints = Array.from({ length: TILE + 1 }, () => samples(5));
  private rows = [samples(0), samples(0)];
  private turn: Rotation = fromEuler([0, 0, 0]);
  /** The width of a pixel, a metre from the lens. */
  private pixel = 1;
  private frames = 0;
  private lighting!: Lighting;
  private raster!: Raster;

  constructor() {
    const random = new Random(9);
    this.specks = Array.from(
      { length: SPECKS.count },
      () => [0, 0, 0].map(() => random.uniform(0, SPECKS.box)) as Vector3,
    );
  }

  /** A new frame of planar YCbCr 4:2:0. */
  render({ width, height }: FrameSize, pose: Pose, view: View, time: number): Uint8Array {
    const [north, east, depth] = pose.position;
    const eye: Vector3 = [north, east, Math.max(0.1, Math.min(depth + LENS_DEPTH, seabedAt(north) - 0.25))];
    this.turn = compose(
      fromEuler(pose.attitude),
      fromEuler([0, pose.tilt + 0.9 * view.tilt, -0.9 * view.pan * (1 - 1 / view.zoom)]),
    );
    this.pixel = (2 * HALF_VIEW) / width / view.zoom;
    this.harbour.lookFrom(eye, time);
    this.lighting = new Lighting(eye[2], pose.lights, view);
    this.raster = new Raster(width, height, this.lighting);
    this.drawTiles();
    this.drawSpecks(eye, time);
    if (++this.frames > DRAFT_FRAMES) refineTextures(ROWS_A_FRAME);
    return this.raster.bytes;
  }

  private drawTiles(): void {
    const { width, height } = this.raster;
    const columns = width / TILE;
    if (this.rows[0]!.length <= columns) this.rows = [samples(columns + 1), samples(columns + 1)];
    for (let y = 0; y < height + TILE; y += TILE) {
      const [above, below] = this.rows.reverse() as [Sample[], Sample[]];
      for (let i = 0; i <= columns; i++) this.cast(i * TILE, y, below[i]!);
      for (let i = 0; y > 0 && i < columns; i++)
        this.draw({
          x: i * TILE,
          y: y - TILE,
          size: TILE,
          a: above[i]!,
          b: above[i + 1]!,
          c: below[i]!,
          d: below[i + 1]!,
          stride: 0,
        });
    }
  }

  private draw(square: Square): void {
    const { x, y, size, a, b, c, d } = square;
    const { height } = this.raster;
    if (y >= height) return;
    const faint = Math.min(a.range, b.range, c.range, d.range) > FAINT;
    if (y + size <= height && faint) return this.raster.fillMurk(square);
    if (y + size <= height && a.face === b.face && a.face === c.face && a.face === d.face) {
      const across = Math.abs(b.u - a.u) + Math.abs(b.v - a.v);
      const down = Math.abs(c.u - a.u) + Math.abs(c.v - a.v);
      square.stride = (across + down) / (2 * size);
      return this.raster.fill(square);
    }
    const half = size / 2;
    const spare = this.midpoints[size]!;
    const top = this.cast(x + half, y, spare[0]!);
    const left = this.cast(x, y + half, spare[1]!);
    const middle = this.cast(x + half, y + half, spare[2]!);
    if (half === 1) {
      // Each pixel is its own top left corner, so the other two are not needed.
      const stride = EDGE_TEXELS_PER_METRE * this.pixel;
      this.raster.plot(x, y, a, stride * a.range);
      this.raster.plot(x + 1, y, top, stride * top.range);
      this.raster.plot(x, y + 1, left, stride * left.range);
      return this.raster.plot(x + 1, y + 1, middle, stride * middle.range);
    }
    const right = this.cast(x + size, y + half, spare[3]!);
    const bottom = this.cast(x + half, y + size, spare[4]!);
    this.draw({ x, y, size: half, a, b: top, c: left, d: middle, stride: 0 });
    this.draw({ x: x + half, y, size: half, a: top, b, c: middle, d: right, stride: 0 });
    this.draw({ x, y: y + half, size: half, a: left, b: middle, c, d: bottom, stride: 0 });
    this.draw({ x: x + half, y: y + half, size: half, a: middle, b: right, c: bottom, d, stride: 0 });
  }

  private cast(x: number, y: number, sample: Sample): Sample {
    const { turn, pixel, raster } = this;
    const right = (x - raster.width / 2) * pixel;
    const below = (y - raster.height / 2) * pixel;
    const offAxis = right * right + below * below;
    const unit = 1 / Math.sqrt(1 + offAxis);
    const north = unit * (turn[0][0] + turn[0][1] * right + turn[0][2] * below);
    const east = unit * (turn[1][0] + turn[1][1] * right + turn[1][2] * below);
    const down = unit * (turn[2][0] + turn[2][1] * right + turn[2][2] * below);
    this.harbour.cast(north, east, down, sample);
    this.lighting.light(sample, down, offAxis);
    return sample;
  }

  /** Marine snow: in open water it is the only sign of speed. */
  private drawSpecks(eye: Vector3, time: number): void {
    const { raster, pixel, turn } = this;
    const back = turn.map((_, i) => turn.map((row) => row[i])) as Rotation;
    for (const speck of this.specks) {
      const offset = speck.map((value, i) => {
        const apart = value - eye[i]! + (i === 2 ? 0.02 * time : 0);
        return apart - SPECKS.box * Math.round(apart / SPECKS.box);
      }) as Vector3;
      const [ahead, right, below] = rotate(back, offset);
      const x = raster.width / 2 + right / ahead / pixel;
      const y = raster.height / 2 + below / ahead / pixel;
      if (ahead < 0.3 || x < 0 || x > raster.width || y < 0 || y > raster.height) continue;
      if (this.cast(x, y, this.rows[0]![0]!).range > Math.hypot(...offset))
        raster.spot(x, y, Math.min(12, 1 + SPECKS.radius / ahead / pixel), 0.6 * (1 - ahead / SPECKS.box));
    }
  }
}
