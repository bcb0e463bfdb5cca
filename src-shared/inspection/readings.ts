import * as z from 'zod';
import { formatValue, thicknessUnit, type UnitSystem } from '../display/units';
import { placeSchema } from '../navigation/mission';
import { JOB_LIMITS, nameKey, oneLine } from './names';

export const THICKNESS = { name: 'Thickness', unit: 'mm' };

export const measurementSchema = z.object({
  name: oneLine(24).min(1),
  value: z.number().min(-1e12).max(1e12),
  unit: oneLine(12),
});
export type Measurement = z.output<typeof measurementSchema>;

/** Where the vehicle was. What had no reading is absent. */
export const whereaboutsSchema = z.object({
  /** Seconds from the start of the dive. */
  time: z.number().min(0).max(1e7),
  depth: z.number().optional(),
  /** Magnetic. */
  heading: z.number().optional(),
  place: placeSchema.optional(),
  /** The radius round `place` that holds the vehicle 95 times in 100. */
  placeError: z.number().optional(),
});
export type Whereabouts = z.output<typeof whereaboutsSchema>;

const share = z.number().min(0).max(1);

export const limitsSchema = z.object({
  /** The shares of nominal thickness from which a loss is a caution, and outside limits. */
  loss: z
    .object({ caution: share, alarm: share })
    .refine(({ caution, alarm }) => caution <= alarm, 'has its caution above its limit'),
  ranges: z
    .array(
      z
        .object({ name: oneLine(24).min(1), unit: oneLine(12), min: z.number(), max: z.number() })
        .refine(({ min, max }) => min <= max, 'has its lowest above its highest'),
    )
    .max(JOB_LIMITS.list),
});
export type Limits = z.output<typeof limitsSchema>;

export const isThickness = ({ name, unit }: Measurement): boolean =>
  name === THICKNESS.name && unit === THICKNESS.unit;

export const VERDICTS = {
  good: 'Within limits',
  caution: 'Caution',
  alarm: 'Outside limits',
  slip: 'Queried as a slip',
};
export interface Judgement {
  /** Absent where no limit applies. */
  verdict?: keyof typeof VERDICTS;
  /** The share of the nominal thickness that is gone. */
  loss?: number;
}

const VOLTS: Record<string, number> = { mv: 0.001, v: 1, vdc: 1 };
/** So that 10.8 mm of 12 is a loss of 10 %, and not a hair less. */
const SLACK = 1e-9;
/** No mill rolls steel this much over its nominal, so it is a slip of the finger or a second echo. */
const THICKEST = 1.25;
/** Steel in sea water is hundreds of millivolts from a silver reference, protected or not. */
const OPEN_WATER_VOLTS = 0.01;

/** A cathodic-protection probe that touches nothing prints about zero. With no unit, it is taken to print volts. */
export const touchesNothing = ({ name, unit, value }: Measurement): boolean =>
  /(?<![a-z])cp(?![a-z])|cathodic/i.test(name) &&
  Math.abs(/^mv/i.test(unit.trim()) ? value / 1000 : value) <= OPEN_WATER_VOLTS;

export function judge(
  measurement: Measurement,
  { loss: limits, ranges }: Limits,
  nominalMm?: number,
): Judgement {
  const { name, value, unit } = measurement;
  if (touchesNothing(measurement)) return { verdict: 'slip' };
  if (isThickness(measurement) && nominalMm) {
    if (value > THICKEST * nominalMm) return { verdict: 'slip' };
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
