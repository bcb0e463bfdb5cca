import * as z from 'zod';
import { clamp, finiteOr, round } from '../maths/scalar';
import { accuracy, asBoat, known, positionOf, relativeOf } from './fields';
import { deviationOf, headingOf } from './gnss';
import { NO_LOCK, REJECTED, type Heard, type Parser, type VehicleNews } from './kind';
import { lineParser } from './lines';

// Water Linked's Underwater GPS. Each request and each answer is a line, as `requestHttp` has them.

export const UGPS_ROUTES = {
  master: '/api/v1/position/master',
  acoustic: '/api/v1/position/acoustic/filtered',
  global: '/api/v1/position/global',
  depth: '/api/v1/external/depth',
};
const { master, acoustic, global, depth } = UGPS_ROUTES;
const USUAL_WATER_C = 10;
const REFUSES_DEPTH =
  "It does not take the vehicle's depth, without which an A1 locator gives no position. Check its own settings page.";

export const UGPS_REQUESTS = new TextEncoder().encode(
  [master, acoustic, global].map((route) => `GET ${route}\n`).join(''),
);

export function ugpsDepth({ depthM, waterTempC }: VehicleNews): Uint8Array {
  const body = {
    depth: round(clamp(depthM, 0, 500), 3),
    temp: round(clamp(finiteOr(waterTempC, USUAL_WATER_C), -10, 60), 1),
  };
  return new TextEncoder().encode(`PUT ${depth} ${JSON.stringify(body)}\n`);
}

const optional = z.number().catch(NaN);
const acousticFix = z.object({
  position_valid: z.boolean(),
  x: z.number(),
  y: z.number(),
  z: optional,
  std: optional,
});
const globalFix = z.object({
  lat: z.number(),
  lon: z.number(),
  orientation: optional,
  fix_quality: optional,
  hdop: optional,
});

function parseJson(text: string): unknown {
  try {
    return text.trimEnd().endsWith('}') ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Most polls repeat the last fix, and a void one still has coordinates. The global position has no flag of its own,
 * so it counts only just after an acoustic fix that is valid and new.
 */
export function ugpsParser(): Parser {
  let last: string | undefined;
  /** What is known of the fix that the next global position stands for. A capture may hold only global ones. */
  let fresh: object | undefined = {};
  const hearAcoustic = ({ position_valid, x, y, z: down, std }: z.output<typeof acousticFix>): Heard[] => {
    const repeated = last === `${x} ${y}`;
    const more = { ...known('depthM', round(down, 3)), ...accuracy(round(std, 3)) };
    fresh = position_valid && !repeated ? more : undefined;
    last = position_valid ? `${x} ${y}` : (last ?? '');
    return position_valid ? (repeated ? [] : [relativeOf([x, y], 'bow', more)]) : [NO_LOCK];
  };
  const hearGlobal = (
    { lat, lon, orientation, fix_quality, hdop }: z.output<typeof globalFix>,
    ofBoat: boolean,
  ): Heard[] => {
    const placed = fix_quality !== 0 && !(lat === -1 && lon === -1);
    if (ofBoat)
      return [
        ...(placed
          ? [
              asBoat(
                positionOf({ lat, lon }, accuracy(fix_quality > 0 ? deviationOf(fix_quality, hdop) : NaN)),
              ),
            ]
          : []),
        ...(orientation >= 0 ? headingOf(String(round(orientation, 2)), 'true') : []),
      ];
    const more = fresh;
    if (last !== undefined) fresh = undefined;
    return more && placed ? [positionOf({ lat, lon }, more)] : [];
  };
  return lineParser((line) => {
    const [, route, status = '200', body = ''] = /^(?:(\/\S*) (\d{3}) ?)?(.*)$/s.exec(line)!;
    if (route === depth)
      return [{ type: 'condition', warning: status.startsWith('2') ? undefined : REFUSES_DEPTH }];
    if (status !== '200') {
      if (route === acoustic) fresh = undefined;
      return route === acoustic ? [status === '500' ? NO_LOCK : REJECTED] : [];
    }
    const message = parseJson(body);
    const near = acousticFix.safeParse(message).data;
    const far = globalFix.safeParse(message).data;
    return near ? hearAcoustic(near) : far ? hearGlobal(far, route === master) : [REJECTED];
  });
}
