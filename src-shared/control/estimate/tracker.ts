import { Kalman } from '../../maths/kalman';
import { wrapAngle } from '../../maths/scalar';
import type { Motion } from '../../vehicle/axes';
import type { TrackerTuning } from '../../vehicle/tuning';
import { Judge } from './judge';

export interface TrackerLimits {
  angular: boolean;
  /** A sample further than this from the prediction is not believed at first. */
  jump: number;
  /** The same, while it moves by less than this in a second. */
  resting?: number;
  /** A sample further than this is passed over once, and believed only if the next one follows it. */
  spike?: number;
  /** The least step that the sensor can report. */
  resolution?: number;
}

/** A sensor that repeats its value may only be holding it. After this long it has measured it again. */
const LONGEST_HOLD = 0.15;
/** An outlier that lasts this long is the new truth. */
const JUMP_CONFIRMED = 0.25;
const LONGEST_EXTRAPOLATION = 0.5;
const VALUE = [1, 0, 0];
const RATE = [0, 1, 0];

/** Value, rate and acceleration of one coordinate, from held and quantised samples. Angles come out unwrapped. */
export class Tracker {
  /** When the sensor last gave a number, believed or not. */
  heardAt = -Infinity;
  readonly judge: Judge;
  /** The last sample that was believed, unwrapped. The estimate is tuned for a quick rate, and is noisier. */
  latest = { value: NaN, time: -Infinity };

  private filter = new Kalman([0, 0, 0], [0, 0, 0]);
  private time = -Infinity;
  private lastSample = NaN;

  private spiked = { sample: NaN, time: -Infinity };

  constructor(
    public tuning: TrackerTuning,
    private readonly limits: TrackerLimits,
  ) {
    this.judge = new Judge(limits.resolution);
  }

  /** Returns the sample, unwrapped, when it is fresh and believed. */
  measure(sample: number, time: number): number | undefined {
    if (!Number.isFinite(sample)) return undefined;
    const gap = time - this.heardAt;
    this.heardAt = time;
    this.judge.hear([sample], time);
    if (sample === this.lastSample && time - this.latest.time < LONGEST_HOLD) return undefined;

    const predicted = this.at(time);
    const difference = sample - predicted.value;
    const innovation = this.limits.angular ? wrapAngle(difference) : difference;
    const value = predicted.value + innovation;
    // Motion is foreseen less well than rest, and after a jump the rate is not known at all.
    const { jump, resting = jump } = this.limits;
    const rests = Math.abs(predicted.rate) < resting && time - this.judge.jumpedAt > 1;
    const gate = (rests ? resting : jump) * (1 + 10 * gap) + Math.abs(predicted.rate) * LONGEST_HOLD;
    const isFresh = gap > LONGEST_EXTRAPOLATION;
    const verdict = this.judge.weigh([isFresh ? 0 : innovation / gate], time, JUMP_CONFIRMED);
    if (verdict === 'doubted') return undefined;
    if (isFresh || verdict === 'jumped') {
      this.restart(value, time);
    } else if (this.isSpike(sample, Math.abs(innovation) - Math.abs(predicted.rate) * gap, time)) {
      return undefined;
    } else {
      this.advance(time);
      this.filter.correct(VALUE, value - this.filter.state[0]!, this.tuning.noise ** 2);
    }

    this.lastSample = sample;
    this.latest = { value, time };

    return value;
  }

  /** With rates alone, the value is dead reckoned. */
  measureRate(rate: number, time: number): void {
    if (!Number.isFinite(rate)) return;
    if (time - this.time > 2 * LONGEST_EXTRAPOLATION) this.restart(this.at(time).value, time);
    this.advance(time);
    this.filter.correct(RATE, rate - this.filter.state[1]!, this.tuning.rateNoise ** 2);
  }

  at(time: number): Motion {
    const { state } = this.filter;
    const dt = Math.min(Math.max(time - this.time, 0), LONGEST_EXTRAPOLATION);
    const acceleration = state[2]!;
    return {
      value: state[0]! + (state[1]! + (acceleration * dt) / 2) * dt,
      rate: state[1]! + acceleration * dt,
      acceleration,
    };
  }

  /** The next sample is taken as it comes: the datum has moved, not the vehicle. */
  forget(): void {
    this.heardAt = -Infinity;
    this.lastSample = NaN;
  }

  restart(value: number, time: number): void {
    this.filter = new Kalman([value, 0, 0], [this.tuning.noise ** 2, 0.1, 0.1]);
    this.time = time;
  }

  /** A sensor repeats a wild sample until it takes the next, so the repeats are passed over too. */
  private isSpike(sample: number, distance: number, time: number): boolean {
    const { spike = Infinity } = this.limits;
    if (time - this.spiked.time < 2 * LONGEST_HOLD)
      return sample === this.spiked.sample && time - this.spiked.time < LONGEST_HOLD;
    if (distance < spike) return false;
    this.spiked = { sample, time };
    return true;
  }

  private advance(time: number): void {
    const dt = time - this.time;
    if (dt <= 0) return;
    const { filter } = this;
    const { value, rate } = this.at(time);
    filter.state[0] = value;
    filter.state[1] = rate;
    this.time = time;
    filter.propagate([
      [1, dt, (dt * dt) / 2],
      [0, 1, dt],
    ]);
    const { jerk, stepVariance } = this.tuning;
    if (stepVariance) return stepVariance.forEach((variance, i) => filter.addNoise(i, i, variance));
    filter.addNoise(0, 0, (jerk * dt ** 5) / 20);
    filter.addNoise(0, 1, (jerk * dt ** 4) / 8);
    filter.addNoise(0, 2, (jerk * dt ** 3) / 6);
    filter.addNoise(1, 1, (jerk * dt ** 3) / 3);
    filter.addNoise(1, 2, (jerk * dt ** 2) / 2);
    filter.addNoise(2, 2, jerk * dt);
  }
}
