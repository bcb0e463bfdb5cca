import type { Heard } from '../instruments/kind';
import { isThickness, THICKNESS, touchesNothing, type Measurement } from './readings';

/** A reading is steady when at least so many, over at least so many seconds, agree. */
const LEAST = { count: 3, seconds: 1 };
/** A probe may print only every two seconds. */
const LONGEST_GAP = 2.5;
const THICKNESS_SPREAD_MM = 0.2;
const VALUE_SPREAD = 0.01;
const MOST_KEPT = 500;

export function measurementOf(heard: Heard): Measurement | undefined {
  if (heard.type === 'thickness') return { ...THICKNESS, value: Number(heard.thicknessMm.toFixed(2)) };
  return heard.type === 'value' ? { name: heard.name, value: heard.value, unit: heard.unit } : undefined;
}

/** One in the last place that was printed, and no more than one. */
const lastDigit = (value: number) => 10 ** -(String(value).split('.')[1]?.length ?? 0);

/** The recent readings of one gauge. Losing contact forgets them. */
export class Steadiness {
  private recent: (Measurement & { at: number })[] = [];

  hear(heard: Heard, at: number): void {
    const measurement = measurementOf(heard);
    const last = this.recent.at(-1);
    if (measurement && touchesNothing(measurement)) return void (this.recent = []);
    if (
      heard.type === 'noLock' ||
      (measurement && last && (at - last.at > LONGEST_GAP || last.unit !== measurement.unit))
    )
      this.recent = [];
    if (measurement && this.recent.push({ ...measurement, at }) > 2 * MOST_KEPT)
      this.recent = this.recent.slice(-MOST_KEPT);
  }

  /** The middle one of those that agree, or why there is none. */
  read(now: number): Measurement | 'none' | 'unsteady' {
    const last = this.recent.at(-1);
    if (!last || now - last.at > LONGEST_GAP) return 'none';
    const first = this.recent.findLastIndex(
      ({ at }, i) => last.at - at >= LEAST.seconds && this.recent.length - i >= LEAST.count,
    );
    if (first < 0 && this.recent.length < MOST_KEPT) return 'unsteady';
    const values = this.recent
      .slice(Math.max(0, first))
      .map(({ value }) => value)
      .sort((a, b) => a - b);
    const value = values[(values.length - 1) >> 1]!;
    const allowed = isThickness(last)
      ? THICKNESS_SPREAD_MM
      : Math.max(VALUE_SPREAD * Math.abs(value), Math.min(...values.map(lastDigit)));
    return values.at(-1)! - values[0]! <= allowed + 1e-9
      ? { name: last.name, unit: last.unit, value }
      : 'unsteady';
  }
}
