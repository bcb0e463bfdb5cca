import { encode } from 'fast-png';
import { CHART_LIMITS, type Bounds, type LayerContent } from '@shared/contract/charts';
import { UserError } from '@shared/errors';
import { clamp } from '@shared/maths/scalar';
import { DEEPEST_ZOOM, fromWorld, TilePack, tooManyTiles, toWorld } from './tile-pack';

const SIDE = 256;
/** The projection is worked out at the corners of cells of this many pixels, and taken as straight between. */
const CELL = 32;
const MERCATOR_LATITUDE = 85;

export interface Raster {
  width: number;
  height: number;
  /** Red, green, blue and alpha. */
  pixels: Uint8ClampedArray;
  /** Between a pixel and its longitude and latitude. */
  placeOf: (column: number, row: number) => number[];
  pixelAt: (place: number[]) => [number, number];
}

type Tile = Uint8ClampedArray<ArrayBuffer>;

function resampled({ width, height, pixels, pixelAt }: Raster, z: number, x: number, y: number): Tile {
  const tile = new Uint8ClampedArray(4 * SIDE * SIDE);
  const from = new Uint32Array(pixels.buffer);
  const to = new Uint32Array(tile.buffer);
  const sourceOf = (column: number, row: number) =>
    pixelAt(fromWorld((x + column / SIDE) / 2 ** z, (y + row / SIDE) / 2 ** z));
  for (let top = 0; top < SIDE; top += CELL)
    for (let left = 0; left < SIDE; left += CELL) {
      const corner = sourceOf(left, top);
      const right = sourceOf(left + CELL, top);
      const below = sourceOf(left, top + CELL);
      for (let row = 0; row < CELL; row++)
        for (let column = 0; column < CELL; column++) {
          const across = (column + 0.5) / CELL;
          const down = (row + 0.5) / CELL;
          const u = corner[0] + across * (right[0] - corner[0]) + down * (below[0] - corner[0]);
          const v = corner[1] + across * (right[1] - corner[1]) + down * (below[1] - corner[1]);
          if (u >= 0 && v >= 0 && u < width && v < height)
            to[(top + row) * SIDE + left + column] = from[(v | 0) * width + (u | 0)]!;
        }
    }
  return tile;
}

/** Draws a tile at half its size into one quarter of another. What is clear lends no colour. */
function shrinkInto(whole: Tile, part: Tile, left: number, top: number): void {
  const below = 4 * SIDE;
  for (let row = 0; row < SIDE / 2; row++)
    for (let column = 0; column < SIDE / 2; column++) {
      const at = 8 * (row * SIDE + column);
      const to = 4 * ((top + row) * SIDE + left + column);
      const alpha = part[at + 3]! + part[at + 7]! + part[at + below + 3]! + part[at + below + 7]!;
      for (let i = at; i < at + 3; i++)
        whole[to + i - at] =
          (part[i]! * part[at + 3]! +
            part[i + 4]! * part[at + 7]! +
            part[i + below]! * part[at + below + 3]! +
            part[i + below + 4]! * part[at + below + 7]!) /
          alpha;
      whole[to + 3] = alpha / 4;
    }
}

/** Makes Web Mercator tiles of a picture, from about its own sharpness out to where it fits in one. */
export function cutIntoTiles(raster: Raster, stem: string, progress: (share: number) => void): LayerContent {
  const { width, height, placeOf } = raster;
  const shares = [0, 0.25, 0.5, 0.75, 1];
  const outline = shares.flatMap((across) => shares.map((down) => placeOf(across * width, down * height)));
  const extreme = (pick: typeof Math.min, axis: number) => pick(...outline.map((place) => place[axis]!));
  const bounds: Bounds = [
    extreme(Math.min, 0),
    extreme(Math.min, 1),
    extreme(Math.max, 0),
    extreme(Math.max, 1),
  ];
  if (!bounds.every((angle, i) => Math.abs(angle) <= (i % 2 ? MERCATOR_LATITUDE : 180)))
    throw new UserError(
      `it does not lie between ${MERCATOR_LATITUDE}° north and south. Check its projection`,
    );
  const [left, bottom] = toWorld(bounds.slice(0, 2));
  const [right, top] = toWorld(bounds.slice(2));
  const pixel = Math.sqrt(((right - left) * (bottom - top)) / (width * height));
  const deepest = clamp(Math.ceil(-Math.log2(SIDE * pixel) - 0.2), 0, DEEPEST_ZOOM);
  const shallowest = clamp(Math.floor(-Math.log2(Math.max(right - left, bottom - top))) - 1, 0, deepest);
  const span = (from: number, to: number) =>
    Math.floor(to * 2 ** deepest) - Math.floor(from * 2 ** deepest) + 1;
  const total = span(left, right) * span(top, bottom);
  if (total > CHART_LIMITS.tiles) throw tooManyTiles();
  const pack = new TilePack(stem);
  let done = 0;
  const make = (z: number, x: number, y: number): Tile | undefined => {
    const side = 2 ** z;
    if (x > right * side || x + 1 <= left * side || y > bottom * side || y + 1 <= top * side)
      return undefined;
    const data = z === deepest ? resampled(raster, z, x, y) : new Uint8ClampedArray(4 * SIDE * SIDE);
    if (z === deepest) progress(++done / total);
    else
      for (const quarter of [0, 1, 2, 3]) {
        const part = make(z + 1, 2 * x + (quarter & 1), 2 * y + (quarter >> 1));
        if (part) shrinkInto(data, part, ((quarter & 1) * SIDE) / 2, ((quarter >> 1) * SIDE) / 2);
      }
    if (z >= shallowest)
      pack.add(z, x, y, encode({ width: SIDE, height: SIDE, data }, { zlib: { level: 2 } }));
    return data;
  };
  make(0, 0, 0);
  return pack.finish(false, bounds);
}
