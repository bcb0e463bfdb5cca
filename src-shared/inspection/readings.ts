import * as z from 'zod';
import { formatValue, thicknessUnit, type UnitSystem } from '../display/units';
import { round } from '../maths/scalar';
import type { Place } from '../navigation/geodesy';
import { placeSchema } from '../navigation/mission';
import { label, nameKey, oneLine, type Job } from './job';

export const THICKNESS = { name: 'Thickness', unit: 'mm' };

export const measurementSchema = z.object({
  name: oneLine(24).min(1),
  value: z.number().min(-1e12).max(1e12),
  unit: oneLine(12),
});
export type Measurement = z.output<typeof measurementSchema>;

/** Where the vehicle was. The heading is magnetic, and null stands for no reading. */
export const whereaboutsSchema = z.object({
  time: z.number().min(0).max(1e7),
  depth: z.number().nullable(),
  heading: z.number().nullable(),
  place: placeSchema.optional(),
  part: label.optional(),
});
export type Whereabouts = z.output<typeof whereaboutsSchema>;

export function whereaboutsOf(
  time: number,
  read: (channel: 'depth' | 'heading') => number,
  place?: Place,
  part?: string,
): Whereabouts {
  const known = (channel: 'depth' | 'heading') =>
    Number.isFinite(read(channel)) ? round(read(channel), 3) : null;
  return {
    time: round(time, 3),
    depth: known('depth'),
    heading: known('heading'),
    place,
    part: part || undefined,
  };
}

export const readingSchema = z.object({
  ...measurementSchema.shape,
  ...whereaboutsSchema.shape,
  typed: z.boolean().optional(),
  omitted: z.boolean().optional(),
});
export type Reading = z.output<typeof readingSchema>;

export const isThickness = ({ name, unit }: Measurement): boolean =>
  name === THICKNESS.name && unit === THICKNESS.unit;

export const VERDICTS = { good: 'Within limits', caution: 'Caution', alarm: 'Outside limits' };
export interface Judgement {
  /** Absent where no limit applies. */
  verdict?: keyof typeof VERDICTS;
  /** The share of the nominal thickness that is gone. */
  loss?: number;
}

const VOLTS: Record<string, number> = { mv: 0.001, v: 1, vdc: 1 };
/** So that 10.8 mm of 12 is a loss of 10 %, and not a hair less. */
const SLACK = 1e-9;

export function judge(
  measurement: Measurement,
  { loss: limits, ranges }: Pick<Job, 'loss' | 'ranges'>,
  nominalMm?: number,
): Judgement {
  const { name, value, unit } = measurement;
  if (isThickness(measurement) && nominalMm) {
    const loss = 1 - value / nominalMm;
    const from = (limit: number) => loss >= limit - SLACK;
    return { loss, verdict: from(limits.alarm) ? 'alarm' : from(limits.caution) ? 'caution' : 'good' };
  }
  for (const range of ranges) {
    const own = nameKey(unit);
    const wanted = nameKey(range.unit);
    const converted = own === wanted ? value : (value * (VOLTS[own] ?? NaN)) / (VOLTS[wanted] ?? NaN);
    if (nameKey(range.name) === nameKey(name) && !Number.isNaN(converted))
      return { verdict: converted >= range.min - SLACK && converted <= range.max + SLACK ? 'good' : 'alarm' };
  }
  return {};
}

export const valueText = (measurement: Measurement, units: UnitSystem): string =>
  isThickness(measurement)
    ? formatValue(measurement.value, thicknessUnit(units))
    : `${String(measurement.value).replace('-', '−')} ${measurement.unit}`.trimEnd();

export const lossText = (loss: number): string =>
  loss < -0.0005 ? `${(-100 * loss).toFixed(1)} % over` : `${Math.abs(100 * loss).toFixed(1)} % lost`;

export const judgementText = ({ loss, verdict }: Judgement): string =>
  [loss !== undefined && lossText(loss), verdict && VERDICTS[verdict]].filter(Boolean).join(', ');
