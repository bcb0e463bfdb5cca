import { gpx, kml } from '@tmcw/togeojson';
import { DOMParser } from '@xmldom/xmldom';
import { unzipSync } from 'fflate';
import { CHART_LIMITS, type Bounds, type ChartFeature } from '@shared/contract/charts';
import { messageOf, UserError } from '@shared/errors';
import { round } from '@shared/maths/scalar';
import { isPlace } from '@shared/navigation/geodesy';
import { decodePasted, decodeText } from '@shared/text';
import { projectionOf } from './projections';
import { readWaypoints } from './waypoints';

const MAX_NESTING = 16;
const MAX_UNZIPPED = 32e6;
const LONGEST_NAME = 80;

type Json = Record<string, unknown> | null | undefined;

function parseXml(bytes: Uint8Array) {
  const refuse = (level: string, message: string) => {
    if (level === 'fatalError') throw new Error(message);
  };
  try {
    return new DOMParser({ onError: refuse }).parseFromString(decodeText(bytes).trimStart(), 'text/xml');
  } catch (error) {
    throw new UserError(`it is not sound XML (${messageOf(error).replace(/\s+/g, ' ').slice(0, 160)})`);
  }
}

function unzipKml(bytes: Uint8Array): Uint8Array {
  let found = 0;
  const [inner] = Object.values(
    unzipSync(bytes, {
      filter: ({ name, originalSize }) =>
        /\.kml$/i.test(name) && originalSize <= MAX_UNZIPPED && found++ === 0,
    }),
  );
  if (!inner) throw new UserError(`it holds no KML file of ${MAX_UNZIPPED / 1e6} MB or less`);
  return inner;
}

const READERS: Record<'gpx' | 'kml' | 'kmz' | 'geojson' | 'waypoints', (bytes: Uint8Array) => unknown> = {
  gpx: (bytes): unknown => gpx(parseXml(bytes)),
  kml: (bytes): unknown => kml(parseXml(bytes)),
  kmz: (bytes): unknown => kml(parseXml(unzipKml(bytes))),
  geojson: (bytes): unknown => JSON.parse(decodeText(bytes)),
  waypoints: (bytes) => ({
    type: 'FeatureCollection',
    features: readWaypoints(decodePasted(bytes)),
  }),
};

/** GeoJSON from before 2016 may name a projection, and QGIS still writes it so. */
function toDegrees(document: Json): (pair: number[]) => number[] {
  const name = ((document?.crs as Json)?.properties as Json)?.name;
  if (typeof name !== 'string' || /CRS84$/i.test(name)) return (pair) => pair;
  const code = /EPSG\D*(?:[\d.]+:)?(\d+)$/i.exec(name)?.[1];
  const projection = projectionOf(code === undefined ? undefined : Number(code));
  return (pair) => projection.forward(pair);
}

/** Points, lines and areas in degrees, with a name and a depth. Nothing else is kept: no style, icon or link. */
export function readFeatures(format: keyof typeof READERS, bytes: Uint8Array) {
  const document = READERS[format](bytes) as Json;
  const features = [] as ChartFeature[];
  const project = toDegrees(document);
  const bounds: Bounds = [180, 90, -180, -90];
  let points = 0;
  const list = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
  const point = (value: unknown) => {
    const pair = list(value).slice(0, 2) as number[];
    const [lon = NaN, lat = NaN] = pair.length === 2 && pair.every(Number.isFinite) ? project(pair) : [];
    if (!isPlace({ lat, lon }))
      throw new UserError(
        `${JSON.stringify(value ?? null).slice(0, 60)} is not a longitude and a latitude. Save it in WGS 84`,
      );
    if (++points > CHART_LIMITS.points)
      throw new UserError(`it has more than ${CHART_LIMITS.points} points. Cut it down to the site`);
    bounds.splice(
      0,
      4,
      Math.min(bounds[0], lon),
      Math.min(bounds[1], lat),
      Math.max(bounds[2], lon),
      Math.max(bounds[3], lat),
    );
    return [round(lon, 8), round(lat, 8)];
  };
  const line = (value: unknown) => list(value).map(point);
  const visit = (node: Json, properties: ChartFeature['properties'], nesting: number): void => {
    if (nesting > MAX_NESTING) throw new UserError(`it is nested more than ${MAX_NESTING} deep`);
    const { type, coordinates } = node ?? {};
    const add = (geometry: ChartFeature['geometry']) =>
      geometry.coordinates.length > 0 && features.push({ type: 'Feature', geometry, properties });
    if (type === 'Point') add({ type, coordinates: point(coordinates) });
    else if (type === 'LineString') add({ type, coordinates: line(coordinates) });
    else if (type === 'Polygon') add({ type, coordinates: list(coordinates).map(line) });
    else if (typeof type === 'string' && type.startsWith('Multi'))
      for (const part of list(coordinates))
        visit({ type: type.slice('Multi'.length), coordinates: part }, properties, nesting + 1);
    else if (type === 'Feature')
      visit(node!.geometry as Json, propertiesOf(node!.properties as Json), nesting + 1);
    else
      for (const child of list(node?.features ?? node?.geometries))
        visit(child as Json, properties, nesting + 1);
  };
  visit(document, {}, 0);
  if (points === 0) throw new UserError('it has no points, lines or areas');
  return { features, bounds, points };
}

function propertiesOf(given: Json): ChartFeature['properties'] {
  const name = given?.name ?? given?.Name ?? given?.title;
  const depth = given?.depth;
  return {
    ...((typeof name === 'string' || typeof name === 'number') && {
      name: String(name)
        .replace(/[\s\p{Cc}]+/gu, ' ')
        .trim()
        .slice(0, LONGEST_NAME),
    }),
    ...(typeof depth === 'number' && depth >= 0 && depth <= 11_000 && { depth: round(depth, 3) }),
  };
}
