import proj4, { type Converter } from 'proj4';
import { UserError } from '@shared/errors';

const GRS80 = '+ellps=GRS80 +units=m';
/** WGS 84 itself, and the datums of North America, Europe and Australia that lie within 2 m of it. */
const DEGREES = [4326, 4269, 4258, 4283, 7844];
const NAMED: Record<number, string> = {
  3857: 'EPSG:3857',
  3395: '+proj=merc +datum=WGS84 +units=m',
  2154: `+proj=lcc +lat_0=46.5 +lon_0=3 +lat_1=49 +lat_2=44 +x_0=700000 +y_0=6600000 ${GRS80}`,
  2193: `+proj=tmerc +lon_0=173 +k=0.9996 +x_0=1600000 +y_0=10000000 ${GRS80}`,
  27700:
    '+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-100000 +ellps=airy +towgs84=446.448,-125.157,542.06,0.15,0.247,0.842,-20.489 +units=m',
};
/** The code of zone zero, the first and last zones, and whether they are southern. */
const UTM_SERIES = [
  [32600, 1, 60, false],
  [32700, 1, 60, true],
  [26900, 1, 23, false],
  [25800, 28, 37, false],
  [28300, 48, 58, true],
  [7800, 46, 59, true],
] as const;

/** From a chart's own coordinates to longitude and latitude. `code` is EPSG's. */
export function projectionOf(code: number | undefined): Converter {
  const utm = UTM_SERIES.find(([base, first, last]) => code! >= base + first && code! <= base + last);
  const definition = utm
    ? `+proj=utm +zone=${code! - utm[0]} ${utm[3] ? '+south ' : ''}${GRS80}`
    : DEGREES.includes(code!)
      ? 'EPSG:4326'
      : NAMED[code!];
  if (definition) return proj4(definition, 'EPSG:4326');
  throw new UserError(
    `its projection${code === undefined ? ' has no EPSG code' : `, EPSG:${code}, is not one that Leadline knows`}. Save it in WGS 84, UTM or Web Mercator`,
  );
}
