import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { Compression, PMTiles, tileIdToZxy, TileType } from 'pmtiles';
import initSqlJs from 'sql.js/dist/sql-wasm-inline.js';
import { CHART_LIMITS, type LayerContent } from '@shared/contract/charts';
import { UserError } from '@shared/errors';
import { TilePack, tooManyTiles } from './tile-pack';

const MAX_TILE_BYTES = 16e6;
/** The format allows a root and leaves, and no writer goes deeper than this. */
const MAX_DIRECTORY_DEPTH = 3;

type Progress = (share: number) => void;

const inflated = (bytes: Uint8Array) =>
  bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes, { maxOutputLength: MAX_TILE_BYTES }) : bytes;
const startsWith = (bytes: Uint8Array, pattern: RegExp) =>
  pattern.test(Buffer.from(bytes.subarray(0, 16)).toString('latin1'));
const isPicture = (bytes: Uint8Array) => startsWith(bytes, /^(\x89PNG|\xff\xd8|RIFF....WEBP)/s);

export async function readMbtiles(path: string, stem: string, progress: Progress): Promise<LayerContent> {
  const bytes = readFileSync(path);
  if (!startsWith(bytes, /^SQLite format 3/)) throw new UserError('it is not an MBTiles file');
  const database = new (await initSqlJs()).Database(bytes);
  const count = Number(
    database.exec(`SELECT count(*) FROM (SELECT 1 FROM tiles LIMIT ${CHART_LIMITS.tiles + 1})`)[0]
      ?.values[0]?.[0],
  );
  if (count > CHART_LIMITS.tiles) throw tooManyTiles();
  const pack = new TilePack(stem);
  const rows = database.prepare('SELECT zoom_level, tile_column, tile_row, tile_data FROM tiles');
  let vector = true;
  for (let done = 0; rows.step(); progress(++done / count)) {
    const [z, x, fromSouth, tile] = rows.get() as [number, number, number, unknown];
    if (!(tile instanceof Uint8Array) || tile.length === 0) continue;
    vector &&= !isPicture(tile);
    pack.add(z, x, 2 ** z - 1 - fromSouth, inflated(tile));
  }
  return pack.finish(vector);
}

export async function readPmtiles(path: string, stem: string, progress: Progress): Promise<LayerContent> {
  const bytes = readFileSync(path);
  if (!startsWith(bytes, /^PMTiles/) || bytes[7] !== 3)
    throw new UserError('it is not a PMTiles file of version 3');
  const slice = (offset: number, length: number) => bytes.subarray(offset, offset + length);
  const source = {
    getKey: () => path,
    getBytes: (offset: number, length: number) =>
      Promise.resolve({ data: new Uint8Array(slice(offset, length)).buffer }),
  };
  const archive = new PMTiles(source, undefined, (packed) =>
    Promise.resolve(new Uint8Array(inflated(new Uint8Array(packed))).buffer),
  );
  const header = await archive.getHeader();
  if (Math.max(header.internalCompression, header.tileCompression) > Number(Compression.Gzip))
    throw new UserError('it is compressed with Brotli or Zstandard. Save it with gzip');
  if (header.numAddressedTiles > CHART_LIMITS.tiles) throw tooManyTiles();
  if (header.tileDataOffset + (header.tileDataLength ?? 0) > bytes.length)
    throw new UserError('it is cut short');
  const pack = new TilePack(stem);
  let done = 0;
  const walk = async (offset: number, length: number, depth: number): Promise<void> => {
    if (depth > MAX_DIRECTORY_DEPTH) throw new UserError('its directory is damaged');
    for (const entry of await archive.cache.getDirectory(source, offset, length, header)) {
      if (entry.runLength === 0)
        await walk(header.leafDirectoryOffset + entry.offset, entry.length, depth + 1);
      for (let i = 0; i < entry.runLength; i++, progress(++done / header.numAddressedTiles))
        pack.add(
          ...tileIdToZxy(entry.tileId + i),
          inflated(slice(header.tileDataOffset + entry.offset, entry.length)),
        );
    }
  };
  await walk(header.rootDirectoryOffset, header.rootDirectoryLength, 0);
  return pack.finish(header.tileType === TileType.Mvt);
}
