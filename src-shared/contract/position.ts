import { headingText, type North } from '../display/texts';
import type { Whereabouts } from '../inspection/readings';
import { round, TURN } from '../maths/scalar';
import { isPlace, type Place } from '../navigation/geodesy';
import { remainderOf, type ChannelName, type Coordinate, type ReadChannel } from './channels';

/** The same from a live row and from a logged one. */
export const readCoordinate = (read: ReadChannel, channel: Coordinate): number =>
  Math.fround(read(channel)) + read(remainderOf(channel));

export function readPlace(read: ReadChannel, of: 'vehicle' | 'boat' = 'vehicle'): Place | undefined {
  const place = {
    lat: readCoordinate(read, of === 'boat' ? 'boatLatitude' : 'latitude'),
    lon: readCoordinate(read, of === 'boat' ? 'boatLongitude' : 'longitude'),
  };
  return isPlace(place) ? place : undefined;
}

export function whereaboutsOf(time: number, read: ReadChannel): Whereabouts {
  const known = (channel: ChannelName) =>
    Number.isFinite(read(channel)) ? round(read(channel), 3) : undefined;
  const place = readPlace(read);
  return {
    time: round(Math.max(0, time), 3),
    depth: known('depth'),
    heading: known('heading'),
    place,
    placeError: place && known('positionRadius'),
  };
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
