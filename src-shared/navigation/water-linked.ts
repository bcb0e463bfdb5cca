import * as z from 'zod';
import type { Vector3 } from '../maths/rotation';
import { isPlausibleVelocity, MAX_ALTITUDE, type Reading } from './report';

export const WATER_LINKED_PORT = 16171;

const HOT_BIT = 1;

const envelope = z.object({ type: z.string().optional() });
const velocityReport = z.object({
  vx: z.number(),
  vy: z.number(),
  vz: z.number(),
  fom: z.number().min(0),
  altitude: z.number(),
  velocity_valid: z.boolean(),
  status: z.int().catch(0),
});

/** One line of a Water Linked DVL's JSON stream, and where it says so, whether it is about to shut down for heat. */
export function readWaterLinkedLine(line: string): { reading: Reading; hot?: boolean } {
  // Another device on the port may send thousands of lines at once, and a failed parse is slow.
  if (!line.trimEnd().endsWith('}')) return { reading: 'rejected' };
  let message: unknown;
  try {
    message = JSON.parse(line);
  } catch {
    return { reading: 'rejected' };
  }
  // Old firmware sends only velocity reports, without a type.
  if ((envelope.safeParse(message).data?.type ?? 'velocity') !== 'velocity') return { reading: 'other' };
  const report = velocityReport.safeParse(message).data;
  return report
    ? { reading: readingOf(report), hot: (report.status & HOT_BIT) !== 0 }
    : { reading: 'rejected' };
}

export const readWaterLinked = (line: string): Reading => readWaterLinkedLine(line).reading;

function readingOf({ vx, vy, vz, fom, altitude, velocity_valid }: z.output<typeof velocityReport>): Reading {
  if (!velocity_valid) return 'no lock';
  const velocity: Vector3 = [vx, vy, vz];
  if (!isPlausibleVelocity(velocity)) return 'rejected';
  return {
    velocity,
    velocityDeviation: fom,
    altitude: altitude > 0 && altitude <= MAX_ALTITUDE ? altitude : undefined,
  };
}
