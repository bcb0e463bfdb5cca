import { clamp } from '@shared/maths/scalar';
import { atMost, bearingOf, lengthOf, plus, turned, type Offset } from '@shared/navigation/offset';
import type { PositionFilter } from '@shared/navigation/position-filter';

// From where the vehicle should be to a heading and a thrust. All are in the filter's metres, from true north.

/** The speed back to the line or the spot for each metre off it, and the most of that. */
const CLOSING = { gain: 0.5, most: 0.3 };
/** It comes up to a corner at the speed that would reach it in this many seconds, and no slower than this. */
const APPROACH = { seconds: 1.5, least: 0.12 };
/** An error in speed is mended over this many seconds. */
const SPEED_LAG = 1;
/** A flow slower than this has no direction worth turning to. */
const SLACK_WATER = 0.05;
/** Nearer to its spot than this, a vehicle goes astern and does not turn round. */
const ASTERN_WITHIN = 1.5;

export interface Leg {
  from: Offset;
  to: Offset;
  speed: number;
  /** It ends in a sharp turn or a stop. */
  slows: boolean;
}

/** Metres to go along the leg, and to starboard of it. */
export function progressOn({ from, to }: Leg, position: Offset): { left: number; across: number } {
  const [past, across] = turned(plus(position, to, -1), -bearingOf(plus(to, from, -1)));
  return { left: -past, across };
}

/** The velocity over the ground that follows a leg. */
export function alongLeg(leg: Leg, position: Offset): Offset {
  const { left, across } = progressOn(leg, position);
  const speed = leg.slows
    ? Math.min(leg.speed, Math.max(APPROACH.least, left / APPROACH.seconds))
    : leg.speed;
  const back = clamp(-CLOSING.gain * across, -CLOSING.most, CLOSING.most);
  return turned([speed, back], bearingOf(plus(leg.to, leg.from, -1)));
}

export const toSpot = (spot: Offset, position: Offset): Offset =>
  atMost(plus([0, 0], plus(spot, position, -1), CLOSING.gain / 2), CLOSING.most);

/** Where a vehicle that cannot sway must point, to make this velocity over the ground. On a spot that is into the current. */
export function headingFor(
  velocity: Offset,
  { current }: PositionFilter,
  heading: number,
  offSpot = Infinity,
): number | undefined {
  const flow = plus(velocity, current, -1);
  if (lengthOf(flow) < SLACK_WATER) return undefined;
  const usual = lengthOf(current) > 2 * SLACK_WATER ? bearingOf(current) + Math.PI : heading;
  return offSpot < ASTERN_WITHIN && turned(flow, -usual)[0] < 0 ? bearingOf(flow) + Math.PI : bearingOf(flow);
}

/** Surge and sway in newtons. `heading` is the vehicle's own, now. */
export function thrustFor(
  velocity: Offset,
  filter: PositionFilter,
  heading: number,
  sways: boolean,
  astern: boolean,
): Offset {
  const wanted = turned(plus(velocity, filter.current, -1), -heading);
  const flow = turned(filter.flow, -heading);
  const force = (axis: 0 | 1, speed: number) =>
    filter.balances[axis].thrustFor(speed, flow[axis], SPEED_LAG) / filter.thrustShare;
  if (sways) return [force(0, wanted[0]), force(1, wanted[1])];
  // It turns first, and drives as it comes round.
  const aligned = (wanted[0] / (lengthOf(wanted) || 1)) ** 2;
  return [force(0, astern || wanted[0] > 0 ? wanted[0] * aligned : 0), 0];
}
