import { isRemainder, type Channel } from '@shared/contract/channels';
import type { Quantity } from '@shared/display/units';

// The last bits of an estimate are noise, and noise cannot be compressed. Each step is a power of two, so that those
// bits become zeros, and is finer than the sensor or the thruster behind it.

const STEPS: Partial<Record<Quantity, number>> = {
  angle: 2 ** -14,
  angularRate: 2 ** -10,
  length: 2 ** -11,
  speed: 2 ** -10,
  force: 2 ** -5,
  torque: 2 ** -9,
  time: 2 ** -4,
  shortTime: 2 ** -14,
};
/** Readings and targets that change seldom, and so cost little, are kept as they are. */
const EXACT = /^(time|heading|tilt|declination)$|Target$|\.setpoint$/;
/** In seconds: 2¹⁶ nanoseconds. */
const TIME_STEP = 65_536e-9;

export const loggedTime = (time: number): number => Math.round(time / TIME_STEP) * TIME_STEP;

/** Returns a function that rounds a row, in place, to what the log keeps. */
export function rounderFor(channels: readonly Channel[]): (row: Float64Array) => Float64Array {
  const steps = channels.map(({ name, quantity }) =>
    EXACT.test(name)
      ? 0
      : isRemainder(name)
        ? 2 ** -27
        : name === 'turns'
          ? 2 ** -10
          : (STEPS[quantity] ?? 0),
  );
  return (row) => {
    steps.forEach((step, i) => step > 0 && (row[i] = Math.round(row[i]! / step) * step + 0));
    return row;
  };
}
