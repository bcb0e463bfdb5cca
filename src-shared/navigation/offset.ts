import { TURN } from '../maths/scalar';

/** Metres towards true north and east. */
export type Offset = readonly [north: number, east: number];

export const along = (bearing: number, range: number): Offset => [
  range * Math.cos(bearing),
  range * Math.sin(bearing),
];
export const plus = (a: Offset, b: Offset, times = 1): Offset => [a[0] + times * b[0], a[1] + times * b[1]];
export const lengthOf = ([north, east]: Offset): number => Math.hypot(north, east);
export const bearingOf = ([north, east]: Offset): number => (Math.atan2(east, north) + TURN) % TURN;

/** From forward and starboard on this heading to north and east; with the heading negated, back again. */
export const turned = ([forward, starboard]: Offset, heading: number): Offset => [
  forward * Math.cos(heading) - starboard * Math.sin(heading),
  forward * Math.sin(heading) + starboard * Math.cos(heading),
];

export const atMost = (offset: Offset, length: number): Offset =>
  plus([0, 0], offset, Math.min(1, length / (lengthOf(offset) || 1)));
