import type { Vector3 } from '../maths/rotation';
import { nmeaFields } from '../protocol/nmea';
import { customCommand, type Target } from '../protocol/requests';
import { isPlausibleVelocity, MAX_ALTITUDE, type Reading } from './report';

export const ROWE: Target = { framing: 'pro4', id: 0x0a };
/** Unconfirmed: the flags of the poll. Any device-specific reply is taken. */
export const ROWE_POLL = customCommand(ROWE, [], 1);
export const ROWE_INVALID = -99999;

/** One NMEA sentence from a Rowe DVL: `$PRTI01,time,sample,temperature,x,y,z,range,…*XOR`, in mm/s and mm. */
export function readRowe(line: string): Reading {
  const [name, ...fields] = nmeaFields(line) ?? [];
  if (name === undefined) return 'rejected';
  if (name !== 'PRTI01') return 'other';
  const wanted = fields.slice(3, 7);
  if (wanted.length < 4 || !wanted.every((field) => /^-?\d{1,7}$/.test(field))) return 'rejected';
  const [x, y, z, range] = wanted.map(Number) as [number, number, number, number];
  if ([x, y, z].includes(ROWE_INVALID) || range <= 0) return 'no lock';
  const velocity: Vector3 = [x / 1000, y / 1000, z / 1000];
  return isPlausibleVelocity(velocity) && range <= 1000 * MAX_ALTITUDE
    ? { velocity, altitude: range / 1000 }
    : 'rejected';
}
