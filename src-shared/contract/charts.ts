import * as z from 'zod';
import { UserError } from '../errors';
import { missionSchema, placeSchema } from '../navigation/mission';

export const CHARTS_VERSION = 1;
export const CHART_LIMITS = {
  layers: 40,
  missions: 100,
  points: 100_000,
  tiles: 100_000,
  rasterPixels: 100e6,
  drawingPixels: 40e6,
};

/** By the ending of a file's name: what it is, and its greatest size in megabytes. */
export const CHART_FILES = {
  tif: ['geotiff', 500],
  tiff: ['geotiff', 500],
  mbtiles: ['mbtiles', 500],
  pmtiles: ['pmtiles', 500],
  gpx: ['gpx', 16],
  kml: ['kml', 16],
  kmz: ['kmz', 16],
  geojson: ['geojson', 16],
  json: ['geojson', 16],
  csv: ['waypoints', 2],
  tsv: ['waypoints', 2],
  txt: ['waypoints', 2],
  png: ['drawing', 32],
  jpg: ['drawing', 32],
  jpeg: ['drawing', 32],
} as const;
export type ChartFormat = (typeof CHART_FILES)[keyof typeof CHART_FILES][0];

/** Throws a `UserError` for a file that need not be read to be refused. */
export function chartFormatOf(name: string, bytes: number): ChartFormat {
  const ending = name.toLowerCase().split('.').at(-1)!;
  if (!Object.hasOwn(CHART_FILES, ending))
    throw new UserError(
      `${name} is not a chart that Leadline reads. It reads GeoTIFF, MBTiles, PMTiles, GPX, KML, GeoJSON, CSV, PNG and JPEG.`,
    );
  const [format, megabytes] = CHART_FILES[ending as keyof typeof CHART_FILES];
  if (bytes === 0) throw new UserError(`${name} is empty.`);
  if (bytes > megabytes * 1e6)
    throw new UserError(`${name} is larger than ${megabytes} MB. Cut it down to the site.`);
  return format;
}

/** West, south, east and north, in degrees. */
const bounds = z.tuple([z.number(), z.number(), z.number(), z.number()]);
export type Bounds = z.output<typeof bounds>;

/** A pixel of a drawing, and where it is. */
const tie = placeSchema.extend({ x: z.number(), y: z.number() });
export const tiesSchema = z.tuple([tie, tie]);
export type Ties = z.output<typeof tiesSchema>;

const content = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('features'), bounds, points: z.int() }),
  z.object({
    kind: z.literal('tiles'),
    bounds,
    zooms: z.tuple([z.int(), z.int()]),
    vector: z.boolean(),
    tiles: z.int(),
  }),
  z.object({ kind: z.literal('drawing'), ties: tiesSchema.optional() }),
]);
export type LayerContent = z.output<typeof content>;

const layer = z
  .object({ id: z.string().regex(/^[\da-f]{8}$/), name: z.string(), shown: z.boolean() })
  .and(content);
export type ChartLayer = z.output<typeof layer>;

export const chartsSchema = z.object({
  version: z.literal(CHARTS_VERSION),
  layers: z.array(layer).max(CHART_LIMITS.layers),
  missions: z.array(missionSchema).max(CHART_LIMITS.missions),
});
export type Charts = z.output<typeof chartsSchema>;

/** What each layer's files end in. Tiles lie end to end, and the index has each one's start and length by `z/x/y`. */
export const LAYER_FILES = {
  features: 'geojson',
  tiles: 'tiles',
  index: 'index',
  drawing: 'picture',
} as const;
export type TileIndex = Record<string, [start: number, length: number]>;

export interface ChartFeature {
  type: 'Feature';
  geometry:
    | { type: 'Point'; coordinates: number[] }
    | { type: 'LineString'; coordinates: number[][] }
    | { type: 'Polygon'; coordinates: number[][][] };
  properties: { name?: string; depth?: number };
}
