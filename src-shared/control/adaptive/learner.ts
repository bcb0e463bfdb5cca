import { sum } from '../../maths/scalar';
import { EffortHistory } from './effort-history';
import { Hypothesis, integrate, type Forecast, type Prior } from './hypothesis';
import { PROFILES, type AxisProfile, type LearnedDof, type LearnedModel, type Sample } from './model';

const LAGS = [0.02, 0.06, 0.1, 0.15, 0.24];
const DELAYS = [0.005, 0.025, 0.05, 0.09];
/** Faster sensors add cost, not knowledge. */
const SHORTEST_INTERVAL = 0.032;
const LONGEST_GAP = 0.6;
/** No hypothesis falls further behind than this, so that any can return when the vehicle changes. */
const WORST_SCORE = -15;
const NEGLIGIBLE_WEIGHT = 0.02;

/** Learns one axis from the efforts sent and the samples that come back, whoever is steering. */
export class Learner {
  readonly profile: AxisProfile;
  /** Seconds of lively motion that it has learned from. */
  experience = 0;

  private readonly history = new EffortHistory();
  private readonly hypotheses: Hypothesis[];
  private readonly prior: Prior;
  private believed: { hypothesis: Hypothesis; weight: number }[] = [];
  private last = { value: NaN, time: -Infinity, movedAt: -Infinity };

  constructor(
    dof: LearnedDof,
    private readonly authority: number,
    private readonly stored?: LearnedModel,
  ) {
    this.profile = PROFILES[dof];
    const guess = this.profile.fullAcceleration / authority;
    const leastGain = guess / 100;
    // The payload may have changed since the model was stored, so it is only a better first guess.
    this.prior = stored
      ? { ...stored, gainSpread: stored.gain / 2, leastGain }
      : { gain: guess, gainSpread: guess, linearDrag: 0.4, quadraticDrag: 2, bias: 0, leastGain };
    const expected = stored ?? { lag: 0.12, delay: 0.03 };
    this.hypotheses = LAGS.flatMap((lag) =>
      DELAYS.map((delay) => {
        const score = -(((lag - expected.lag) / 0.07) ** 2 + ((delay - expected.delay) / 0.03) ** 2) / 2;
        return new Hypothesis(lag, delay, score, this.prior, this.profile);
      }),
    );
    this.weigh();
  }

  /** Whether its model says more than the first guess did. */
  get informed(): boolean {
    return this.stored !== undefined || this.experience > 1;
  }

  /** The effort that went to the thrusters, after limits and rounding. */
  command(effort: number, time: number): void {
    this.history.add(effort, time);
  }

  /** `free` is false when something other than water may be holding the vehicle. */
  sample(sample: Sample, free: boolean): void {
    const { value, time } = sample;
    const { last, history, hypotheses, profile } = this;
    const dt = time - last.time;
    if (dt < SHORTEST_INTERVAL) return;
    const movedAt = Math.abs(value - last.value) < profile.noise / 10 ? last.movedAt : time;
    this.last = { value, time, movedAt };
    if (dt > LONGEST_GAP)
      return hypotheses.forEach((hypothesis) => hypothesis.restart(value, 0, time, history.latest));

    // Pushing without moving is the seabed or a wall, and would teach it that the thrusters are weak.
    const blocked = time - movedAt > 0.5 && Math.abs(history.latest) > 0.25 * this.authority;
    const learn = free && !blocked;
    const liveliness = Math.min(1, (this.forecast(time).rate / profile.lively) ** 2);
    for (const hypothesis of hypotheses) hypothesis.observe(sample, history, liveliness, learn);
    if (learn) this.experience += liveliness * dt;
    this.weigh();
  }

  /** The next sample starts the motion afresh: the sensor or its datum jumped. */
  interrupt(): void {
    this.last.time = -Infinity;
  }

  /** The weighted mean of the hypotheses still believed. */
  forecast(now: number): Forecast {
    const mean: Forecast = {
      value: 0,
      rate: 0,
      thrust: 0,
      gain: 0,
      gainSpread: 0,
      linearDrag: 0,
      quadraticDrag: 0,
      bias: 0,
      lag: 0,
      delay: 0,
    };
    for (const { hypothesis, weight } of this.believed) {
      const one = hypothesis.forecast(now, this.history);
      mean.value += weight * one.value;
      mean.rate += weight * one.rate;
      mean.thrust += weight * one.thrust;
      mean.gain += weight * one.gain;
      mean.gainSpread += weight * one.gainSpread;
      mean.linearDrag += weight * one.linearDrag;
      mean.quadraticDrag += weight * one.quadraticDrag;
      mean.bias += weight * one.bias;
      mean.lag += weight * one.lag;
      mean.delay += weight * one.delay;
    }
    return mean;
  }

  /** The value that an earlier forecast leads to, given only the efforts sent since. */
  carryForward(forecast: Forecast, from: number, to: number): number {
    const motion = { ...forecast };
    this.history.replay(from, to, (effort, dt) => integrate(motion, 0, effort, dt));
    return motion.value;
  }

  model(): LearnedModel {
    const { gain, linearDrag, quadraticDrag, bias, lag, delay } = this.forecast(-Infinity);
    return { gain, linearDrag, quadraticDrag, bias, lag, delay };
  }

  /** Why the model cannot be a real vehicle's, if it cannot. */
  implausibility(): string | undefined {
    const { gain, gainSpread } = this.forecast(-Infinity);
    if (!(gain > 0)) return 'its estimate stopped being a number';
    if (gain + gainSpread < 3 * this.prior.leastGain)
      return 'the thrusters seem to have no effect, or the wrong one';
    return gain > 3000 * this.prior.leastGain ? 'the vehicle seems impossibly light' : undefined;
  }

  private weigh(): void {
    const best = Math.max(...this.hypotheses.map(({ score }) => score));
    for (const hypothesis of this.hypotheses)
      hypothesis.score = Math.max(hypothesis.score - best, WORST_SCORE);
    const believed = this.hypotheses.filter(({ score }) => Math.exp(score) > NEGLIGIBLE_WEIGHT);
    const total = sum(believed.map(({ score }) => Math.exp(score)));
    this.believed = believed.map((hypothesis) => ({
      hypothesis,
      weight: Math.exp(hypothesis.score) / total,
    }));
  }
}
