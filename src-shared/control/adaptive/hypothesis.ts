import { clamp, lagShare } from '../../maths/scalar';
import { Kalman } from '../kalman';
import type { EffortHistory } from './effort-history';
import type { AxisProfile, LearnedModel, Sample } from './model';

const [VALUE, RATE, BIAS, SLOPE, GAIN, LINEAR, QUADRATIC] = [0, 1, 2, 3, 4, 5, 6];
const SIZE = 7;
const MEASURES_VALUE = [1, 0, 0, 0, 0, 0, 0];
/** The bias is expected to keep its slope for about this long. */
const SLOPE_MEMORY = 4;

/** An innovation of more standard deviations than this means that something has changed. */
const SURPRISE = 3.5;
/** Seconds of lively motion after which old evidence about the lag has faded. */
const EVIDENCE_MEMORY = 30;

export interface Forecast extends LearnedModel {
  value: number;
  rate: number;
  /** The effort that the thrusters have reached. */
  thrust: number;
  gainSpread: number;
}

export type Prior = Pick<LearnedModel, 'gain' | 'linearDrag' | 'quadraticDrag' | 'bias'> & {
  gainSpread: number;
  leastGain: number;
};

/**
 * A Kalman filter over motion, bias, gain and drag, supposing one lag and one delay.
 *
 * Given those two, thrust is known exactly from the efforts sent, and the model is linear in gain and bias. Noisy
 * samples are never differentiated or used as regressors, so feedback cannot bias the estimates as it does those
 * of plain least squares. Its clock runs `delay` behind the samples: it is the time of the efforts that they show.
 */
export class Hypothesis {
  private readonly filter: Kalman;
  private readonly transition = Array.from({ length: 4 }, () => new Float64Array(SIZE));
  /** How each state moves the acceleration, apart from through the rate. */
  private readonly direct = Float64Array.of(0, 0, 1, 0, 0, 0, 0);
  private time = 0;
  private thrust = 0;

  constructor(
    readonly lag: number,
    readonly delay: number,
    /** Log-likelihood, up to a constant that all hypotheses share. */
    public score: number,
    private readonly prior: Prior,
    private readonly profile: AxisProfile,
  ) {
    const { gain, gainSpread, linearDrag, quadraticDrag, bias } = prior;
    this.filter = new Kalman(
      [0, 0, bias, 0, gain, linearDrag, quadraticDrag],
      [0, 0, 0, 0, gainSpread ** 2, 0.3, 3],
    );
  }

  /** Takes up the motion afresh, and keeps what is known of the vehicle. */
  restart(value: number, rate: number, time: number, effort: number): void {
    const { filter, profile } = this;
    filter.state.set([value, rate]);
    filter.state[SLOPE] = 0;
    [profile.noise, profile.lively, profile.biasSpread, 0].forEach((spread, i) =>
      filter.setVariance(i, spread ** 2),
    );
    this.time = time - this.delay;
    this.thrust = effort;
  }

  /** `liveliness`, 0 to 1, is how much the motion says about the vehicle. With `learn` off it says nothing. */
  observe({ value, time, timing }: Sample, history: EffortHistory, liveliness: number, learn: boolean): void {
    const { filter, profile } = this;
    const { state } = filter;
    const dt = time - this.delay - this.time;
    if (dt <= 0) return;
    if (!learn) for (const i of [GAIN, LINEAR, QUADRATIC]) filter.setVariance(i, filter.variance(i));
    this.advance(dt, history, learn);
    this.wander(dt, learn ? liveliness : 0);

    const innovation = value - state[VALUE]!;
    const expected = filter.correct(
      MEASURES_VALUE,
      innovation,
      profile.noise ** 2 + (state[RATE]! * timing) ** 2,
    );
    const surprise = innovation ** 2 / expected;
    if (surprise > SURPRISE ** 2) this.doubt(Math.min(surprise / SURPRISE ** 2, 10), learn);
    state[GAIN] = Math.max(state[GAIN]!, this.prior.leastGain);
    state[LINEAR] = clamp(state[LINEAR]!, 0, 10);
    state[QUADRATIC] = clamp(state[QUADRATIC]!, 0, 20);
    if (!learn) return;
    // Student's t with eight degrees of freedom, so that one wild sample cannot decide between hypotheses.
    const likelihood = -Math.log(expected / profile.noise ** 2) / 2 - 4.5 * Math.log(1 + surprise / 8);
    this.score += liveliness * (likelihood - (this.score * dt) / EVIDENCE_MEMORY);
  }

  /** The motion at the moment when an effort sent `now` starts to act. */
  forecast(now: number, history: EffortHistory): Forecast {
    const { state } = this.filter;
    const forecast: Forecast = {
      value: state[VALUE]!,
      rate: state[RATE]!,
      bias: state[BIAS]!,
      gain: state[GAIN]!,
      linearDrag: state[LINEAR]!,
      quadraticDrag: state[QUADRATIC]!,
      lag: this.lag,
      delay: this.delay,
      thrust: this.thrust,
      gainSpread: Math.sqrt(Math.max(0, this.filter.variance(GAIN))),
    };
    history.replay(this.time, Math.min(now, this.time + 1), (effort, dt) =>
      integrate(forecast, state[SLOPE]!, effort, dt),
    );
    return forecast;
  }

  /** Moves the state on, and with it the sensitivity of value and rate to every state. */
  private advance(span: number, history: EffortHistory, learn: boolean): void {
    const { filter, transition, direct } = this;
    const { state } = filter;
    const motion = this.forecast(this.time, history);
    transition.forEach((row, i) => (row.fill(0)[i] = 1));
    const [ofValue, ofRate] = transition as [Float64Array, Float64Array];
    let elapsed = 0;
    history.replay(this.time, this.time + span, (effort, dt) => {
      const { rate } = motion;
      const damping = motion.linearDrag + 2 * motion.quadraticDrag * Math.abs(rate);
      const meanThrust = integrate(motion, state[SLOPE]!, effort, dt);
      direct[SLOPE] = elapsed;
      direct[GAIN] = learn ? meanThrust : 0;
      direct[LINEAR] = learn ? -rate : 0;
      direct[QUADRATIC] = direct[LINEAR] * Math.abs(rate);
      for (let i = 0; i < SIZE; i++) {
        const ofAcceleration = (direct[i]! - damping * ofRate[i]!) / (1 + (damping * dt) / 2);
        ofValue[i]! += (ofRate[i]! + (ofAcceleration * dt) / 2) * dt;
        ofRate[i]! += ofAcceleration * dt;
      }
      elapsed += dt;
    });
    const fade = Math.exp(-span / SLOPE_MEMORY);
    transition[BIAS]![SLOPE] = span;
    transition[SLOPE]![SLOPE] = fade;
    filter.propagate(transition);
    state.set([motion.value, motion.rate, motion.bias, state[SLOPE]! * fade]);
    this.thrust = motion.thrust;
    this.time += span;
  }

  /** Gain and drag are forgotten only while the vehicle moves, so nothing winds up during a long hold. */
  private wander(dt: number, liveliness: number): void {
    const { filter, profile } = this;
    filter.addNoise(BIAS, BIAS, profile.biasWander * dt);
    filter.addNoise(SLOPE, SLOPE, profile.slopeWander * dt);
    this.loosen(GAIN, (0.03 * filter.state[GAIN]!) ** 2 * liveliness * dt, (0.2 * filter.state[GAIN]!) ** 2);
    this.loosen(LINEAR, 1e-3 * liveliness * dt, 0.3);
    this.loosen(QUADRATIC, 1e-2 * liveliness * dt, 3);
  }

  /** A snagged tether or a new payload: reopen both questions, and let the next samples say which it was. */
  private doubt(strength: number, learn: boolean): void {
    const { filter, profile } = this;
    this.loosen(BIAS, strength * (0.15 * profile.biasSpread) ** 2, (2 * profile.biasSpread) ** 2);
    if (learn)
      this.loosen(GAIN, strength * (0.1 * filter.state[GAIN]!) ** 2, (0.5 * filter.state[GAIN]!) ** 2);
  }

  private loosen(i: number, amount: number, ceiling: number): void {
    this.filter.addNoise(i, i, clamp(ceiling - this.filter.variance(i), 0, amount));
  }
}

/** Steps the model through `dt` of constant effort, and returns the mean thrust over it. */
export function integrate(
  motion: Omit<Forecast, 'gainSpread'>,
  biasSlope: number,
  effort: number,
  dt: number,
): number {
  const share = lagShare(dt, motion.lag);
  const meanThrust = effort + ((motion.thrust - effort) * motion.lag * share) / dt;
  const resistance = motion.linearDrag + motion.quadraticDrag * Math.abs(motion.rate);
  // Half implicit, so that heavy drag cannot make the step unstable.
  const acceleration =
    (motion.gain * meanThrust + motion.bias - resistance * motion.rate) / (1 + (resistance * dt) / 2);
  motion.value += (motion.rate + (acceleration * dt) / 2) * dt;
  motion.rate += acceleration * dt;
  motion.bias += biasSlope * dt;
  motion.thrust += (effort - motion.thrust) * share;
  return meanThrust;
}
