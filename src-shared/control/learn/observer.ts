import { Kalman } from '../../maths/kalman';
import { clamp } from '../../maths/scalar';
import type { Sample } from '../estimate/estimator';
import { BIAS, Body, CELL, RATE, SLIP, STATES, VALUE, WAVE, WAVE_RATE, type AxisModel } from './axis-model';
import { PROFILES } from './model';

/** A sample this many standard deviations out is believed only if the one before was too, and by a like amount. */
const WILD = 4;
const LIKE = 4;
/** Innovations whose running mean is further out than this mean that something has changed. */
const DRIFT = 0.9;
/** In radians or metres. Drift is counted in deviations, which reopening widens, so with no bound it feeds on itself. */
const MOST_EXCESS = 0.5;
const CELLS_A_COVARIANCE_STEP = 4;
/** The model's error in the net acceleration and in each thruster's force, as shares, when it is well fitted. */
const NET_ERROR = 0.05;
const THRUSTER_ERROR = 0.01;
/** Waves keep their phase for a few periods, and none is taken for smaller than this, in metres. */
const WAVE_DAMPING = 0.03;
const LEAST_WAVE = 0.03;

/** What the observer takes from outside. */
export interface Conditions {
  model: AxisModel;
  /** Standard deviation of a sample. */
  noise: number;
  /** The model's further error, as a share, while it is still being learned. */
  doubt: number;
  /** Standard deviations of the members' dead bands. */
  deadBandDoubts: number[];
  /** The share of the allowance for the model's errors that is used. */
  slack: number;
}

/** What one sample showed. */
export interface Innovation {
  size: number;
  variance: number;
}

/**
 * A Kalman filter over an axis's motion, its bias, the hull's slip and one train of waves. Its clock counts the cells
 * of the commands, so it runs the model's delay behind the samples.
 */
export class Observer {
  readonly filter = new Kalman(Array<number>(STATES).fill(0), []);
  readonly body: Body;
  /** The next cell of commands that it needs. */
  cell = 0;
  private behind = 0;
  private drift = 0;
  /** The last sample's surprise, if it was wild. */
  private wild = 0;
  private readonly transition = Array.from({ length: STATES }, () => new Float64Array(STATES));
  private readonly sensitivity = new Float64Array(STATES);

  /** `waveFrequency` is in rad/s, and zero for calm water. */
  constructor(
    public conditions: Conditions,
    readonly waveFrequency: number,
  ) {
    this.body = new Body(conditions.model.layout.members.length, this.filter.state);
    this.transition[VALUE]![VALUE] = this.transition[BIAS]![BIAS] = 1;
  }

  get waveHeight(): number {
    const { state } = this.body;
    return this.waveFrequency && Math.hypot(state[WAVE]!, state[WAVE_RATE]! / this.waveFrequency);
  }

  clone(conditions = this.conditions, waveFrequency = this.waveFrequency): Observer {
    const copy = new Observer(conditions, waveFrequency);
    copy.filter.copyFrom(this.filter);
    copy.body.copyFrom(this.body);
    copy.cell = this.cell;
    copy.behind = this.behind;
    return copy;
  }

  /** Keeps the state as a guess only. `share` scales how far the bias may be out. */
  loosen(share: number): void {
    const { filter, body, waveFrequency } = this;
    const { noise, lively, biasSpread } = PROFILES[this.conditions.model.layout.dof];
    const wave = waveFrequency && Math.max(this.waveHeight, 3 * LEAST_WAVE);
    if (!waveFrequency) body.state.fill(0, WAVE);
    const spreads = [5 * noise + wave, lively + Math.abs(body.state[RATE]!) / 3, share * biasSpread];
    spreads.push(Math.abs(body.speed) / 10 + Math.abs(body.state[SLIP]!) / 2, wave, wave * waveFrequency);
    spreads.forEach((spread, i) => filter.setVariance(i, spread ** 2));
    this.drift = 0;
  }

  /** Takes up the motion afresh from a reading, at rest. */
  restart(reading: number): void {
    const { state } = this.body;
    state[VALUE] = reading - state[WAVE]! - this.conditions.model.sensorError(this.body);
    state[RATE] = state[SLIP] = this.body.acceleration = 0;
    this.loosen(1);
  }

  /** Whether a sample was taken after the next cell. */
  isBehind({ time }: Sample): boolean {
    return (this.cell + 1) * CELL <= time - this.conditions.model.delay;
  }

  step(powers: ArrayLike<number>, offset: number): void {
    this.move(this.conditions.model, this.body, powers, offset);
    this.cell++;
    if (++this.behind >= CELLS_A_COVARIANCE_STEP) this.propagate();
  }

  /** One cell for any model and body, in this observer's waves. */
  move(model: AxisModel, body: Body, powers: ArrayLike<number>, offset: number): void {
    model.step(body, powers, offset, CELL);
    if (!this.waveFrequency) return;
    const { state } = body;
    state[WAVE]! += (state[WAVE_RATE]! * CELL) / 2;
    state[WAVE_RATE]! -= this.waveFrequency ** 2 * state[WAVE]! * CELL;
    state[WAVE]! += (state[WAVE_RATE]! * CELL) / 2;
  }

  /** The sample less what any model and body, at this observer's cell, expect of it. */
  surprise(model: AxisModel, body: Body, { value, time }: Sample): number {
    const { state } = body;
    const ahead = time - model.delay - this.cell * CELL;
    const moved = (state[RATE]! + state[WAVE_RATE]! + (body.acceleration * ahead) / 2) * ahead;
    return value - state[VALUE]! - state[WAVE]! - moved - model.sensorError(body);
  }

  /** Returns nothing for a wild sample, which is ignored, or once the estimate has stopped being a number. */
  observe(sample: Sample): Innovation | undefined {
    const { filter, body, sensitivity } = this;
    const { model, noise } = this.conditions;
    this.propagate();
    sensitivity[VALUE] = sensitivity[WAVE] = 1;
    sensitivity[RATE] = sensitivity[WAVE_RATE] = sample.time - model.delay - this.cell * CELL;
    const size = this.surprise(model, body, sample);
    const sampleVariance = noise ** 2 + (body.state[RATE]! * sample.timing) ** 2;
    const deviation = Math.sqrt(filter.varianceAlong(sensitivity) + sampleVariance);
    const foretold = Math.abs(size) < LIKE * Math.abs(this.wild);
    this.wild = Math.abs(size) > WILD * deviation ? size : 0;
    if (this.wild && !foretold) return undefined;

    this.drift += (size / deviation - this.drift) / 4;
    this.reopen(Math.min((Math.abs(this.drift) - DRIFT) * deviation, MOST_EXCESS));
    const variance = filter.correct(sensitivity, size, sampleVariance);
    return Number.isFinite(size / Math.sqrt(variance)) ? { size, variance } : undefined;
  }

  /** A pull on the tether or a new payload: let the next samples say how much. */
  private reopen(excess: number): void {
    if (excess <= 0) return;
    const { filter } = this;
    const { noticeTime, biasSpread } = PROFILES[this.conditions.model.layout.dof];
    const room = Math.max(0, (10 * biasSpread) ** 2 - filter.variance(BIAS));
    filter.addNoise(VALUE, VALUE, (excess / 2) ** 2);
    filter.addNoise(RATE, RATE, (excess / noticeTime) ** 2);
    filter.addNoise(BIAS, BIAS, clamp(((2 * excess) / noticeTime ** 2) ** 2, 0, room));
  }

  private propagate(): void {
    const dt = this.behind * CELL;
    if (dt === 0) return;
    this.behind = 0;
    const { filter, body, transition, waveFrequency } = this;
    const { model, doubt, deadBandDoubts, slack } = this.conditions;
    const { speed, state } = body;
    const damping = model.damping(body);
    const slipGain = model.slipGain(speed);
    const span = dt / (1 + (damping * dt) / 2);
    const turn = (-slipGain * speed * dt * span) / 2;
    const sin = Math.sin(waveFrequency * dt);
    transition[VALUE]![RATE] = transition[RATE]![BIAS] = span;
    transition[VALUE]![BIAS] = (dt * span) / 2;
    transition[VALUE]![SLIP] = (slipGain * dt * span) / 2;
    transition[RATE]![RATE] = 1 - damping * span + turn;
    transition[RATE]![SLIP] = slipGain * span;
    transition[SLIP]![RATE] = -speed * span;
    transition[SLIP]![BIAS] = (-speed * dt * span) / 2;
    transition[SLIP]![SLIP] = 1 / (1 + model.slipDamping(body) * dt) + turn;
    transition[WAVE]![WAVE] = transition[WAVE_RATE]![WAVE_RATE] = Math.cos(waveFrequency * dt);
    transition[WAVE]![WAVE_RATE] = waveFrequency && sin / waveFrequency;
    transition[WAVE_RATE]![WAVE] = -waveFrequency * sin;
    filter.propagate(transition);

    const { biasWander, noticeTime } = PROFILES[model.layout.dof];
    const net =
      Math.abs(model.fullAcceleration * model.push(body) + state[BIAS]!) + Math.abs(slipGain * state[SLIP]!);
    // In depth it is the other thrusters that disturb, by pitching the hull.
    const strain = model.layout.dof === 'yaw' ? model.strain(body) : body.thrusts.at(-1)!;
    const error =
      (NET_ERROR + doubt) * (net + (THRUSTER_ERROR / NET_ERROR) * model.fullAcceleration * strain);
    const edge = 0.7 * model.fullAcceleration * model.edgeError(body, deadBandDoubts);
    const allowance = slack ** 2 * (error ** 2 + edge ** 2);
    filter.addNoise(RATE, RATE, allowance * noticeTime * dt);
    filter.addNoise(BIAS, BIAS, (slack * biasWander + allowance / 4) * dt);
    filter.addNoise(SLIP, SLIP, (0.02 * speed * (0.2 + Math.abs(state[RATE]!))) ** 2 * dt);
    const wave = Math.max(this.waveHeight, LEAST_WAVE);
    filter.addNoise(WAVE_RATE, WAVE_RATE, 2 * WAVE_DAMPING * waveFrequency ** 3 * wave ** 2 * dt);
  }
}
