import type { FlightStatus } from '@shared/contract/flight';
import { formatValue, unitOf } from '@shared/contract/units';
import type { PerAxis } from '@shared/control/axes';
import type { Controller } from '@shared/control/controller';
import { Kalman } from '@shared/control/kalman';
import { UserError } from '@shared/errors';
import type { Ahead } from '@shared/instruments/kind';
import { clamp } from '@shared/maths/scalar';
import { Hull } from '@shared/navigation/position-filter';
import type { Alarms } from './alarms';
import type { FlightSettings } from './config';
import type { Guidance } from './guidance';

export const LEAST_STAND_OFF = 0.6;
/** Seconds without the wall's echo. A scanning head looks ahead only once in each sweep. */
const PATIENCE = 1.5;
/** What a scanning head saw in its last circle still stands. */
const OBSTACLE_MEMORY = 15;
/** A range further than this from what was expected is of something else, in metres. */
const JUMP = 0.4;
const RANGE_NOISE = 0.03;
/** What the speed and the unexplained push each gain in deviation in a second. */
const UNMODELLED = { speed: 0.05, push: 0.04 };
/** The speed asked for each metre of error, the most of it, and the seconds in which a wrong speed is mended. */
const CLOSING = { gain: 0.9, most: 0.3, lag: 0.6 };
const THRUST_SHARE = 0.5;
/** After the stick is let go, it brakes for this many seconds before it takes its distance. */
const BRAKING = 1;
/** An error of this many metres that has not shrunk in this many seconds is not going to. */
const STUCK = { error: 0.5, seconds: 6 };
const STEP = 0.02;

interface Surroundings {
  controller: Controller;
  guidance: Guidance;
  alarms: Alarms;
  settings: FlightSettings;
}

/** What the sonar sees ahead: the warning of an obstacle, and the hold that keeps a distance from a wall by surge. */
export class StandOff {
  /** NaN while the pilot steers, undefined when off. */
  target: number | undefined;
  /** In newtons, while it has the surge. */
  thrust: number | undefined;

  /** The range, the speed at which it closes, and the acceleration that thrust and drag do not explain. */
  private readonly filter = new Kalman([0, 0, 0], [1, 1, 1]);
  private readonly hull: Hull;
  private echoAt = -Infinity;
  private strayAt = -Infinity;
  private steppedAt = -Infinity;
  private steeredAt = -Infinity;
  private nearest = { range: NaN, at: -Infinity };
  private best = { error: Infinity, at: 0 };

  constructor(private readonly around: Surroundings) {
    this.hull = new Hull(around.controller.vehicle.plant);
  }

  range(now: number): number {
    return now - this.echoAt < PATIENCE ? this.filter.state[0]! : NaN;
  }

  obstacle(now: number): number {
    return now - this.nearest.at < OBSTACLE_MEMORY ? this.nearest.range : NaN;
  }

  status(now: number): FlightStatus['holds']['standOff'] {
    const blind = Number.isNaN(this.range(now))
      ? 'needs a sonar that sees a wall ahead every second. Narrow the sector of a scanning one'
      : undefined;
    return {
      on: this.target !== undefined,
      unavailable: blind ?? this.around.guidance.holdStatus('heading', now).unavailable,
    };
  }

  hear({ wallM, nearestM = NaN }: Ahead, now: number): void {
    const { filter } = this;
    this.nearest = { range: nearestM, at: now };
    if (wallM === undefined) return;
    const [miss, holding] = [
      wallM - filter.state[0]!,
      this.thrust !== undefined && !Number.isNaN(this.target),
    ];
    if (now - this.echoAt < PATIENCE && Math.abs(miss) < JUMP)
      filter.correct([1, 0, 0], miss, RANGE_NOISE ** 2);
    else if (holding) return void (this.strayAt = now);
    else {
      filter.state.set([wallM, 0, 0]);
      [RANGE_NOISE, 0.3, 0.1].forEach((deviation, i) => filter.setVariance(i, deviation ** 2));
    }
    this.echoAt = now;
  }

  /** Without a distance, it keeps the one at which the vehicle stops. */
  engage(distance: number | undefined, now: number): void {
    const { guidance, alarms } = this.around;
    const { unavailable } = this.status(now);
    if (unavailable) throw new UserError(`The stand-off hold ${unavailable}.`);
    for (const hold of ['station', 'cruise'] as const) guidance.setHold(hold, false, now);
    guidance.setHold('heading', true, now);
    alarms.clear('stand-off');
    if (distance === undefined && this.target !== undefined) return;
    [this.target, this.steeredAt, this.best] = [distance ?? NaN, now, { error: Infinity, at: now }];
  }

  release(): void {
    this.target = this.thrust = undefined;
  }

  /** `surge` gives the thrust that the thrusters are making. */
  update(sticks: PerAxis, surge: () => number, now: number): void {
    const { controller, alarms } = this.around;
    if (now - this.echoAt < PATIENCE && now - this.steppedAt >= STEP) this.predict(surge(), now);
    if (this.target === undefined) return;
    // Turning shows the head another part of the wall, so that too gives the distance back to the pilot.
    if (sticks.surge !== 0 || sticks.yaw !== 0) [this.target, this.steeredAt] = [NaN, now];
    const trouble = this.trouble(now);
    if (trouble) {
      alarms.raise('stand-off', 'alarm', `Stand-off hold is off: ${trouble}.`);
      return this.release();
    }
    const [range, closing, push] = this.filter.state as unknown as [number, number, number];
    if (Number.isNaN(this.target) && now - this.steeredAt > BRAKING)
      [this.target, this.best] = [Math.max(LEAST_STAND_OFF, range), { error: Infinity, at: now }];
    const wanted = clamp(CLOSING.gain * (range - this.target) || 0, -CLOSING.most, CLOSING.most);
    const { min, max } = controller.mixer.authority.surge;
    const force =
      this.hull.resistance(0, wanted) * wanted +
      this.hull.mass[0] * ((wanted - closing) / CLOSING.lag - push);
    this.thrust = this.steeredAt === now ? undefined : clamp(force, THRUST_SHARE * min, THRUST_SHARE * max);
  }

  announce(armed: boolean, now: number): void {
    const { alarms, settings } = this.around;
    const { warnWithin, units } = settings;
    // With some slack, so that it does not sound afresh at every ping.
    const near = this.obstacle(now) < (warnWithin ?? 0) * (alarms.has('obstacle') ? 1.15 : 1);
    const meant = this.obstacle(now) > this.target! - JUMP;
    alarms.set(
      'obstacle',
      'caution',
      armed &&
        near &&
        !meant &&
        `Obstacle ahead, within ${formatValue(warnWithin!, unitOf('length', units), 1)}.`,
    );
  }

  private trouble(now: number): string | undefined {
    const { controller } = this.around;
    if (!controller.loop('yaw') || controller.loopOn('surge'))
      return 'it needs the heading hold, and the surge to itself';
    if (now - this.echoAt >= PATIENCE)
      return this.strayAt > this.echoAt ? 'the echo jumped to something else' : 'the echo is lost';
    if (controller.watches.z.held || controller.watches.yaw.held) return 'the vehicle is held fast';
    const error = Math.abs(this.range(now) - this.target!);
    if (!(error > STUCK.error) || error < this.best.error - 0.1)
      this.best = { error: error > STUCK.error ? error : Infinity, at: now };
    return now - this.best.at > STUCK.seconds || error > this.best.error + 1
      ? 'it cannot keep its distance'
      : undefined;
  }

  private predict(force: number, now: number): void {
    const { filter, hull } = this;
    const [{ state }, dt] = [filter, Math.min(now - this.steppedAt, 5 * STEP)];
    const damping = (slope: boolean) => (dt * hull.resistance(0, state[1]!, slope)) / hull.mass[0];
    this.steppedAt = now;
    filter.propagate([
      [1, -dt, 0],
      [0, 1 / (1 + damping(true)), dt],
    ]);
    state[0]! -= dt * state[1]!;
    state[1] = (state[1]! + dt * (force / hull.mass[0] + state[2]!)) / (1 + damping(false));
    filter.addNoise(1, 1, UNMODELLED.speed ** 2 * dt);
    filter.addNoise(2, 2, UNMODELLED.push ** 2 * dt);
  }
}
