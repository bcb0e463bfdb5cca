import { clamp, lagShare } from '../../maths/scalar';
import type { AxisWatch } from './axis-watch';
import type { Setpoint } from './setpoint';

/** A stuck hold's push grows by a telling amount in `time` seconds, after it has waited a little. */
const PRESS = { wait: 0.3, time: 1.2, fade: 0.15 };
/** The vehicle is urged on until it has this share of the rate that the stick asks for. Depth is slower to gather way. */
const FOLLOWING = { z: 0.5, other: 0.3 };
/** A stick that has moved nothing its way for this many seconds turns the thrust its own way. */
const OVERRULE = 0.55;
/** Seconds in which a nudge grows and starts again, and for which the push stays light after a dive is ended. */
const GENTLY = 4;

/** What a hold adds to its law when the vehicle will not move, and gives in its place once it is held. All are shares of full thrust. */
export class HoldBack {
  private pressing = 0;
  private urging = 0;
  private insisting = 0;

  constructor(private readonly watch: AxisWatch) {}

  /** Breaks through a dead band, or shows that nothing will. It is not for fixed gains, which may be slow on purpose. */
  press(lead: number, now: number, dt: number): number {
    const { watch } = this;
    const direction = Math.sign(lead);
    // Waves widen the band, so that a free vehicle takes longer to be seen to move.
    const waited = ((now - watch.contact.wantedSince) * watch.kind.band) / watch.band;
    const time = (waited - PRESS.wait) / PRESS.time;
    if (this.pressing * direction < 0) this.pressing = 0;
    if (time <= 0 || direction === 0) return (this.pressing *= 1 - lagShare(dt, PRESS.fade));
    // What only a load could need comes late, so that a free vehicle is moving long before.
    const telling = watch.telling(direction);
    const early = Math.min(telling, 2 * watch.kind.plain);
    const pace = early + 3 * (telling - early) * time ** 2;
    return (this.pressing = clamp(this.pressing + (direction * pace * dt) / PRESS.time, -1, 1));
  }

  /** Adds thrust until the vehicle follows the stick. Fixed gains need it, as do a young model and any law just after contact. */
  urge(stick: number, byHand: number, rate: number, dt: number): number {
    const pace = this.watch.kind.urge && Math.max(this.watch.kind.urge, Math.abs(byHand));
    if (this.urging * stick < 0) this.urging = 0;
    if (!(rate / stick < FOLLOWING[this.watch.kindName === 'z' ? 'z' : 'other']) || stick === 0)
      return (this.urging *= 1 - lagShare(dt, stick === 0 ? PRESS.fade : PRESS.wait));
    return (this.urging = clamp(this.urging + Math.sign(stick) * pace * dt, -2 * pace, 2 * pace));
  }

  /**
   * The least push the stick's way, as of `overFor` seconds. A law may still be pushing the other way, for a load or
   * against a snag. The pilot never gets more than twice what the stick would add by hand, so a light touch drops no payload.
   */
  leastPush(stick: number, byHand: number, overFor: number, now: number): number {
    const { contact, band, free, kind } = this.watch;
    // Waves move the reading of a vehicle that is at the surface, or may still be held.
    const ignoredFor =
      this.watch.mayCarry(1) || contact.mayStillBeHeld
        ? overFor
        : Math.min(overFor, now - contact.noHeadwaySince(stick));
    if (ignoredFor < OVERRULE || Math.abs(stick) * ignoredFor < 2 * band) return -Infinity;
    const share = Math.min(2, (ignoredFor - OVERRULE) / PRESS.fade);
    return Math.min(Math.sign(stick) * free + share * Math.abs(byHand), kind.plain);
  }

  /** The most downward push, while the vehicle may just have been landed. */
  landingLimit({ direction, phase, releasedAt }: Setpoint, now: number): number {
    const { watch } = this;
    const landing = direction > 0 && phase !== 'steering' && now - releasedAt < GENTLY && !watch.mayCarry(1);
    return landing && watch.contact.noHeadwaySince(-1) < releasedAt
      ? watch.free + watch.kind.plain / 2
      : Infinity;
  }

  /** The free balance, with the pilot's own thrust, or with a nudge that will show when the vehicle is let go. */
  whileHeld(stick: number, nudges: boolean, now: number, dt: number): number {
    const { watch } = this;
    const { contact, free, kind } = watch;
    const direction = Math.sign(stick);
    this.pressing = this.urging = 0;
    // A stick that lifts off the bottom, or dives from the surface, comes to get all the thrust.
    this.insisting =
      direction !== 0 && watch.mayCarry(direction) ? Math.min(1, this.insisting + dt / PRESS.time) : 0;
    if (direction !== 0) return free + direction * Math.max(Math.abs(stick), this.insisting, kind.nudge);
    const nudge = nudges ? contact.direction * kind.nudge * (1 + 1.5 * ((now / GENTLY) % 1)) : 0;
    return free + contact.probed * contact.easing(now) + nudge;
  }

  /** What the pilot had to insist on is what the vehicle now needs, more or less. */
  release(): number {
    const carried = this.insisting * this.watch.contact.direction;
    this.insisting = this.pressing = 0;
    return carried;
  }
}
