import { clamp, lagShare, radians } from '../../maths/scalar';
import { DOF_INFO, isRotation, type Dof } from '../../vehicle/axes';
import type { Drive } from '../drive/drive';
import { RATE, type Body } from '../learn/axis-model';
import { commandsOn } from '../learn/layout';
import type { Learner } from '../learn/learner';
import { Contact } from './contact';
import { Reversal } from './reversal';

/** Above this depth a vehicle is at the surface, or out of the water. */
export const SURFACE_DEPTH = 0.3;
/** A balance counts as the free one only once this many seconds have passed without contact. */
const QUARANTINE = 1;
const BALANCE_MEMORY = 2;
/** After this many seconds of not moving when it should, learning waits. It would take contact for a dead band. */
const STALLED = 0.3;
/** A push that has fallen to this share is coming off, and a compass then swings back as if the vehicle had moved. */
const EASED = 0.9;
/** Above this share of top speed the hull's own swerve can outdo the thrusters. */
const FAST = 0.3;
/** Shares of full command. The firm one is beyond any sound thruster's dead band. */
const TURN_COMMAND = { faint: 0.02, firm: 0.2 };
/** From this share of full command, thrusters that work at all give this push times the command's square. */
const FEEBLEST = { from: 0.3, push: 0.3 };
/** Tilted further than this, the thrusters of one axis act on another. */
export const UPRIGHT = 0.6;

/** Bands, give and the wrong way are in radians or metres. Pushes are shares of full thrust, and `urge` is each second. */
const KINDS = {
  yaw: {
    band: radians(1.2),
    give: 0.7,
    urge: 0.08,
    plain: 0.06,
    faint: 0.14,
    nudge: 0.006,
    wrongWay: radians(130),
    against: 0.01,
  },
  z: {
    band: 0.025,
    give: 0.15,
    urge: 0.4,
    plain: 0.04,
    faint: 0.045,
    nudge: 0.012,
    wrongWay: 0.7,
    against: 0.6,
  },
  tilt: {
    band: radians(1.5),
    give: 0,
    urge: 0,
    plain: 0.15,
    faint: Infinity,
    nudge: 0.01,
    wrongWay: radians(60),
    against: 0.25,
  },
  travel: {
    band: 0.08,
    give: 0,
    urge: 0,
    plain: 0.2,
    faint: Infinity,
    nudge: 0.02,
    wrongWay: 3,
    against: 0.6,
  },
};
/** Leaving the bottom or the surface may take this share of all the thrust there is, to carry a load. */
const LOAD = 0.65;
/** A push of this share of the thrust that the free balance leaves counts as hard. */
const HARD = 0.5;

export interface Watched {
  now: number;
  dt: number;
  /** The coordinate and its rate, as the sensor gives them. */
  value: number;
  rate: number;
  depth: number;
  /** How far the vehicle leans from upright. */
  tilt: number;
  /** From the loop that flies the axis. Its effort and balance are shares of its authority. */
  loop?: {
    lead: number;
    steered: boolean;
    saturated: boolean;
    fixed: boolean;
    effort: number;
    balance: number;
  };
}

/** Watches one axis, in every mode, for contact and for thrust that acts the wrong way. */
export class AxisWatch {
  readonly contact = new Contact();
  readonly kind: (typeof KINDS)[keyof typeof KINDS];
  /** The push that kept the vehicle still when it was last free. */
  free = 0;
  /** The vehicle is running against its thrust. */
  reversed = false;
  push = 0;
  band: number;
  depth = NaN;
  private pinned = false;
  /** The most that the pilot has pushed by hand since contact was suspected. */
  private doubtedPush = 0;
  private reversal: Reversal;
  private pending: { at: number; balances: { value: number; worth: number }[] } = { at: 0, balances: [] };

  constructor(
    readonly dof: Dof,
    private readonly drive: () => Drive,
    readonly learner?: Learner,
  ) {
    const { axis } = DOF_INFO[dof];
    this.kind = KINDS[axis === 'yaw' ? 'yaw' : axis === 'heave' ? 'z' : isRotation(axis) ? 'tilt' : 'travel'];
    this.band = this.kind.band;
    this.reversal = this.newReversal();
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
  telling(direction: number): { plain: number; faint: number } {
    if (this.mayCarry(direction))
      return { plain: LOAD * this.reach(direction), faint: LOAD * this.reach(direction) };
    const doubt = this.learner?.informed === false ? 2 : 1;
    return { plain: doubt * this.kind.plain, faint: doubt * this.kind.faint };
  }

  update({ now, dt, value, rate, depth, tilt, loop }: Watched): void {
    const { contact, learner, kind } = this;
    const body = learner?.forecast(now);
    const before = contact.state;
    this.depth = depth;
    this.push = learner && body ? this.pushOf(learner, body, now) : (loop?.effort ?? 0);
    const strain = learner && body ? learner.physics.strain(body) : 0;
    // The motors' current bends a compass, and waves press on a depth sensor.
    const waves = learner?.waves ?? { offset: 0, height: 0 };
    this.band = kind.band * (kind === KINDS.yaw ? 1 + 3 * strain : 1) + Math.min(waves.height / 3, 0.1);
    contact.update({
      now,
      dt,
      value: value - waves.offset,
      band: this.band,
      give: kind.give,
      push: this.push,
      free: this.free,
      lead: loop?.lead,
      steered: loop?.steered ?? false,
      saturated: loop?.saturated ?? false,
      labouring: kind === KINDS.z && this.pushesHard,
      acceleration: learner ? learner.physics.fullAcceleration * Math.exp(-2 * learner.gainSpread) : 1,
      telling: (direction) => {
        const { plain, faint } = this.telling(direction);
        // Fixed gains wind up slowly, so a plain error has to stand in for some of the push.
        const hurried = loop?.fixed && Math.abs(loop.lead) > 4 * kind.band && !this.mayCarry(direction);
        return { plain: hurried ? plain / 5 : plain, faint };
      },
    });

    if (before === 'probing' && contact.carriedLoad) this.free = contact.probed;
    if (learner) {
      const since = contact.stillSince - 0.5;
      if (kind === KINDS.yaw) this.settleDoubt(learner, loop === undefined);
      learner.doubtedSince =
        contact.suspected || contact.wantedFor > STALLED
          ? Math.min(learner.doubtedSince, Math.max(since, now - 3))
          : Infinity;
      if (this.held !== this.pinned) learner.pin(value, since, this.free);
      this.pinned = this.held;
    }
    const quiet =
      !contact.suspected &&
      Math.abs(loop?.lead ?? 0) < 2.5 * kind.band &&
      !(kind === KINDS.z && depth < SURFACE_DEPTH);
    const lively =
      learner && body ? (body.state[RATE]! / learner.profile.lively) ** 2 + (body.speed / 0.1) ** 2 : 0;
    this.remember(learner?.balance ?? loop?.balance ?? 0, quiet ? 1 / (1 + 4 * lively) : 0, now);

    if (kind === KINDS.yaw && learner && body) {
      // The fit may explain a reversed thruster away as a weak one, so this goes by the commands alone.
      const { turn, travel } = commandsOn(learner.layout, body.commands);
      const swerves = Math.abs(body.speed) > FAST && travel > Math.abs(turn);
      const way = Math.abs(turn) > TURN_COMMAND.faint && !swerves && tilt < 2 * UPRIGHT ? Math.sign(turn) : 0;
      this.reversed = this.reversal.check(value, rate, way, Math.abs(turn) > TURN_COMMAND.firm, dt);
    } else {
      const way = Math.sign(this.push);
      const firm =
        Math.abs(this.push) > kind.against * this.reach(way) && (tilt < UPRIGHT || kind === KINDS.tilt);
      this.reversed = this.reversal.check(value, rate, firm ? way : 0, true, dt);
    }
  }

  /** The readings have jumped, or stopped for a while. */
  interrupt(): void {
    this.contact.forget();
    this.reversal = this.newReversal();
  }

  /** A fit can come to explain a snag away as thrusters that do nothing, so a firm turn always counts for something. */
  private pushOf(learner: Learner, body: Body, now: number): number {
    const push = learner.physics.push(body);
    if (this.kind !== KINDS.yaw || !this.contact.isStill(now)) return push;
    const { turn, travel } = commandsOn(learner.layout, body.commands);
    const opposed = Math.abs(turn) - travel;
    const least = opposed > FEEBLEST.from ? FEEBLEST.push * opposed ** 2 : 0;
    return least > Math.abs(push) ? Math.sign(turn) * least : push;
  }

  /** A turn by hand that is eased before anything has moved may have met a snag. A young model could not outweigh it. */
  private settleDoubt(learner: Learner, byHand: boolean): void {
    const { contact, doubtedPush } = this;
    const excess = Math.abs(this.push - this.free);
    const unanswered = !contact.suspected && doubtedPush > this.kind.plain && excess < EASED * doubtedPush;
    if (unanswered && !learner.informed) learner.disregard(learner.doubtedSince);
    this.doubtedPush = contact.suspected && byHand ? Math.max(doubtedPush, excess) : 0;
  }

  private get pushesHard(): boolean {
    const way = Math.sign(this.push - this.free);
    return way * (this.push - this.free) > HARD * (this.reach(way) - way * this.free);
  }

  private newReversal(): Reversal {
    return new Reversal(this.kind.wrongWay, this.kind === KINDS.yaw ? 0.3 : 0.04);
  }

  private remember(value: number, worth: number, now: number): void {
    const { pending } = this;
    if (worth === 0 || !Number.isFinite(value)) pending.balances.length = 0;
    else if (now - pending.at >= QUARANTINE / 4) {
      pending.at = now;
      pending.balances.push({ value: clamp(value, -1, 1), worth });
      const oldest = pending.balances.length > 4 ? pending.balances.shift() : undefined;
      if (oldest)
        this.free += (oldest.value - this.free) * oldest.worth * lagShare(QUARANTINE / 4, BALANCE_MEMORY);
    }
  }
}
