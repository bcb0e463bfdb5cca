import { clamp, lagShare, radians } from '../../maths/scalar';
import { DOF_INFO, isRotation, type Dof } from '../../vehicle/axes';
import type { Drive } from '../drive/drive';
import { BIAS, RATE, type Body } from '../learn/axis-model';
import { commandsOn } from '../learn/layout';
import type { Learner } from '../learn/learner';
import { Contact, STILL, type Touch } from './contact';

/** Above this depth a vehicle is at the surface, or out of the water. */
export const SURFACE_DEPTH = 0.3;
/** A share of full command. */
export const WIDEST_DEAD_BAND = 0.1;
const RIGID = { give: 0, nudge: 0.012, urge: 0 };
/**
 * `band` and `give` are in radians or metres. The rest are shares of full thrust: the `plain` one must move a free
 * vehicle, a `nudge` shows when a held one is let go, and a vehicle that ignores the stick gets `urge` more each second.
 */
const KINDS = {
  yaw: { band: radians(1.2), give: 0.7, plain: 0.06, nudge: 0.006, urge: 0.08 },
  z: { ...RIGID, band: 0.025, give: 0.15, plain: 0.04, urge: 0.4 },
  tilt: { ...RIGID, band: radians(1.5), plain: 0.15 },
  travel: { ...RIGID, band: 0.08, plain: 0.2, urge: 0.08 },
};
/** Leaving the bottom or the surface may take this share of all the thrust there is, to carry a load. */
const LOAD = 0.65;
/** The free balance is followed over this many seconds, and counts only once a second has passed without doubt. */
const BALANCE_MEMORY = 2;

export interface Watched {
  now: number;
  dt: number;
  /** The coordinate, as the sensor gives it. */
  value: number;
  depth: number;
  /** From the loop that flies the axis. Its effort and balance are shares of its authority. */
  loop?: NonNullable<Touch['hold']> & { fixed: boolean; onboard: boolean; effort: number; balance: number };
}

/** Watches one axis for contact in every mode, and lets its learner keep only the moments that proved free. */
export class AxisWatch {
  readonly contact = new Contact();
  readonly kindName: keyof typeof KINDS;
  readonly kind: (typeof KINDS)[keyof typeof KINDS];
  /** The push that kept the vehicle still when it was last free. */
  free = 0;
  push = 0;
  band: number;
  private depth = NaN;
  private strainedAt = -Infinity;

  private doubt: { since: number; grave: boolean } | undefined;
  /** What the balance has been of late, and what it was when the last second began. */
  private unconfirmed = { latest: 0, earlier: 0, at: 0 };

  constructor(
    readonly dof: Dof,
    private readonly drive: () => Drive,
    readonly learner?: Learner,
  ) {
    const { axis } = DOF_INFO[dof];
    this.kindName = axis === 'yaw' ? 'yaw' : axis === 'heave' ? 'z' : isRotation(axis) ? 'tilt' : 'travel';
    this.kind = KINDS[this.kindName];
    this.band = this.kind.band;
  }

  get held(): boolean {
    return this.contact.state === 'held';
  }

  /** Whether pushing this way may be lifting a payload, or sinking a float, and not pressing on something. */
  mayCarry(direction: number): boolean {
    return this.kind === KINDS.z && direction > 0 === this.depth < SURFACE_DEPTH;
  }

  /** The most push that there is, one way. */
  reach(direction: number): number {
    return this.learner ? this.drive().reach(this.learner, direction) : 1;
  }

  /** The added push, one way, that must move a free vehicle. Until it is learned, a dead band may swallow some. */
  telling(direction: number): number {
    if (this.mayCarry(direction)) return LOAD * this.reach(direction);
    return this.kind.plain * Math.min(2, Math.exp(4 * (this.learner?.gainSpread ?? 0)));
  }

  update({ now, dt, value, depth, loop }: Watched): void {
    const { contact, learner, kind } = this;
    const body = learner?.forecast(now);
    const model = learner && body && { body, physics: learner.physics, waves: learner.waves };
    const wasHeld = contact.state !== 'free';
    this.depth = depth;
    this.push = model ? model.physics.push(model.body) : (loop?.effort ?? 0);
    // The motors' current bends a compass, and waves press on a depth sensor.
    const swing = model && kind === KINDS.yaw ? 3 * model.physics.strain(model.body) : 0;
    this.band = kind.band * (1 + swing + Math.min((model?.waves.height ?? 0) / (3 * kind.band), 4));
    // What the vehicle's own hold gives is not seen, so only a long stall can show it to be held.
    const push = loop?.onboard ? 0 : this.push - this.free;
    const way = Math.sign(push);

    // Fixed gains wind up slowly, so a plain error has to stand in for some of the push.
    const hurried = loop?.fixed && Math.abs(loop.lead) > 4 * kind.band && !this.mayCarry(way);
    const hard = loop?.onboard ? Math.abs(loop.lead) > 2 * kind.band : this.isHard(push, body, loop);
    contact.update({
      now,
      dt,
      value: value - (model?.waves.offset ?? 0),
      band: this.band,
      give: kind.give,
      push: push + this.free,
      free: this.free,
      drag: model
        ? (model.body.state[BIAS]! - model.physics.unforced(model.body)) / model.physics.fullAcceleration
        : 0,
      acceleration: learner ? learner.physics.fullAcceleration / Math.exp(2.5 * learner.gainSpread) : 1,
      faint: kind.plain / 3,
      telling: hurried ? 0 : this.telling(way),
      hard,
      hold: loop,
    });

    // A compass swings back as the thrust comes off, which would pass for a load.
    if (wasHeld && contact.carriedLoad && kind !== KINDS.yaw) this.free += contact.probed;
    if (learner) this.teach(learner, value, wasHeld, now);
    const calm = Math.abs(loop?.lead ?? 0) < 2 * kind.band && !this.mayCarry(1);
    const lively = model
      ? (model.body.state[RATE]! / learner.profile.lively) ** 2 + (model.body.speed / 0.1) ** 2
      : 0;
    const share = lagShare(dt, BALANCE_MEMORY) / (1 + 4 * lively);
    // A balance that grows long after the vehicle last moved, or after a hard lift moved nothing, may be winding up
    // against a snag. Fixed gains find theirs slowly, so for them any small move counts.
    if (hard && contact.signs.doubted && this.mayCarry(way)) this.strainedAt = now;
    const movedAt = contact[loop?.fixed ? 'anchor' : 'roamed'].at;
    const shown = !contact.signs.doubted && movedAt > Math.max(now - STILL.stalled, this.strainedAt);
    this.remember(learner?.balance ?? loop?.balance ?? 0, calm && shown ? share : 0, now);
  }

  /** Over half of the thrust that there is to spare is hard. So is a plain push that is in doubt, unless it is steering a run. */
  private isHard(push: number, body: Body | undefined, loop: Watched['loop']): boolean {
    const { kind, learner, contact } = this;
    const way = Math.sign(push);
    if (2 * way * push > this.reach(way) - way * this.free && (kind === KINDS.z || loop?.saturated))
      return true;
    if (!learner || !body) return false;
    const doubted = contact.signs.doubted && way * push > kind.plain;
    // Waves keep ending a doubt. Fixed gains may take longer than a stall to settle under a load.
    if (kind === KINDS.z) return doubted || (!loop?.fixed && way * push > 3 * kind.plain);
    // A young model takes a snag for a wide dead band, and then thinks little of a large command.
    const { turn, travel } = commandsOn(learner.layout, body.commands);
    return Math.abs(turn) > Math.max(travel, doubted ? 0 : learner.informed ? 1 : 1.5 * WIDEST_DEAD_BAND);
  }

  /**
   * Moments of doubt wait for the vehicle to answer its thrust. They are struck out if it proves held, or if a turn
   * is given up that a dead band cannot explain. A young model cannot say what a dead band explains.
   */
  private teach(learner: Learner, value: number, wasHeld: boolean, now: number): void {
    const { state, changedAt, roamed, signs, answered, anchor, pushedSince, effort, byHand } = this.contact;
    const { doubt } = this;
    const isTurn = this.kind === KINDS.yaw;
    const isYoung = isTurn && !learner.informed;
    if (signs.doubted) {
      // Once it proves held, its small stirrings before the doubt were no answer either.
      const stopped =
        state === 'free' ? Math.max(anchor.at, now - 2) : Math.max(roamed.at, changedAt - 2 * STILL.stalled);
      this.doubt = {
        since: Math.min(doubt?.since ?? now, stopped - 0.5),
        grave:
          doubt?.grave ||
          (isYoung && byHand && now - pushedSince > 1) ||
          (isTurn && effort > this.kind.plain),
      };
    } else if (doubt && (answered || wasHeld || byHand || doubt.grave)) {
      this.doubt = undefined;
      if (wasHeld) learner.pin(value, doubt.since, this.free);
      else if (!answered && doubt.grave) learner.disregard(doubt.since);
    }
    learner.confirmedUntil = this.doubt?.since ?? (isYoung ? pushedSince : Infinity);
    // Depth is not hurried, since a second of waves would pass for a lively vehicle.
    if (isYoung && !byHand) learner.hasten(now);
  }

  private remember(balance: number, share: number, now: number): void {
    const { unconfirmed } = this;
    if (share === 0 || !Number.isFinite(balance))
      this.unconfirmed = { latest: this.free, earlier: this.free, at: now };
    else unconfirmed.latest += (clamp(balance, -1, 1) - unconfirmed.latest) * share;
    if (now - this.unconfirmed.at < 1) return;
    this.free = unconfirmed.earlier;
    this.unconfirmed = { latest: unconfirmed.latest, earlier: unconfirmed.latest, at: now };
  }
}
