import { ForceBalance } from '../control/estimate/force-balance';
import { Kalman } from '../maths/kalman';
import { clamp, radians } from '../maths/scalar';
import { lengthOf, plus, turned, type Offset } from './offset';

/** Each pair is north and east. `FLOW` is the velocity through the water, and `WANDER` the slow part of a fix's error. */
const POSITION = 0;
const FLOW = 2;
const CURRENT = 4;
const WANDER = 6;
/** Errors in the thrust as a share, in the compass, and in the DVL's speed as a share. */
const THRUST = 8;
const COMPASS = 9;
const SCALE = 10;
const SIZE = 11;

/** Each error's deviation, and the seconds over which it is forgotten. */
const ERRORS = {
  [THRUST]: { deviation: 0.3, memory: 100 },
  [COMPASS]: { deviation: radians(1.2), memory: 300 },
  [SCALE]: { deviation: 0.006, memory: 3000 },
};
const UNKNOWN = { flow: 0.2, current: 0.15 };
/** What each gains in deviation in one second, by causes that the model leaves out. */
const UNMODELLED = { position: 0.002, flow: 0.02, flowPerThrust: 0.15, current: 0.002, blindFlow: 0.3 };
/** χ² with two degrees of freedom, which a sound fix passes but once in 3,000. */
const GATE = 16;
/** Fixes that keep to one side, or seem to wander, by this many deviations mean that something else moves the vehicle. */
const SURPRISE = { gain: 0.15, limit: 1, wander: 1.3, current: 0.04 };
const SCATTER = { first: 1, least: 0.15, gain: 0.05 };

export interface PositionFix {
  at: Offset;
  /** Of the slow part of its error, on each axis, and the seconds that this part lasts. */
  deviation: number;
  memory: number;
}

/**
 * Where the vehicle is, from its thrust and compass, a DVL and fixes. It is an extended Kalman filter that also learns
 * the current, and it knows that a fix's error lasts, so that many fixes do not make it surer than it should be.
 */
export class PositionFilter {
  readonly balances: readonly [surge: ForceBalance, sway: ForceBalance];
  private readonly kalman = new Kalman(Array<number>(SIZE).fill(0), Array<number>(SIZE).fill(0));
  private readonly rows = Array.from({ length: SIZE }, () => new Float64Array(SIZE));
  private wander = { deviation: 0, memory: 1 };
  /** The quick part of a fix's error, as a share of the slow part. No source says it, so it is measured. */
  private scatter = SCATTER.first;
  private lastMiss: Offset | undefined;
  private surprise: Offset = [0, 0];

  constructor(fullAhead: number) {
    this.balances = [new ForceBalance(fullAhead, 'surge'), new ForceBalance(fullAhead, 'sway')];
    for (const [i, { deviation }] of Object.entries(ERRORS))
      this.kalman.setVariance(Number(i), deviation ** 2);
    this.forget(FLOW, UNKNOWN.flow);
    this.forget(CURRENT, UNKNOWN.current);
  }

  get position(): Offset {
    return this.pair(POSITION);
  }

  get flow(): Offset {
    return this.pair(FLOW);
  }

  get current(): Offset {
    return this.pair(CURRENT);
  }

  get compassError(): number {
    return this.kalman.state[COMPASS]!;
  }

  /** Real thrust over the thrust that was meant. */
  get thrustShare(): number {
    return clamp(1 + this.kalman.state[THRUST]!, 0.2, 3);
  }

  /** Of the circle that holds the truth 95 times in 100 (Harter's tables, as a cubic in the ellipse's shape). */
  get radius(): number {
    const north = this.kalman.variance(0);
    const east = this.kalman.variance(1);
    const skew = (this.kalman.varianceAlong(this.row({ 0: 1, 1: 1 })) - north - east) / 2;
    const mean = (north + east) / 2;
    const spread = Math.hypot((north - east) / 2, skew);
    const shape = Math.sqrt(Math.max(0, mean - spread) / (mean + spread || 1));
    return Math.sqrt(mean + spread) * (1.9608 + 0.0041 * shape + 0.1143 * shape ** 2 + 0.3716 * shape ** 3);
  }

  /** The vehicle is here, whatever was thought before. */
  place(at: Offset, deviation: number): void {
    this.kalman.state.set(at, POSITION);
    this.forget(POSITION, deviation);
    this.lastMiss = undefined;
    this.surprise = [0, 0];
  }

  /** The same, from a fix. If the last position was wrong, so may be the current that was learned from it. */
  restart(fix: PositionFix): void {
    this.place(fix.at, 100 * fix.deviation);
    this.kalman.state.set([0, 0], WANDER);
    this.forget(WANDER, fix.deviation);
    for (const i of [CURRENT, CURRENT + 1]) this.kalman.setVariance(i, UNKNOWN.current ** 2);
    this.measurePosition(fix);
  }

  /** `force` is surge and sway. Without a heading, it is not known which way that pushes. */
  predict(dt: number, heading: number | undefined, force: Offset): void {
    const { kalman, rows, balances } = this;
    const { state } = kalman;
    const facing = (heading ?? 0) + this.compassError;
    const before = this.flow;
    const flow = turned(before, -facing);
    const push = ([0, 1] as const).map((axis) =>
      heading === undefined ? 0 : (dt * force[axis]) / balances[axis].mass,
    );
    const kept = (axis: 0 | 1) => 1 / balances[axis].slowing(flow[axis], dt);
    const next = (axis: 0 | 1) => (flow[axis] + this.thrustShare * push[axis]!) * kept(axis);
    const after = turned([next(0), next(1)], facing);
    const slopes = [balances[0].persistence(flow[0], dt), balances[1].persistence(flow[1], dt)] as const;
    const response = ([forward, starboard]: Offset) =>
      turned([slopes[0] * forward, slopes[1] * starboard], facing);
    const byFlow = [response(turned([1, 0], -facing)), response(turned([0, 1], -facing))];
    const byThrust = response([push[0]!, push[1]!]);
    const byCompass = plus([-after[1], after[0]], response([flow[1], -flow[0]]));
    const noise =
      heading === undefined
        ? UNMODELLED.blindFlow
        : UNMODELLED.flow + (UNMODELLED.flowPerThrust * Math.hypot(...push)) / dt;

    rows.forEach((row, i) => (row.fill(0)[i] = 1));
    for (const i of [0, 1] as const) {
      rows[POSITION + i]![FLOW + i] = rows[POSITION + i]![CURRENT + i] = dt;
      rows[FLOW + i]!.set([byFlow[0]![i], byFlow[1]![i]], FLOW);
      rows[FLOW + i]!.set([byThrust[i], byCompass[i]], THRUST);
      state[POSITION + i]! += dt * (before[i] + state[CURRENT + i]!);
      state[FLOW + i] = after[i];
    }
    const fading = Object.entries({ ...ERRORS, [WANDER]: this.wander, [WANDER + 1]: this.wander }).map(
      ([i, { deviation, memory }]) => ({ i: Number(i), deviation, left: Math.exp(-dt / memory) }),
    );
    for (const { i, left } of fading) state[i]! *= rows[i]![i] = left;
    kalman.propagate(rows);
    for (const { i, deviation, left } of fading) kalman.addNoise(i, i, deviation ** 2 * (1 - left ** 2));
    this.loosen(POSITION, UNMODELLED.position ** 2 * dt);
    this.loosen(FLOW, noise ** 2 * dt);
    this.loosen(CURRENT, UNMODELLED.current ** 2 * dt);
  }

  /** Over the ground, forward and to starboard. */
  measureVelocity(velocity: Offset, heading: number, deviation: number): void {
    for (const axis of [0, 1] as const) {
      const facing = heading + this.compassError;
      const [north, east] = turned(axis === 0 ? [1, 0] : [0, 1], facing);
      const expected = turned(plus(this.flow, this.current), -facing);
      const miss = velocity[axis] - (1 + this.kalman.state[SCALE]!) * expected[axis];
      const h = this.row({
        ...{ [FLOW]: north, [FLOW + 1]: east, [CURRENT]: north, [CURRENT + 1]: east },
        ...{ [COMPASS]: axis === 0 ? expected[1] : -expected[0], [SCALE]: expected[axis] },
      });
      // A DVL is far surer than the model, so a bump or a pull on the tether must not be blamed on the compass.
      const excess = miss ** 2 / 4 - this.kalman.varianceAlong(h) - deviation ** 2;
      if (excess > 0) this.loosen(FLOW, excess);
      this.kalman.correct(h, miss, deviation ** 2);
    }
  }

  /** Returns how far off the fix was, in gates. One that is beyond the gate is not used. */
  measurePosition({ at, deviation, memory }: PositionFix): Offset {
    const { kalman } = this;
    this.wander = { deviation, memory };
    const missNow = () => plus(at, plus(this.position, this.pair(WANDER)), -1);
    const miss = missNow();
    const h = [0, 1].map((i) => this.row({ [POSITION + i]: 1, [WANDER + i]: 1 }));
    const noise = (this.scatter * deviation) ** 2;
    const [north, east] = h.map((row, i) => miss[i]! / Math.sqrt(kalman.varianceAlong(row) + noise)) as [
      number,
      number,
    ];
    const sound = north ** 2 + east ** 2 <= GATE;
    if (sound) {
      h.forEach((row, i) => kalman.correct(row, missNow()[i]!, noise));
      this.surprise = plus(this.surprise, plus([north, east], this.surprise, -1), SURPRISE.gain);
      if (
        lengthOf(this.surprise) > SURPRISE.limit ||
        lengthOf(this.pair(WANDER)) > SURPRISE.wander * deviation
      )
        this.loosen(CURRENT, SURPRISE.current ** 2);
    }
    this.learnScatter(plus(at, this.position, -1), deviation);
    return [north / Math.sqrt(GATE), east / Math.sqrt(GATE)];
  }

  /** From how much each fix differs from the last. It follows the median, which no wild fix moves far. */
  private learnScatter(miss: Offset, deviation: number): void {
    const step = this.lastMiss && lengthOf(plus(miss, this.lastMiss, -1));
    this.lastMiss = miss;
    // The median distance between two points with a deviation of one on each axis.
    const larger = step !== undefined && step > 1.665 * this.scatter * deviation;
    if (step !== undefined)
      this.scatter = Math.max(SCATTER.least, this.scatter * Math.exp(larger ? SCATTER.gain : -SCATTER.gain));
  }

  private pair(at: number): Offset {
    return [this.kalman.state[at]!, this.kalman.state[at + 1]!];
  }

  private row(entries: Record<number, number>): Float64Array {
    return Object.assign(new Float64Array(SIZE), entries);
  }

  private forget(at: number, deviation: number): void {
    for (const i of [at, at + 1]) this.kalman.setVariance(i, deviation ** 2);
  }

  private loosen(at: number, variance: number): void {
    for (const i of [at, at + 1]) this.kalman.addNoise(i, i, variance);
  }
}
