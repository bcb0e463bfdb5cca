import type { ForceBalance } from '@shared/control/estimate/force-balance';
import { Judge } from '@shared/control/estimate/judge';
import type { Ahead } from '@shared/instruments/kind';
import { Kalman } from '@shared/maths/kalman';

/** Seconds without the wall's echo. A scanning head looks ahead only once in each sweep. */
const PATIENCE = 1.5;
/** What a scanning head saw in its last circle still stands. */
const OBSTACLE_MEMORY = 15;
/** A range further than this from what was expected is of something else, in metres. */
export const RANGE_JUMP = 0.4;
const RANGE_NOISE = 0.03;
/** What the speed and the unexplained push each gain in deviation in a second. */
const UNMODELLED = { speed: 0.05, push: 0.04 };
/** A range must change when the unexplained push does by this much, in m/s². */
const TELLING_PUSH = 0.3;
const STEP = 0.02;

/** What the sonar sees ahead: a wall, which is followed between echoes, and the nearest obstacle. NaN is neither. */
export class Wall {
  readonly judge = new Judge();
  /** How far the sonar looks. */
  reach = Infinity;
  /** The range, the speed at which it closes, and the acceleration that thrust and drag do not explain. */
  private readonly filter = new Kalman([0, 0, 0], [1, 1, 1]);
  private echoAt = -Infinity;
  private strayAt = -Infinity;
  private steppedAt = -Infinity;
  private nearest = { range: NaN, at: -Infinity };

  constructor(private readonly balance: ForceBalance) {}

  range(now: number): number {
    return this.isSeen(now) ? this.filter.state[0]! : NaN;
  }

  obstacle(now: number): number {
    return now - this.nearest.at < OBSTACLE_MEMORY ? this.nearest.range : NaN;
  }

  /** Why there is no range, if there is none. */
  loss(now: number): string | undefined {
    if (this.isSeen(now)) return undefined;
    if (this.judge.unfitness === 'has frozen') return 'the range has frozen';
    return this.strayAt > this.echoAt ? 'the echo jumped to something else' : 'the echo is lost';
  }

  /** The surge that brings the speed of closing to `wanted` in `lag` seconds. */
  thrustFor(wanted: number, lag: number): number {
    const { state } = this.filter;
    return this.balance.thrustFor(wanted, state[1]!, lag, state[2]);
  }

  /** While a distance is `kept` from this wall, the echo of another is not taken for it. */
  hear({ wallM, reachM, nearestM = NaN }: Ahead, kept: boolean, now: number): void {
    const { filter, judge } = this;
    this.nearest = { range: nearestM, at: now };
    this.reach = reachM;
    judge.witness = kept ? filter.state[2]! / TELLING_PUSH : NaN;
    if (wallM === undefined) return;
    if (!judge.hear([wallM], now)) return void (this.echoAt = -Infinity);
    const miss = this.isSeen(now) ? wallM - filter.state[0]! : Infinity;
    const verdict = judge.weigh([miss / RANGE_JUMP], now, kept ? Infinity : 0);
    if (verdict === 'doubted') return void (this.strayAt = now);
    if (verdict === 'sound') filter.correct([1, 0, 0], miss, RANGE_NOISE ** 2);
    else {
      filter.state.set([wallM, 0, 0]);
      [RANGE_NOISE, 0.3, 0.1].forEach((deviation, i) => filter.setVariance(i, deviation ** 2));
    }
    this.echoAt = now;
  }

  /** `surge` gives the thrust that the thrusters are making. */
  step(now: number, surge: () => number): void {
    if (!this.isSeen(now) || now - this.steppedAt < STEP) return;
    const { filter, balance } = this;
    const { state } = filter;
    const dt = Math.min(now - this.steppedAt, 5 * STEP);
    this.steppedAt = now;
    filter.propagate([
      [1, -dt, 0],
      [0, balance.persistence(state[1]!, dt), dt],
    ]);
    state[0]! -= dt * state[1]!;
    state[1] = (state[1]! + dt * (surge() / balance.mass + state[2]!)) / balance.slowing(state[1]!, dt);
    filter.addNoise(1, 1, UNMODELLED.speed ** 2 * dt);
    filter.addNoise(2, 2, UNMODELLED.push ** 2 * dt);
  }

  private isSeen(now: number): boolean {
    return now - this.echoAt < PATIENCE;
  }
}
