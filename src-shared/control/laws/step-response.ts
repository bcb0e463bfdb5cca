import { rms } from '../../maths/scalar';

/** One step, with time from its start and values from its starting value. */
export interface StepTrace {
  time: number[];
  trajectory: number[];
  measured: number[];
}

export interface StepMetrics {
  /** Null when the response never got there. */
  riseS: number | null;
  settleS: number | null;
  overshoot: number;
  /** Of trajectory minus measurement, over the whole step. */
  rms: number;
}

export const emptyTrace = (): StepTrace => ({ time: [], trajectory: [], measured: [] });

/** Rise is the time to come within `band` of the target, and settling the time after which it stays there. */
export function stepMetrics(
  { time, trajectory, measured }: StepTrace,
  size: number,
  band: number,
): StepMetrics {
  const beyond = measured.map((value) => (value - size) * Math.sign(size));
  return {
    riseS: time[beyond.findIndex((excess) => excess >= -band)] ?? null,
    settleS: time[beyond.findLastIndex((excess) => Math.abs(excess) > band) + 1] ?? null,
    overshoot: beyond.reduce((most, excess) => Math.max(most, excess), 0),
    rms: rms(measured.map((value, i) => trajectory[i]! - value)),
  };
}
