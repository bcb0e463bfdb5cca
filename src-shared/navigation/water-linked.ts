import * as z from 'zod';
import type { Vector3 } from '../maths/rotation';
import { isPlausibleVelocity, MAX_ALTITUDE, type Reading } from './report';

export const WATER_LINKED_PORT = 16171;

const envelope = z.object({ type: z.string().optional() });
const velocityReport = z.object({
  vx: z.number(),
  vy: z.number(),
  vz: z.number(),
  fom: z.number().min(0),
  altitude: z.number(),
  velocity_valid: z.boolean(),
});

/** One line of a Water Linked DVL's JSON stream. */
export function readWaterLinked(line: string): Reading {
  // Another device on the port may send thousands of lines at once, and a failed parse is slow.
  if (!line.trimEnd().endsWith('}')) return 'rejected';
  let message: unknown;
  try {
    message = JSON.parse(line);
  } catch {
    return 'rejected';
  }
  // Old firmware sends only velocity reports, without a type.
  if ((envelope.safeParse(message).data?.type ?? 'velocity') !== 'velocity') return 'other';
  const report = velocityReport.safeParse(message).data;
  if (!report) return 'rejected';
  if (!report.velocity_valid) return 'no lock';
  const velocity: Vector3 = [report.vx, report.vy, report.vz];
  if (!isPlausibleVelocity(velocity)) return 'rejected';
  return {
    velocity,
    velocityDeviation: report.fom,
    altitude: report.altitude > 0 && report.altitude <= MAX_ALTITUDE ? report.altitude : undefined,
  };
}
