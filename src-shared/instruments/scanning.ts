import { radians, degrees, round, wrapAngle } from '../maths/scalar';

/** A scanning head knows only times. Its ranges are given at this speed of sound, and corrected when they are placed. */
export const NOMINAL_SOUND_SPEED = 1500;

/** From a head's own units, `turn` of which make a circle, to degrees from −180 to 180. */
export const bearingFrom = (angle: number, turn: number): number =>
  round(degrees(wrapAngle(radians((360 * angle) / turn))), 3);

/** Of a head's own units, `turn` of which make a circle. */
export const unitsFrom = (bearingDeg: number, turn: number): number =>
  ((Math.round((bearingDeg * turn) / 360) % turn) + turn) % turn;
