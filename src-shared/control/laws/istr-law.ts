import { Matrix, solve } from 'ml-matrix';
import { Kalman } from '../../maths/kalman';
import { dot } from '../../maths/scalar';
import { EffortLimit } from './effort-limit';
import type { Law, LawInput } from './law';

const MODEL_POLES = [-1.3205, 0.4966] as const;
/** The regulator holds a rate. This, in 1/s, turns the heading's error into one. */
const HEADING_GAIN = 2;

/** y[k] = −a1·y[k−1] − a2·y[k−2] + b0·u[k−1] + b1·u[k−2] */
export type DiscretePlant = readonly [a1: number, a2: number, b0: number, b1: number];

/**
 * Solves A·(q + r1) + B·(s0·q + s1) = q·Am, cancelling no zero, with t0 for unit steady gain. A plant that is really
 * of first order makes A and B share a factor; the slight ridge then picks the smallest of the many solutions.
 */
export function placePoles([a1, a2, b0, b1]: DiscretePlant): {
  r1: number;
  s0: number;
  s1: number;
  t0: number;
} {
  const size = Math.hypot(b0, b1);
  const c0 = b0 / size;
  const c1 = b1 / size;
  const sylvester = [
    [1, c0, 0],
    [a1, c1, c0],
    [a2, 0, c1],
  ];
  const equations = new Matrix([...sylvester, ...Matrix.eye(3, 3, 1e-3).to2DArray()]);
  const wanted = Matrix.columnVector([MODEL_POLES[0] - a1, MODEL_POLES[1] - a2, 0, 0, 0, 0]);
  const [r1, s0, s1] = solve(equations, wanted).to1DArray() as [number, number, number];
  return { r1, s0: s0 / size, s1: s1 / size, t0: (1 + MODEL_POLES[0] + MODEL_POLES[1]) / (b0 + b1) };
}

/** Åström and Wittenmark's indirect self-tuning regulator, on yaw rate: the paper's point of comparison. */
export class IstrLaw implements Law {
  readonly terms = { p: 0, i: 0, d: 0 };
  readonly estimates = { istrA1: NaN, istrA2: NaN, istrB0: NaN, istrB1: NaN };
  private readonly fit = new Kalman([0, 0, 0.01, 0.2], [100, 100, 1, 1]);
  private rates: [number, number] | undefined;
  private earlierEffort = 0;
  private readonly limit = new EffortLimit();

  update(input: LawInput): number {
    const { now, dt, trajectory, error, applied } = input;
    const { rate } = input.measured;
    const [lastRate, earlierRate] = this.rates ?? [rate, rate];
    const past = [-lastRate, -earlierRate, applied, this.earlierEffort];
    // Rates are small numbers in radians; this noise gives them the weight that they have in the paper's degrees.
    this.fit.correct(past, rate - dot(past, this.fit.state), 1e-5);
    this.rates = [rate, lastRate];
    this.earlierEffort = applied;

    const plant = [...this.fit.state] as unknown as DiscretePlant;
    Object.assign(this.estimates, { istrA1: plant[0], istrA2: plant[1], istrB0: plant[2], istrB1: plant[3] });
    if (this.implausibility()) return 0;
    const { r1, s0, s1, t0 } = placePoles(plant);
    // The placed poles trail their command by about three samples.
    const command = trajectory(now + 3 * dt).rate + HEADING_GAIN * error;
    return this.limit.apply(t0 * command - s0 * rate - s1 * lastRate - r1 * applied, input);
  }

  implausibility(): string | undefined {
    const { istrB0, istrB1 } = this.estimates;
    return istrB0 + istrB1 <= 1e-9
      ? 'it estimated that thrust turns the vehicle the wrong way'
      : this.limit.complaint;
  }
}
