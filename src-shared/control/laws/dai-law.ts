import { Kalman } from '../../maths/kalman';
import { dot, GRAVITY } from '../../maths/scalar';
import type { State } from '../estimate/estimator';
import { EffortLimit } from './effort-limit';
import type { Law, LawInput } from './law';
import { cubic } from './trajectory';

const PARAMETERS = 15;
const REJOIN_TIME = 0.25;

/** The yaw equation's 15 columns. Several are equal or opposite, so only their sums can be learned. */
function regressor(state: State, rate: number, acceleration: number): number[] {
  const p = state.roll_rate.rate;
  const q = state.pitch_rate.rate;
  const u = state.surge.rate;
  const v = state.sway.rate;
  const w = state.heave.rate;
  const forward = GRAVITY * Math.sin(state.pitch.value);
  const sideways = GRAVITY * Math.cos(state.pitch.value) * Math.sin(state.roll.value);
  return [
    -p,
    p,
    -q,
    q,
    acceleration,
    acceleration,
    u,
    v,
    w,
    -forward - u,
    v - sideways,
    forward,
    sideways,
    -rate,
    -rate * Math.abs(rate),
  ];
}

/**
 * Deterministic artificial intelligence (Osler and Sands, 2022): learn θ in effort = Φ·θ by recursive least
 * squares, and command Φ(desired)·θ. It has no model of thruster lag.
 */
export class DaiLaw implements Law {
  readonly terms = { p: 0, i: 0, d: 0 };
  readonly estimates = { daiInertia: NaN, daiLinearDrag: NaN, daiQuadraticDrag: NaN };
  private readonly fit = new Kalman(Array<number>(PARAMETERS).fill(1), Array<number>(PARAMETERS).fill(100));

  private readonly limit = new EffortLimit();

  constructor(private readonly closedLoop: boolean) {}

  update(input: LawInput): number {
    const { now, trajectory, rateOnly, measured, state, applied } = input;
    const theta = this.fit.state;
    const seen = regressor(state, measured.rate, measured.acceleration);
    this.fit.correct(seen, applied - dot(seen, theta), 1);
    this.estimates.daiInertia = theta[4]! + theta[5]!;
    this.estimates.daiLinearDrag = -theta[13]!;
    this.estimates.daiQuadraticDrag = -theta[14]!;

    if (this.limit.complaint) return 0;
    const ahead = trajectory(now + REJOIN_TIME);
    const desired = rateOnly
      ? { rate: measured.rate, acceleration: (ahead.rate - measured.rate) / REJOIN_TIME }
      : this.closedLoop
        ? cubic(measured, ahead, REJOIN_TIME)(0)
        : trajectory(now);
    return this.limit.apply(dot(regressor(state, desired.rate, desired.acceleration), theta), input);
  }

  implausibility(): string | undefined {
    return this.estimates.daiInertia <= 0 ? 'it estimated an inertia of zero or less' : this.limit.complaint;
  }
}
