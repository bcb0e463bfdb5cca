import { Kalman } from '../../maths/kalman';
import { clamp, lagShare } from '../../maths/scalar';

/** Seconds without motion: for longer than at the end of a swing, for long enough to be held, and under a swell. */
export const STILL = { pause: 0.3, held: 1.1, stalled: 6 };
/** A probe eases the push off over this many seconds, and then waits as long. */
const PROBING = 2;
/** Readings are smoothed over this many seconds. */
const SMOOTHING = 0.12;
/** A vehicle that is held may seem to move this many bands under a swell. */
const SWELL = 4;
/** A band holds this many deviations of a reading, and a telling push as many of the force's wander in a second. */
const DEVIATIONS = 3;
/** So many bands are beyond any noise. */
const CLEARLY = 1.5;
const FORCE = 2;

/** One axis as contact sees it. Pushes are shares of full thrust. */
export interface Touch {
  now: number;
  dt: number;
  value: number;
  /** How far a vehicle that is held may seem to move, and how much further under full thrust, since a tether gives. */
  band: number;
  give: number;
  push: number;
  /** The push that kept the vehicle still when it was free. */
  free: number;
  /** The share of the push that the water's drag accounts for. */
  drag: number;
  /** The least acceleration that full thrust would give a free vehicle. */
  acceleration: number;
  /** The least push that is felt, and the one that must move a free vehicle this way, whatever it carries. */
  faint: number;
  telling: number;
  /** The thrust is more than a vehicle should be left with, unless it has shown that it needs it. */
  hard: boolean;
  /** From the hold, if one flies the axis. `lead` is how far it wants the vehicle to move. */
  hold?: { lead: number; steered: boolean; saturated: boolean };
}

/**
 * Tells a vehicle that is held fast from one that carries a load. A load needs a steady push. Against something solid,
 * the force that the motion does not explain grows with the push, and nothing moves.
 */
export class Contact {
  /** `probing`: the push is being eased off, to see whether a load moves the vehicle. */
  state: 'free' | 'probing' | 'held' = 'free';
  /** The conditions that it is judged from. Each is a telemetry channel, and docs/control.md defines them. */
  readonly signs = { doubted: false, still: false, resisted: false, wanted: false, stalled: false };
  /** The way and the size of the push when the state last changed, and when that was. */
  direction = 0;
  probed = 0;
  changedAt = -Infinity;
  /** The vehicle has moved since the last doubt, in a way that shows that it was free. */
  answered = false;
  /** The last probe let the vehicle go the other way, so the push was carrying a load. */
  carriedLoad = false;
  /** Where the vehicle stopped, when, and under what push. */
  anchor = { value: NaN, push: 0, at: -Infinity, steered: false };
  /** Where and when it last moved further than waves or a compass's swing could make it seem to. */
  roamed = { to: NaN, at: -Infinity };
  /** Since when it has been pushed, and since when a hold has plainly wanted it to move, with nothing to show. */
  pushedSince = -Infinity;
  wantedSince = -Infinity;

  /** Value, rate, and the force that neither the push nor the drag explains. */
  private filter = new Kalman([0, 0, 0], [1, 1, 0]);
  private value = NaN;
  private push = 0;
  /** How far the vehicle has moved of late, beyond what a tether would give. */
  private headway = 0;
  /** The size of the push, which a stick that is worked to and fro does not cancel. */
  effort = 0;
  byHand = false;

  /** How far it may seem to move and still be held, where that is more than a band. */
  private slack = 0;
  private woundUp = false;
  private strain = { from: NaN, since: -Infinity };
  private readonly movedAt = new Map<number, number>();

  /** As a share of full thrust. */
  get force(): number {
    return this.filter.state[FORCE]!;
  }

  get deviation(): number {
    return Math.sqrt(this.filter.variance(FORCE));
  }

  /** It has not moved far since it was last thought to be held. */
  get mayStillBeHeld(): boolean {
    return this.changedAt > this.roamed.at;
  }

  /** The share of the probed push that is left. */
  easing(now: number): number {
    return this.state === 'probing' ? Math.max(0, 1 - (now - this.changedAt) / PROBING) : 0;
  }

  /** Since when the vehicle has been still, or going the other way. */
  noHeadwaySince(direction: number): number {
    return this.movedAt.get(Math.sign(direction)) ?? -Infinity;
  }

  update(touch: Touch): void {
    const { now, dt, band, give, hold } = touch;
    this.estimate(touch);
    const { anchor, state, direction } = this;
    if (state !== 'free' && Number.isNaN(anchor.value)) anchor.value = this.value;
    const moved = this.value - anchor.value;
    const stretch = give * (this.push - anchor.push);
    const slip = moved - clamp(moved, Math.min(0, stretch), Math.max(0, stretch));
    if (state === 'free') {
      // It may have stopped just at the edge of its band, where noise would start the doubt afresh.
      if (!(Math.abs(slip) < band * (this.signs.resisted ? CLEARLY : 1)))
        this.dropAnchor(now, Math.sign(slip), hold?.steered);
      return this.weigh(touch);
    }
    // When the push comes off, whatever holds the vehicle may spring back, and a compass swings back too.
    const settling = state === 'held' && now - this.changedAt < STILL.held && moved * direction < 2 * band;
    if (settling) anchor.value += moved * lagShare(dt, SMOOTHING);
    // A pilot who hovers a badly trimmed vehicle looks just like one who has landed, so a hold must see for itself.
    const isOver = hold && (this.byHand || hold.lead * direction < -Math.max(CLEARLY * band, this.slack));
    if (isOver || (!settling && Math.abs(moved) > Math.max(band, this.slack))) {
      this.carriedLoad = state === 'probing' && moved * direction < -this.slack;
      this.enter('free', now);
    } else if (state === 'probing' && now - this.changedAt > 2 * PROBING) this.enter('held', now);
  }

  enter(state: Contact['state'], now: number): void {
    this.state = state;
    this.changedAt = now;
    this.anchor.value = this.value;
    this.strain.from = NaN;
    if (state === 'free') this.dropAnchor(now, 0);
  }

  /** The next reading is taken as it comes. */
  forget(): void {
    this.value = this.anchor.value = NaN;
  }

  private estimate({ dt, value, band, give, push, free, drag, acceleration, faint }: Touch): void {
    if (Number.isNaN(this.value)) this.filter = new Kalman([(this.value = value), 0, 0], [1, 1, 0]);
    const { filter } = this;
    const { state } = filter;
    filter.propagate([
      [1, dt, 0],
      [0, 1, acceleration * dt],
    ]);
    state[0]! += state[1]! * dt;
    state[1]! += acceleration * (push - free - drag + this.force) * dt;
    filter.addNoise(FORCE, FORCE, (faint ** 2 + (this.effort / DEVIATIONS) ** 2) * dt);
    filter.correct([1, 0, 0], value - state[0]!, ((band / DEVIATIONS) ** 2 * SMOOTHING) / dt);
    const smoothing = lagShare(dt, SMOOTHING);
    const fading = lagShare(dt, STILL.pause);
    const gained = (value - this.value - give * (push - this.push)) * smoothing;
    this.headway += gained - this.headway * fading;
    this.value += (value - this.value) * smoothing;
    this.effort += (Math.abs(push - free) - this.effort) * fading;
    this.push += (push - this.push) * smoothing;
  }

  private dropAnchor(now: number, way: number, steered = false): void {
    // A hold presses on until it is through a dead band. A pilot's push that works only late has been let go by a snag.
    this.answered = this.byHand ? way === this.direction && now - this.pushedSince < STILL.held : way !== 0;
    this.anchor = { value: this.value, push: this.push, at: now, steered };
    this.movedAt.set(way, now);
    this.pushedSince = this.wantedSince = now;
    this.signs.doubted = this.signs.resisted = this.woundUp = false;
  }

  private weigh({ now, band, free, acceleration, faint, telling, hard, hold }: Touch): void {
    const { signs, anchor } = this;
    const push = this.push - free;
    const way = Math.sign(push || (hold?.lead ?? 0));
    // A doubt that arose by hand is not settled by what a hold does next.
    this.byHand = !hold || (this.byHand && signs.doubted);
    if (Math.abs(hold?.lead ?? 0) < CLEARLY * band) this.wantedSince = now;
    signs.wanted = !hold || (hold.lead * way > 0 && now > this.wantedSince);
    // A push that a hold already had when the vehicle stopped is the balance, unless it has no more to give.
    const driven = !hold || ((hold.steered || anchor.steered) && signs.wanted);
    const grown = driven
      ? this.effort
      : way * push - (hold.saturated ? 0 : Math.max(0, way * (anchor.push - free)));
    if (grown < (hold ? faint : faint / 4)) this.pushedSince = now;

    const overdue = (acceleration * grown * (now - this.pushedSince) ** 2) / 2 > band;
    signs.doubted =
      now - Math.min(overdue ? this.pushedSince : now, this.wantedSince) > STILL.pause ||
      (signs.doubted && now > this.pushedSince);
    // A heavy vehicle that is gathering way is late, and not held.
    signs.still = now - this.pushedSince > STILL.held && way * this.headway < band / 10;
    const borne = Math.min(driven ? 1 : grown, -way * this.force - this.deviation);
    // A push that was wound up for an error has no reason to stay once the error is withdrawn.
    this.woundUp ||= signs.wanted && grown > 2 * faint;
    const idle = this.woundUp ? faint : Math.max(telling, 6 * faint);
    // What stops a vehicle that is being driven is felt at once, and may then need no force to keep it there.
    signs.resisted =
      (signs.resisted && driven && !this.byHand) ||
      borne > (hold?.saturated ? faint : signs.wanted ? telling : idle);
    if (!(Math.abs(this.value - this.roamed.to) < SWELL * band)) this.roamed = { to: this.value, at: now };
    if (!hard || !hold || !(Math.abs(this.value - this.strain.from) < SWELL * band))
      this.strain = { from: this.value, since: now };
    // A swell takes it both ways in turn, so one that has lately gone only the wanted way is slow, and not stalled.
    const creeps = now - this.noHeadwaySince(way) < PROBING && now - this.noHeadwaySince(-way) > 2 * PROBING;
    signs.stalled = now - this.strain.since > STILL.stalled && !creeps;
    this.direction = way;
    this.probed = push;
    this.carriedLoad = false;
    if (signs.doubted) this.answered = false;
    if (!(signs.still && signs.resisted) && !signs.stalled) return;
    if (!signs.wanted && hold?.steered) return;
    signs.doubted = true;
    const isHeld = signs.wanted && (signs.resisted || hold?.saturated || Math.abs(push) > 1 / 2);
    // A wave is not to be taken for a large load, which moves the vehicle far, nor twice for a release.
    const bands = isHeld ? 0 : Math.min(SWELL, 1 + Math.abs(push) / (3 * faint));
    this.slack = band * (this.mayStillBeHeld || (isHeld && signs.stalled) ? SWELL : bands);
    this.enter(isHeld ? 'held' : 'probing', now);
  }
}
