import { closeSync, openSync, writeFileSync } from 'node:fs';
import { CHART_LIMITS, LAYER_FILES } from '@shared/contract/charts';
import type { Bounds, LayerContent, TileIndex } from '@shared/contract/charts';
import { UserError } from '@shared/errors';
import { degrees, radians } from '@shared/maths/scalar';

export const DEEPEST_ZOOM = 26;
const MAX_PACK_BYTES = 2e9;

/** Web Mercator, with the world as a unit square from its north-west corner. */
export const toWorld = ([lon, lat]: number[]): [number, number] => [
  lon! / 360 + 0.5,
  0.5 - Math.asinh(Math.tan(radians(lat!))) / (2 * Math.PI),
];
export const fromWorld = (x: number, y: number): [lon: number, lat: number] => [
  360 * (x - 0.5),
  degrees(Math.atan(Math.sinh(2 * Math.PI * (0.5 - y)))),
];

export const tooManyTiles = (): UserError =>
  new UserError(`it has more than ${CHART_LIMITS.tiles} tiles. Cut it down to the site`);

/** Writes a layer's tiles and their index. Every kind of tiled chart becomes one of these, so the window reads only one. */
export class TilePack {
  private readonly index: TileIndex = {};
  private readonly file: number;
  private readonly corners = new Map<number, Bounds>();
  private count = 0;
  private length = 0;

  constructor(private readonly stem: string) {
    this.file = openSync(`${stem}.${LAYER_FILES.tiles}`, 'w');
  }

  add(z: number, x: number, y: number, bytes: Uint8Array): void {
    if (
      ![z, x, y].every((part) => Number.isInteger(part) && part >= 0) ||
      z > DEEPEST_ZOOM ||
      Math.max(x, y) >= 2 ** z
    )
      throw new UserError(
        'its tiles are not on the grid of Web Mercator, which is the only one that Leadline knows for tiles',
      );
    if (++this.count > CHART_LIMITS.tiles) throw tooManyTiles();
    if (this.length + bytes.length > MAX_PACK_BYTES)
      throw new UserError(`it unpacks to more than ${MAX_PACK_BYTES / 1e9} GB`);
    writeFileSync(this.file, bytes);
    this.index[`${z}/${x}/${y}`] = [this.length, bytes.length];
    this.length += bytes.length;
    const [left, top, right, bottom] = this.corners.get(z) ?? [x, y, x, y];
    this.corners.set(z, [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)]);
  }

  finish(vector: boolean, bounds?: Bounds): LayerContent {
    closeSync(this.file);
    if (this.count === 0) throw new UserError('it has no tiles');
    writeFileSync(`${this.stem}.${LAYER_FILES.index}`, JSON.stringify(this.index));
    const zooms: [number, number] = [Math.min(...this.corners.keys()), Math.max(...this.corners.keys())];
    const [left, top, right, bottom] = this.corners.get(zooms[1])!;
    const side = 2 ** zooms[1];
    bounds ??= [...fromWorld(left / side, (bottom + 1) / side), ...fromWorld((right + 1) / side, top / side)];
    return { kind: 'tiles', bounds, zooms, vector, tiles: this.count };
  }
}
