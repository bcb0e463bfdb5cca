import { clamp, radians } from '../../maths/scalar';
import type { Range } from '../../vehicle/axes';
import { Body, type AxisModel } from '../learn/axis-model';
import type { Learner } from '../learn/learner';

/** A hold can keep a hull straight whose swerve grows no faster than this, in e-folds for each slowness of the loop. */
const HOLDABLE = 0.3;
const SAMPLING = 0.08;
/** A swerve that a hold can see takes this share of the thrusters' range to stop. */
const SWING = 0.12;
const WEAVING = radians(3.5);
const STEADY = radians(1.5);
/** A frame that leans further than this under way is about to tumble. */
const LEANING = radians(25);
/** A thrust that has not yet been flown straight is taken up from this share, by so much a second. */
const UNTRIED = { from: 0.4, pace: 0.15 };
/** For each second of weaving, and of steady running. */
const CUT = 3;
const RECOVERY = 0.06;
/** Shares of full thrust. The vehicle is never slowed below the first, and the second leaves room to steer. */
const LEAST = 0.06;
const MOST = 0.85;
/** It is speed that makes a hull swerve. Below this share of top speed it may have up to this much more, to get going. */
const STARTING = { speed: 0.25, thrust: 0.25 };
const NOTICE_TIME = 1.5;

/** How quickly a swerve grows at a share of top speed, in e-folds a second. */
function swerveRate(physics: AxisModel, body: Body, speed: number): number {
  body.speed = speed;
  const turning = physics.damping(body);
  const slipping = physics.slipDamping(body);
  const coupling = ((turning - slipping) / 2) ** 2 - physics.slipGain(speed) * speed;
  return Math.sqrt(Math.max(0, coupling)) - (turning + slipping) / 2;
}

/** A hull wants to turn broadside, the more the faster it goes. This keeps the speed to what a heading hold can master. */
export class Governor {
  /** The thrust that travel may have, as shares of full. */
  readonly allowed: Range = { min: -Infinity, max: Infinity };
  private trust = 1;
  private tried = UNTRIED.from;
  /** The share of thrust that travel last had. */
  private travel = 0;
  private boundAt = -Infinity;
  private foreseen = { physics: undefined as AxisModel | undefined, min: -MOST, max: MOST };

  /** `error` is the heading's, or undefined with no hold. `lean` is the tilt that nobody has asked for. */
  update(
    learner: Learner | undefined,
    error: number | undefined,
    lean: number,
    now: number,
    dt: number,
  ): void {
    const { allowed, travel } = this;
    if (error === undefined || !learner) {
      allowed.min = -Infinity;
      allowed.max = Infinity;
      this.trust = 1;
      return;
    }
    const { min, max } = this.foresee(learner.physics);
    const used = travel / (travel < 0 ? min : max);
    if (Math.abs(error) < STEADY && travel >= this.tried) this.tried += UNTRIED.pace * dt;
    if ((Math.abs(error) > WEAVING || lean > LEANING) && Math.abs(travel) > LEAST)
      this.trust = Math.min(this.trust, used) * Math.exp(-CUT * dt);
    else if (Math.abs(error) < STEADY)
      this.trust = Math.min(1, this.trust + (used < this.trust / 2 ? 4 : 1) * RECOVERY * dt);
    const { speed } = learner.forecast(now);
    const least = (way: number) => LEAST + STARTING.thrust * clamp(1 - (way * speed) / STARTING.speed, 0, 1);
    allowed.min = Math.min(-least(-1), this.trust * min);
    allowed.max = clamp(this.trust * max, least(1), this.tried);
  }

  /** Takes and returns a share of full thrust. */
  limit(travel: number, now: number): number {
    const limited = clamp(travel, this.allowed.min, this.allowed.max);
    if (Math.abs(limited) < 0.9 * Math.abs(travel)) this.boundAt = now;
    return (this.travel = limited);
  }

  isSlowing(now: number): boolean {
    return now - this.boundAt < NOTICE_TIME;
  }

  private foresee(physics: AxisModel): Range {
    if (physics === this.foreseen.physics) return this.foreseen;
    const slowness = physics.lag / 2 + physics.delay + SAMPLING + SWING * physics.slewTime;
    const body = new Body(physics.layout.members.length);
    const weakest = Math.min(...physics.shapes.slice(0, -1).map(({ strength }) => strength));
    const thrust = (direction: number) => {
      let speed = 0.2;
      while (speed < 1 && swerveRate(physics, body, direction * speed) * slowness < HOLDABLE) speed += 0.01;
      const room = MOST * Math.max(weakest, 0.25) * (direction < 0 ? physics.shapes[0]!.astern : 1);
      return direction * Math.min(speed ** 2, room);
    };
    this.foreseen = { physics, min: thrust(-1), max: thrust(1) };
    return this.foreseen;
  }
}
