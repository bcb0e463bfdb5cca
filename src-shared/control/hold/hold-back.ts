import { clamp, lagShare } from '../../maths/scalar';
import type { AxisWatch } from './axis-watch';
import type { Setpoint } from './setpoint';

/** A stuck hold's push grows by a telling amount in `time` seconds, after it has waited a little. */
const PRESS = { wait: 0.3, time: 1.2, fade: 0.15 };
/** The vehicle is urged on until it has this share of the rate that the stick asks for. The urge then fades. */
const URGE = { following: 0.3, fade: 0.4, longest: 2 };
/** The nudge grows to this many times its least size over this many seconds, and starts again. */
const NUDGE = { growth: 3, time: 4 };
/** A stick that lifts off the bottom, or dives from the surface, gets all the thrust in this many seconds. */
const INSIST_TIME = 1.2;
/** A stick that has moved nothing its way for `wait` seconds turns the thrust its own way within `time` more. */
const OVERRULE = { wait: 0.55, time: 0.2, owedBands: 2 };
/** For this long after a dive is ended, the push stays light: the vehicle may have landed. */
const LANDING_TIME = 4;
/** No nudge is given on a reading that has not changed for this long, since it may have frozen. */
const FROZEN_TIME = 3;

/** What a hold adds to its law when the vehicle will not move, and gives in its place once it is held. All are shares of full thrust. */
export class HoldBack {
  private pressing = 0;
  private urging = 0;
  private insisting = 0;
  private deepest = -Infinity;

  constructor(private readonly watch: AxisWatch) {}

  /** Breaks through a dead band, or shows that nothing will. It is not for fixed gains, which may be slow on purpose. */
  press(lead: number, dt: number): number {
    const { watch } = this;
    const direction = Math.sign(lead);
    const time = (watch.contact.wantedFor - PRESS.wait) / PRESS.time;
    if (this.pressing * direction < 0) this.pressing = 0;
    if (time > 0 && direction !== 0) {
      // What only a load could need comes late, so that a free vehicle is moving long before.
      const { plain } = watch.telling(direction);
      const pace =
        Math.min(plain, 2 * watch.kind.plain) + 3 * Math.max(0, plain - 2 * watch.kind.plain) * time ** 2;
      this.pressing = clamp(this.pressing + (direction * pace * dt) / PRESS.time, -1, 1);
    } else this.pressing *= 1 - lagShare(dt, PRESS.fade);
    return this.pressing;
  }

  /** Adds thrust until the vehicle follows the stick. Fixed gains need it, and so does any law just after contact. */
  urge(stick: number, rate: number, dt: number): number {
    const { urge } = this.watch.kind;
    if (this.urging * stick < 0) this.urging = 0;
    if (stick !== 0 && rate / stick < URGE.following)
      this.urging = clamp(
        this.urging + Math.sign(stick) * urge * dt,
        -URGE.longest * urge,
        URGE.longest * urge,
      );
    else this.urging *= 1 - lagShare(dt, stick === 0 ? PRESS.fade : URGE.fade);
    return this.urging;
  }

  /**
   * The least push the stick's way, as of `overFor` seconds. A law may still be pushing the other way, for a load or
   * against a snag. The pilot never gets more than the stick would add by hand, so a light touch drops no payload.
   */
  leastPush(stick: number, byHand: number, overFor: number, now: number): number {
    const { contact, band, free, kind } = this.watch;
    // At the surface the waves move the reading, whatever the vehicle does.
    const afloat = this.watch.mayCarry(1);
    const ignoredFor = afloat ? overFor : Math.min(overFor, now - contact.noHeadwaySince(stick));
    if (ignoredFor < OVERRULE.wait || Math.abs(stick) * ignoredFor < OVERRULE.owedBands * band)
      return -Infinity;
    const share = Math.min(1, (ignoredFor - OVERRULE.wait) / OVERRULE.time);
    return Math.min(Math.sign(stick) * free + share * Math.abs(byHand), kind.plain);
  }

  /** The most downward push, while the vehicle may just have been landed. */
  landingLimit({ direction, phase, releasedAt }: Setpoint, now: number): number {
    const { watch } = this;
    const { depth } = watch;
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
    this.pressing = this.urging = 0;
    this.insisting =
      direction !== 0 && watch.mayCarry(direction) ? Math.min(1, this.insisting + dt / INSIST_TIME) : 0;
    if (direction !== 0) return free + direction * Math.max(Math.abs(stick), this.insisting, kind.nudge);
    const landed = watch.dof === 'z' && contact.direction > 0 && !watch.mayCarry(1);
    const nudge = kind.nudge * (1 + (NUDGE.growth - 1) * ((now / NUDGE.time) % 1));
    const nudges = (landed || Math.abs(lead) > watch.band) && unchangedFor < FROZEN_TIME;
    return free + (contact.probed - free) * contact.easing(now) + (nudges ? contact.direction * nudge : 0);
  }

  /** What the pilot had to insist on is what the vehicle now needs, more or less. */
  release(): number {
    const carried = this.insisting * this.watch.contact.direction;
    this.insisting = this.pressing = 0;
    return carried;
  }
}
