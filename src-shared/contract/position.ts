import { TURN } from '../maths/scalar';
import { isPlace, type Place } from '../navigation/geodesy';
import { headingText, type North } from './overlay';

/** A log's rows are 32-bit, which would round a place to half a metre. So each coordinate has a channel for what is lost. */
export const REMAINDER = 'Remainder';

type Read = (channel: string) => number;

/** The same from a live row and from a logged one. */
export const readCoordinate = (read: Read, channel: string): number =>
  Math.fround(read(channel)) + read(channel + REMAINDER);

export function readPlace(read: Read, of: 'vehicle' | 'boat' = 'vehicle'): Place | undefined {
  const [lat, lon] = (of === 'boat' ? ['boatLatitude', 'boatLongitude'] : ['latitude', 'longitude']).map(
    (channel) => readCoordinate(read, channel),
  );
  const place = { lat: lat!, lon: lon! };
  return isPlace(place) ? place : undefined;
}

export const onCompass = (angle: number): number => angle - TURN * Math.floor(angle / TURN);

/** The north that headings are shown from, and what is added to the compass for it. True north needs a declination. */
export const shownNorth = (chosen: North, declination: number): { north: North; correction: number } =>
  chosen === 'true' && Number.isFinite(declination)
    ? { north: 'true', correction: declination }
    : { north: 'magnetic', correction: 0 };

/** A true bearing, from the north that the user has chosen. */
export const bearingText = (bearing: number, chosen: North, declination: number): string =>
  chosen === 'magnetic' && Number.isFinite(declination)
    ? headingText(bearing - declination, 'magnetic')
    : headingText(bearing, 'true');
