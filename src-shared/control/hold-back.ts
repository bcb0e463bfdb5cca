import { clamp, lagShare } from '../maths/scalar';
import type { AxisWatch } from './axis-watch';
import type { Setpoint } from './setpoint';

/** A stuck hold's push grows by a telling amount in this many seconds, once it has waited a little. */
const [PRESS_TIME, PRESS_WAIT, PRESS_FADE] = [1.2, 0.3, 0.15];
/** A stick that lifts off the bottom, or dives from the surface, gets all the thrust in this many seconds. */
const INSIST_TIME = 1.2;
/** For this long after a dive is ended, the push stays light: the vehicle may have landed. */
const LANDING_TIME = 4;
/** No nudge is given on a reading that has not changed for this long, since it may have frozen. */
const FROZEN_TIME = 3;

/** What a hold adds to its law when the vehicle will not move, and gives in its place once it is held. All are shares of full thrust. */
export class HoldBack {
  private pressing = 0;
  private insisting = 0;
  private deepest = -Infinity;

  constructor(private readonly watch: AxisWatch) {}

  /** A slow law would take too long to break through a dead band, or to show that nothing will. */
  press(lead: number, dt: number): number {
    const direction = Math.sign(lead);
    if (this.watch.contact.wantedFor > PRESS_WAIT && this.pressing * direction >= 0)
      this.pressing = clamp(
        this.pressing + (direction * this.watch.telling(direction).plain * dt) / PRESS_TIME,
        -1,
        1,
      );
    else this.pressing *= 1 - lagShare(dt, PRESS_FADE);
    return this.pressing;
  }

  /** The most downward push, while the vehicle may just have been landed. */
  landingLimit({ direction, phase, releasedAt }: Setpoint, depth: number, now: number): number {
    const { watch } = this;
    const landing =
      direction > 0 && phase !== 'steering' && now - releasedAt < LANDING_TIME && !watch.mayCarry(1);
    this.deepest = landing ? Math.max(this.deepest, depth) : -Infinity;
    if (depth < this.deepest - watch.band) this.deepest = Infinity;
    return landing && this.deepest < Infinity ? watch.free + watch.kind.plain / 2 : Infinity;
  }

  /** The free balance, with a nudge that will show when the vehicle is let go, or with the pilot's own thrust. */
  whileHeld(stick: number, lead: number, unchangedFor: number, now: number, dt: number): number {
    const { watch } = this;
    const { contact, free, kind } = watch;
    const direction = Math.sign(stick);
    this.pressing = 0;
    this.insisting =
      direction !== 0 && watch.mayCarry(direction) ? Math.min(1, this.insisting + dt / INSIST_TIME) : 0;
    if (direction !== 0) return free + direction * Math.max(Math.abs(stick), this.insisting, kind.nudge);
    const landed = watch.dof === 'z' && contact.direction > 0 && !watch.mayCarry(1);
    const nudges = (landed || Math.abs(lead) > watch.band) && unchangedFor < FROZEN_TIME;
    return (
      free + (contact.probed - free) * contact.easing(now) + (nudges ? contact.direction * kind.nudge : 0)
    );
  }

  /** What the pilot had to insist on is what the vehicle now needs, more or less. */
  release(): number {
    const carried = this.insisting * this.watch.contact.direction;
    this.insisting = this.pressing = 0;
    return carried;
  }
}
