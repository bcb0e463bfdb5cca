import * as z from 'zod';
import { isPlausibleVelocity, MAX_ALTITUDE } from '../navigation/report';
import { NO_LOCK, REJECTED, type Heard } from './kind';

const HOT_BIT = 1;
const TOO_HOT = 'It is too hot, and will soon shut down. Cool it in water, or switch it off.';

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

/** One line of a Water Linked DVL's JSON stream. */
export function hearWaterLinked(line: string): Heard[] {
  // Another device on the port may send thousands of lines at once, and a failed parse is slow.
  if (!line.trimEnd().endsWith('}')) return [REJECTED];
  let message: unknown;
  try {
    message = JSON.parse(line);
  } catch {
    return [REJECTED];
  }
  // Old firmware sends only velocity reports, without a type.
  if ((envelope.safeParse(message).data?.type ?? 'velocity') !== 'velocity') return [];
  const report = velocityReport.safeParse(message).data;
  if (!report) return [REJECTED];
  return [
    { type: 'condition', warning: report.status & HOT_BIT ? TOO_HOT : undefined },
    ...readingsOf(report),
  ];
}

function readingsOf({ vx, vy, vz, fom, altitude, velocity_valid }: z.output<typeof velocityReport>): Heard[] {
  if (!velocity_valid) return [NO_LOCK];
  if (!isPlausibleVelocity([vx, vy, vz])) return [REJECTED];
  return [
    { type: 'velocity', forwardMps: vx, starboardMps: vy, downMps: vz, deviationMps: fom },
    ...(altitude > 0 && altitude <= MAX_ALTITUDE ? [{ type: 'altitude', altitudeM: altitude } as const] : []),
  ];
}
