import { clamp, lagShare } from '../../maths/scalar';

/** Seconds. */
const SMOOTHING = 0.12;
const TRAILING = 0.3;
const LEAST_STILL = { pushed: 1.1, struck: 0.5 };
const SETTLING = 1.3;
const PROBING = 2;
const PROBE_WAIT = 2;
/** A free vehicle would have moved this many bands under the thrust that it was given. */
const PROOF = 3;
/** The share of a telling push at which contact is suspected. */
const SUSPICION = 0.35;
/** The share of a band that a held vehicle may seem to have moved of late. A wrong guess costs a hold more. */
const CREEP = { byHand: 0.5, inHold: 0.1 };

/** Full thrust for this many seconds, which gains fewer than this many bands, is spent on something solid. */
const STRAIN = { time: 6, bands: 4 };

/** A push of this share against the motion may have stopped the vehicle by itself. */
const BRAKING = 0.03;

/** One axis as contact sees it. Pushes are shares of full thrust. */
export interface Touch {
  now: number;
  dt: number;
  value: number;
  /** How far a vehicle that is held may seem to move. */
  band: number;
  /** How much further it may move under full thrust, since a tether or an arm gives a little. */
  give: number;
  push: number;
  /** The push that kept the vehicle still when it was free. */
  free: number;
  /** How far a hold wants to move it. Without a hold there is none. */
  lead: number | undefined;
  /** The pilot's stick is over, or has only just been let go. */
  steered: boolean;
  saturated: boolean;
  /** It is pushing hard, on an axis whose reading a swell can move. */
  labouring: boolean;
  /** The least acceleration that full thrust would give a free vehicle. */
  acceleration: number;
  /** The added push, one way, that must move a free vehicle: with a plain error, and with none to speak of. */
  telling: (direction: number) => { plain: number; faint: number };
}

/**
 * Tells a vehicle that is held fast from one that carries a load. A load needs a steady push. Against something solid
 * a hold's push keeps growing and nothing moves.
 */
export class Contact {
  /** `probing`: the push is being eased off, to see whether a load moves the vehicle. */
  state: 'free' | 'probing' | 'held' = 'free';
  /** Which way the vehicle was pushing. */
  direction = 0;
  /** The push has grown and nothing has moved. */
  suspected = false;
  /** When the vehicle stopped, and for how long a hold has plainly wanted it to move. */
  stillSince = -Infinity;
  wantedFor = 0;
  freedAt = -Infinity;
  /** The push that is being eased off. */
  probed = 0;
  /** The vehicle gave way as that push was eased, so the push was carrying a load. */
  carriedLoad = false;

  private value = NaN;
  /** How far the vehicle has moved of late, and how much the push has grown. */
  private headway = 0;
  private growth = 0;
  private push = 0;
  /** When the vehicle last moved each way. */
  private movedAt = { back: -Infinity, on: -Infinity };
  private anchor = { value: NaN, push: 0, arrival: 0 };
  /** The least and the most push since the anchor was dropped. */
  private pushed = { least: 0, most: 0 };
  private unspent = { rate: 0, distance: 0, time: 0 };
  /** Where a spell of hard thrust began, and how far the reading has swung from there. */
  private strain: { since: number; from: number; swing: number } | undefined;
  private slack = 0;
  private changedAt = 0;
  private wantedAt = -Infinity;
  private byHand = false;

  /** The share of the probed push that is left. */
  easing(now: number): number {
    return this.state === 'probing' ? clamp(1 - (now - this.changedAt) / PROBING, 0, 1) : 0;
  }

  /** It has stopped for longer than at the end of a swing. */
  isStill(now: number): boolean {
    return now - this.stillSince > LEAST_STILL.struck;
  }

  /** Since when the vehicle has been still, or going the other way. */
  noHeadwaySince(direction: number): number {
    return direction < 0 ? this.movedAt.back : this.movedAt.on;
  }

  update(touch: Touch): void {
    const { now, dt, band, give, lead = 0 } = touch;
    if (Number.isNaN(this.value)) {
      this.value = touch.value;
      this.headway = 0;
    }
    const step = (touch.value - this.value) * lagShare(dt, SMOOTHING);
    this.value += step;
    this.headway += step - this.headway * lagShare(dt, TRAILING);
    const pushStep = (touch.push - this.push) * lagShare(dt, SMOOTHING);
    this.push += pushStep;
    this.growth += pushStep - this.growth * lagShare(dt, TRAILING);
    const moved = this.value - this.anchor.value;
    if (this.state === 'free') {
      const stretch = give * (this.push - this.anchor.push);
      const slipped = moved - clamp(moved, Math.min(0, stretch), Math.max(0, stretch));
      if (!(Math.abs(slipped) < band)) this.dropAnchor(now, moved / (now - this.stillSince));
      this.wantedFor = Math.abs(lead) > 1.5 * band ? this.wantedFor + dt : 0;
      this.weigh(touch);
      return this.weighStrain(touch);
    }
    // A pilot who hovers a badly trimmed vehicle looks just like one who has landed, so a hold must see for itself.
    if (this.byHand && touch.lead !== undefined) return this.release(now);
    // When the push comes off, whatever holds the vehicle may spring back, and a compass swings back too.
    const settling = this.state === 'held' && now - this.changedAt < SETTLING;
    if (settling && moved * this.direction < 2 * band) this.anchor.value += moved * lagShare(dt, SMOOTHING);
    else if (Math.abs(moved) > band + this.slack || lead * this.direction < -1.5 * band) {
      this.carriedLoad = this.state === 'probing' && moved * this.direction < -band;
      this.release(now);
    } else if (this.state === 'probing' && now - this.changedAt > PROBING + PROBE_WAIT)
      this.enter('held', this.direction, now);
  }

  release(now: number): void {
    this.state = 'free';
    this.freedAt = now;
    this.dropAnchor(now, 0);
  }

  /** The next reading is taken as it comes. */
  forget(): void {
    this.value = this.anchor.value = NaN;
  }

  private dropAnchor(now: number, arrival: number): void {
    this.anchor = { value: this.value, push: this.push, arrival: arrival || 0 };
    this.pushed = { least: this.push, most: this.push };
    this.unspent = { rate: 0, distance: 0, time: 0 };
    this.stillSince = now;
    if (this.anchor.arrival <= 0) this.movedAt.back = now;
    if (this.anchor.arrival >= 0) this.movedAt.on = now;
    this.wantedFor = 0;
    this.suspected = false;
  }

  private weigh({ now, dt, band, give, free, lead, steered, saturated, acceleration, telling }: Touch): void {
    const { anchor, unspent } = this;
    this.byHand = lead === undefined;
    const direction = Math.sign(this.push - free);
    const { plain, faint } = telling(direction);
    const excess = Math.abs(this.push - free);
    // By hand nothing makes the push grow, and a wrong guess costs only a pause in learning.
    const growth = lead === undefined ? excess : Math.min(excess, (this.push - anchor.push) * direction);
    const wanted = (lead ?? 0) * direction > 0 && this.wantedFor > 0;
    if (wanted) this.wantedAt = now;
    const evident = wanted && saturated ? excess : growth;
    const pausing = lead === undefined && now - this.stillSince < LEAST_STILL.struck;
    this.suspected = !pausing && evident > SUSPICION * Math.min(plain, 0.1);
    if (this.suspected) {
      unspent.rate += acceleration * evident * dt;
      unspent.distance += unspent.rate * dt;
      unspent.time += dt;
    } else unspent.rate = unspent.distance = unspent.time = 0;

    // A free vehicle cannot stop from a good speed while it is still being pushed on.
    this.pushed = {
      least: Math.min(this.pushed.least, this.push),
      most: Math.max(this.pushed.most, this.push),
    };
    const braked = (direction > 0 ? free - this.pushed.least : this.pushed.most - free) > BRAKING;
    const struck =
      steered && !braked && anchor.arrival * direction > band / LEAST_STILL.struck && this.wantedFor > 0.2;
    if (struck && wanted && now - this.stillSince > LEAST_STILL.struck)
      return this.enter('held', direction, now);
    if (unspent.distance < PROOF * band || unspent.time < LEAST_STILL.pushed) return;
    // A heavy vehicle that is gathering way, or a thruster that has just left its dead band, is late and not held.
    const creep = band * (lead === undefined ? CREEP.byHand : CREEP.inHold);
    if (this.headway * direction > creep + give * Math.max(0, this.growth * direction)) return;
    if (lead === undefined ? growth > plain : wanted && (growth > plain || saturated))
      this.enter('held', direction, now);
    else if (
      lead !== undefined &&
      !steered &&
      now - this.wantedAt > LEAST_STILL.struck &&
      (growth > faint || saturated)
    )
      this.enter('probing', direction, now);
  }

  /**
   * Under a swell the depth of a vehicle that is held never reads still, so it is judged over a longer time too. A wave
   * eases the thrust for a moment, which does not end the spell. Waves may also hide the error altogether, and then
   * the push is eased off, to see whether it carries anything.
   */
  private weighStrain({ now, band, free, lead, steered, saturated, labouring }: Touch): void {
    if (this.state !== 'free' || lead === undefined) return (this.strain = undefined);
    const direction = Math.sign(this.push - free);
    const wanted = lead * direction >= 1.5 * band;
    if (!labouring && !(wanted && saturated)) return (this.strain = undefined);
    const strain = (this.strain ??= { since: now, from: this.value, swing: 0 });
    strain.swing = Math.max(strain.swing, Math.abs(this.value - strain.from));
    if (strain.swing > STRAIN.bands * band) this.strain = undefined;
    else if (now - strain.since > STRAIN.time && (wanted ? saturated : !steered))
      this.enter(wanted ? 'held' : 'probing', direction, now, strain.swing);
  }

  private enter(state: 'probing' | 'held', direction: number, now: number, slack = 0): void {
    this.slack = slack;
    this.strain = undefined;
    this.state = state;
    this.direction = direction;
    this.changedAt = now;
    this.probed = this.push;
    this.anchor.value = this.value;
    this.suspected = true;
    this.carriedLoad = false;
  }
}
