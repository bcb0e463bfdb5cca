import * as z from 'zod';
import { formatValue, unitOf } from '../display/units';
import { UserError } from '../errors';
import { sum, TURN, wrapAngle } from '../maths/scalar';
import { displaced, distanceBetween, offsetBetween, type Place } from './geodesy';
import { along, bearingOf, lengthOf, plus, turned, type Offset } from './offset';

export const MISSION_LIMITS = { points: 500, legs: 2000, reach: 2000, speed: [0.05, 1.5], turns: 3 } as const;

export const placeSchema = z.object({ lat: z.number().min(-90).max(90), lon: z.number().min(-180).max(180) });
const depth = z.number().min(0).max(11_000);
const speed = z.number().min(MISSION_LIMITS.speed[0]).max(MISSION_LIMITS.speed[1]);

export const missionSchema = z.object({
  name: z
    .string()
    .min(1)
    .max(80)
    .regex(/^[^\p{Cc}]*$/u, 'must be one line of text'),
  /** The points are its waypoints, the corners of a lawnmower's area, or an orbit's centre. */
  kind: z.enum(['waypoints', 'lawnmower', 'orbit']),
  /** A waypoint's own height and speed hold on the way to it. */
  points: z
    .array(placeSchema.extend({ height: depth.optional(), speed: speed.optional() }))
    .max(MISSION_LIMITS.points),
  /** Whether heights are below the surface or above the bottom. */
  keeps: z.enum(['depth', 'altitude']).default('depth'),
  height: depth,
  speed,
  spacing: z.number().min(0.3).max(200).default(2),
  radius: z.number().min(1).max(200).default(4),
  laps: z.int().min(1).max(10).default(1),
});
export type Mission = z.output<typeof missionSchema>;

export interface Waypoint extends Place {
  height: number;
  speed: number;
}

const ORBIT_SIDES = 36;

/** Lanes run along the area's longest side, from the end nearer to its first corner. */
function lanes(corners: readonly Place[], spacing: number): Place[] {
  const origin = corners[0]!;
  const outline = corners.map((corner) => offsetBetween(origin, corner));
  const sidesOf = (points: Offset[]) =>
    points.map((from, i) => [from, points[(i + 1) % points.length]!] as const);
  const [longest] = sidesOf(outline)
    .map(([from, to]) => plus(to, from, -1))
    .sort((a, b) => Math.round(10 * (lengthOf(b) - lengthOf(a))));
  const bearing = bearingOf(longest!);
  const flat = outline.map((point) => turned(point, -bearing));
  const [least, most] = [Math.min, Math.max].map((pick) => pick(...flat.map((point) => point[1]))) as [
    number,
    number,
  ];
  const count = Math.max(1, Math.ceil((most - least) / spacing - 1e-3));
  if (2 * count > MISSION_LIMITS.legs)
    throw new UserError(`That area takes more than ${MISSION_LIMITS.legs / 2} lanes. Space them wider.`);
  const places = Array.from(
    { length: count },
    (_, lane) => (least + most) / 2 + (lane - (count - 1) / 2) * spacing,
  );
  let last: Offset = [0, 0];
  return (-least > most ? places.reverse() : places).flatMap((across) => {
    const cuts = sidesOf(flat)
      .filter(([from, to]) => from[1] <= across !== to[1] <= across)
      .map(([from, to]) => from[0] + ((to[0] - from[0]) * (across - from[1])) / (to[1] - from[1]))
      .sort((a, b) => a - b);
    // A straight lane over a notch would cross what the pilot drew round, which may be a pier.
    if (cuts.length > 2)
      throw new UserError('The lanes would leave that area. Draw it without a notch, or as two missions.');
    if (cuts.length < 2) throw new UserError('That area has no width. Move a corner.');
    if (Math.abs(cuts[1]! - last[0]) < Math.abs(cuts[0]! - last[0])) cuts.reverse();
    last = [cuts[1]!, across];
    return cuts.map((ahead) => displaced(origin, turned([ahead, across], bearing)));
  });
}

/** Each lap goes back the way that the last came, so that the tether is not wound round the thing. */
function laps(centre: Place, { radius, laps: count }: Mission, from?: Place): Place[] {
  const start = from ? bearingOf(offsetBetween(centre, from)) : 0;
  return Array.from({ length: count * ORBIT_SIDES + 1 }, (_, i) => {
    const side = ORBIT_SIDES - Math.abs((i % (2 * ORBIT_SIDES)) - ORBIT_SIDES);
    return displaced(centre, along(start + (TURN * side) / ORBIT_SIDES, radius));
  });
}

/** The points to fly through. An orbit is joined where it is nearest to `from`. Throws a `UserError` if there are none. */
export function routeOf(mission: Mission, from?: Place): Waypoint[] {
  const { kind, points, height, speed } = mission;
  if (points.length < (kind === 'lawnmower' ? 3 : 1))
    throw new UserError(
      `Tap the chart to give it ${{ waypoints: 'a waypoint', lawnmower: 'at least three corners', orbit: 'a centre' }[kind]}.`,
    );
  if (points.some((point) => distanceBetween(points[0]!, point) > MISSION_LIMITS.reach))
    throw new UserError(
      `Its points must lie within ${MISSION_LIMITS.reach} m (${formatValue(MISSION_LIMITS.reach, unitOf('length', 'imperial'), 0)}) of the first.`,
    );
  const places =
    kind === 'waypoints'
      ? points
      : kind === 'orbit'
        ? laps(points[0]!, mission, from)
        : lanes(points, mission.spacing);
  return places.map((place: Partial<Waypoint> & Place) => ({
    ...place,
    height: place.height ?? height,
    speed: place.speed ?? speed,
  }));
}

/** Its length, its seconds in still water, and the most turns that it puts in the tether of a vehicle that faces its way. */
export function measureRoute(route: readonly Waypoint[]): { length: number; seconds: number; turns: number } {
  const legs = route.slice(1).map((to, i) => ({ offset: offsetBetween(route[i]!, to), speed: to.speed }));
  let wound = 0;
  let turns = 0;
  legs.slice(1).forEach(({ offset }, i) => {
    wound += unwinding(bearingOf(offset) - bearingOf(legs[i]!.offset), wound);
    turns = Math.max(turns, Math.abs(wound) / TURN);
  });
  return {
    length: sum(legs.map(({ offset }) => lengthOf(offset))),
    seconds: sum(legs.map(({ offset, speed }) => lengthOf(offset) / speed)),
    turns,
  };
}

const ABOUT_TURN = 2.4;

/** A turn the short way round, unless it is nearly an about turn and the other way takes twist out of the tether. */
export function unwinding(turn: number, wound: number): number {
  const short = wrapAngle(turn);
  return Math.abs(short) > ABOUT_TURN && short * wound > 0 ? short - TURN * Math.sign(short) : short;
}
