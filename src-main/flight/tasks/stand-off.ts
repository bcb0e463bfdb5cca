import { formatLength } from '@shared/display/units';
import { UserError } from '@shared/errors';
import { clamp } from '@shared/maths/scalar';
import { RANGE_JUMP } from '../sense/wall';
import { refuseHold, type PilotsHold } from './holds';
import type { Craft, Tick } from './task';

const LEAST_STAND_OFF = 0.6;
/** The speed asked for each metre of error, the most of it, and the seconds in which a wrong speed is mended. */
const CLOSING = { gain: 0.9, most: 0.3, lag: 0.6 };
const THRUST_SHARE = 0.5;
/** After the stick is let go, it brakes for this many seconds before it takes its distance. */
const BRAKING = 1;
/** An error of this many metres that has not shrunk in this many seconds is not going to. */
const STUCK = { error: 0.5, seconds: 6 };

type State =
  { phase: 'off' | 'braking' } | { phase: 'holding'; target: number; best: { error: number; at: number } };

const holding = (target: number, at: number): State => ({
  phase: 'holding',
  target,
  best: { error: Infinity, at },
});

/** Keeps a distance from a wall by surge. Without one, it keeps the distance at which the vehicle stops. */
export class StandOff implements PilotsHold<number | undefined> {
  thrust: [surge: number] | undefined;
  private state: State = { phase: 'off' };
  private steeredAt = -Infinity;

  constructor(private readonly craft: Craft) {}

  get running(): boolean {
    return this.state.phase !== 'off';
  }

  get target(): number | undefined {
    return this.state.phase === 'holding' ? this.state.target : undefined;
  }

  get keepsDistance(): boolean {
    return this.state.phase === 'holding' && this.thrust !== undefined;
  }

  objection(now: number): string | undefined {
    return this.craft.senses.wall.loss(now)
      ? 'needs a sonar that sees a wall ahead every second. Narrow the sector of a scanning one'
      : this.craft.autopilot.holdObjection('heading', now);
  }

  check(distance: number | undefined, now: number): void {
    const { senses, settings } = this.craft;
    const shown = (metres: number) => formatLength(metres, settings().units);
    if (distance !== undefined && distance < LEAST_STAND_OFF)
      throw new UserError(`A stand-off is at least ${shown(LEAST_STAND_OFF)}.`);
    refuseHold(this.craft, 'stand-off', this.objection(now));
    const furthest = senses.wall.reach - 2 * RANGE_JUMP;
    if (distance !== undefined && distance > furthest)
      throw new UserError(`At the sonar's present range, a stand-off is at most ${shown(furthest)}.`);
  }

  start(distance: number | undefined, now: number): void {
    this.craft.autopilot.setHold('heading', true, now);
    this.craft.alarms.clear('stand-off');
    if (distance === undefined && this.running) return;
    this.state = distance === undefined ? { phase: 'braking' } : holding(distance, now);
    this.steeredAt = now;
  }

  update({ now, steered }: Tick): void {
    const { controller, alarms, senses } = this.craft;
    if (steered) {
      this.state = { phase: 'braking' };
      this.steeredAt = now;
    }
    const trouble = this.trouble(now);
    if (trouble) {
      alarms.raise('stand-off', 'alarm', `Stand-off hold is off: ${trouble}. Keep your distance by hand.`);
      return this.stop();
    }
    const range = senses.wall.range(now);
    if (this.state.phase === 'braking' && now - this.steeredAt > BRAKING)
      this.state = holding(Math.max(LEAST_STAND_OFF, range), now);
    const wanted = clamp(CLOSING.gain * (range - (this.target ?? range)), -CLOSING.most, CLOSING.most);
    const { min, max } = controller.mixer.authority.surge;
    const surge = clamp(senses.wall.thrustFor(wanted, CLOSING.lag), THRUST_SHARE * min, THRUST_SHARE * max);
    this.thrust = now === this.steeredAt ? undefined : [surge];
  }

  stop(): void {
    this.state = { phase: 'off' };
    this.thrust = undefined;
  }

  private trouble(now: number): string | undefined {
    const { controller, senses } = this.craft;
    const { state } = this;
    if (!controller.loop('yaw') || controller.loopOn('surge'))
      return 'it needs the heading hold, and the surge to itself';
    const loss = senses.wall.loss(now);
    if (loss) return loss;
    if (controller.isHeldFast) return 'the vehicle is held fast';
    if (state.phase !== 'holding') return undefined;
    const error = Math.abs(senses.wall.range(now) - state.target);
    if (error <= STUCK.error || error < state.best.error - 0.1)
      state.best = { error: error > STUCK.error ? error : Infinity, at: now };
    return now - state.best.at > STUCK.seconds || error > state.best.error + 1
      ? 'it cannot keep its distance'
      : undefined;
  }
}
