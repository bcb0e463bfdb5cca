import { makeProjection, makeTransforms } from 'ol/proj/utm.js';
import type { Place } from './geodesy';

export interface Zone {
  zone: number;
  north: boolean;
}

const transformsOf = ({ zone, north }: Zone) =>
  makeTransforms(makeProjection(`EPSG:${(north ? 32600 : 32700) + zone}`)!)!;

export const zoneOf = ({ lat, lon }: Place): Zone => ({
  zone: (Math.floor((lon + 180) / 6) % 60) + 1,
  north: lat >= 0,
});

export function toUtm({ lat, lon }: Place, zone: Zone): { easting: number; northing: number } {
  const [easting, northing] = transformsOf(zone).forward([lon, lat]);
  return { easting: easting!, northing: northing! };
}

export function fromUtm(easting: number, northing: number, zone: Zone): Place {
  const [lon, lat] = transformsOf(zone).inverse([easting, northing]);
  return { lat: lat!, lon: lon! };
}
