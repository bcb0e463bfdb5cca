import { degrees, TURN } from '../../maths/scalar';
import { atRest, type Motion } from '../../vehicle/axes';
import type { TrajectorySettings, TrajectoryShape } from '../../vehicle/tuning';

export type Trajectory = (time: number) => Motion;

const SHORTEST = 0.15;

/** Osler and Sands' rule: 3°/s for a small turn, 33°/s beyond the first 5°. */
export function turnDuration(angle: number): number {
  const size = Math.abs(degrees(angle));
  return Math.max(SHORTEST, size < 5 ? size / 3 : 5 / 3 + 0.03 * (size - 5));
}

/** A cubic peaks at 1.5 times its mean speed, and at an acceleration of 6·distance/duration². */
export function moveDuration(distance: number, { speed, acceleration }: TrajectorySettings): number {
  const size = Math.abs(distance);
  return Math.max(SHORTEST, (1.5 * size) / speed, Math.sqrt((6 * size) / acceleration));
}

type Leg = Pick<Motion, 'value' | 'rate'>;

/** The cubic that leaves `from` at time 0 and meets `to`, in value and rate, after `duration`. */
export function cubic(from: Leg, to: Leg, duration: number): Trajectory {
  const meanRate = (to.value - from.value) / duration;
  const c2 = (3 * meanRate - 2 * from.rate - to.rate) / duration;
  const c3 = (from.rate + to.rate - 2 * meanRate) / duration ** 2;
  return (t) => ({
    value: from.value + t * (from.rate + t * (c2 + t * c3)),
    rate: from.rate + t * (2 * c2 + 3 * c3 * t),
    acceleration: 2 * c2 + 6 * c3 * t,
  });
}

/** One period of sinusoidal acceleration, plus a cubic that spends the starting rate. */
function sinusoid(from: Leg, target: number, duration: number): Trajectory {
  const coast = cubic(from, atRest(from.value), duration);
  const meanRate = (target - from.value) / duration;
  const frequency = TURN / duration;
  return (t) => {
    const base = coast(t);
    return {
      value: base.value + meanRate * (t - Math.sin(frequency * t) / frequency),
      rate: base.rate + meanRate * (1 - Math.cos(frequency * t)),
      acceleration: base.acceleration + meanRate * frequency * Math.sin(frequency * t),
    };
  };
}

export interface Move {
  from: Leg;
  target: number;
  start: number;
  duration: number;
}

/** Comes to rest at the target, and stays there. */
export function plan(shape: TrajectoryShape, { from, target, start, duration }: Move): Trajectory {
  const path = shape === 'cubic' ? cubic(from, atRest(target), duration) : sinusoid(from, target, duration);
  return (time) => (time - start >= duration ? atRest(target) : path(Math.max(0, time - start)));
}

/** Takes up `rate` through two equal lags. The distance that is lost on the way up is given back on the way down. */
export function glide(from: Motion, rate: number, lag: number, start: number): Trajectory {
  const a = from.rate - rate;
  const b = from.acceleration + a / lag;
  return (time) => {
    const t = Math.max(0, time - start);
    const fading = Math.exp(-t / lag);
    return {
      value: from.value + rate * t + lag * (a + b * lag - (a + b * (t + lag)) * fading),
      rate: rate + (a + b * t) * fading,
      acceleration: (b - (a + b * t) / lag) * fading,
    };
  };
}
