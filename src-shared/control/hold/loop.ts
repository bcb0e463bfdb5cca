import { clamp, finiteOr, lagShare, wrapAngle } from '../../maths/scalar';
import { isAngle, isRate, type Dof, type Motion } from '../../vehicle/axes';
import type { LawName, LoopSpec } from '../../vehicle/vehicle';
import type { Drive, Driving } from '../drive/drive';
import type { State } from '../estimate/estimator';
import { createLaw } from '../laws/create-law';
import type { Law } from '../laws/law';
import { bounded, type Saturation } from '../laws/pid';
import type { Trajectory } from '../laws/trajectory';
import type { AxisWatch } from './axis-watch';
import { STILL } from './contact';
import { HoldBack } from './hold-back';
import type { Setpoint } from './setpoint';
import { Supervisor, Swings } from './supervisor';
import { tolerancesOf } from './tolerances';

/** The step between an old law's effort and a new one's fades with this time constant. */
const BLEND_TIME = 0.3;
/** A handover blends from the failed law's effort, but only this share of the authority: more was the fault itself. */
const MOST_CARRIED = 0.1;
/** Seconds that a large error that does not mend is borne. */
const STUCK_TIME = 6;
/** A reading that has stood still for so many seconds may have frozen. The hold then leans on it, too little to see. */
const QUIET: Partial<Record<Dof, number>> = { yaw: 3, z: 12 };
/** It leans by half a band more each second, for so many seconds. */
const MOST_LEAN = 10;
/** For this many seconds after contact, the balance is only a guess. */
const JUST_FREED = 1.5;

/** Fixed gains that ask for more than all the thrust, each way in turn and so often, are too high. */
const MOST_SWINGS = 3;
export const RUNAWAY = 'its gains make the vehicle swing wildly';

export interface LoopInput {
  now: number;
  dt: number;
  state: State;
  /** The rate or angle that the stick asks for, if it is over, and its thrust by hand as a share of full. */
  stick: number | undefined;
  byHand: number;
  /** The share of full thrust that the pilot asks for, ahead or astern. */
  travel: number;
  authority: number;
  drive: Drive;
  /** Seconds for which the reading has not changed. */
  quietFor: number;
  /** That is too long for a sensor as noisy as this one. */
  suspect: boolean;
  /** The vehicle is running against its thrust. */
  reversed: boolean;
  /** No reading has come for a moment. */
  blind: boolean;
  /** The vehicle is going fast, or waves are moving it. */
  unsettled: boolean;
}

/** What a loop inherits from whatever flew its axis before. */
export interface Inheritance {
  effort: number;
  balance: number;
}

/** One closed degree of freedom: its setpoint, its law, and what it does when that law cannot be left to itself. */
export class Loop {
  readonly dof: Dof;
  law!: Law;
  effort: number;
  /** The effort that keeps the vehicle still. It stays on while the pilot steers. */
  balance: number;
  error = 0;
  /** How far the loop wants the vehicle to move. A rate loop counts the distance that it asked for and did not get. */
  lead = 0;
  /** What is added to the target, to see whether a reading that stands still is alive. */
  lean = 0;
  /** Set from the allocation, after each mix. */
  applied = 0;
  saturation: Saturation = 0;

  private supervisor: Supervisor | undefined;
  private holdBack: HoldBack;
  private blend = 0;
  private blendPending = false;
  private backedOff = false;
  private stickWay = 0;
  private stickAt = 0;
  private readonly overreach = new Swings(1, STUCK_TIME);
  private stray = { since: 0, size: 0 };

  constructor(
    public spec: LoopSpec,
    readonly setpoint: Setpoint,
    public watch: AxisWatch,
    { effort, balance }: Inheritance,
  ) {
    this.dof = spec.dof;
    this.effort = effort;
    this.balance = balance;
    this.holdBack = new HoldBack(watch);
    this.installLaw();
  }

  /** Why the supervisor has replaced the chosen law with PID. */
  get handover(): string | undefined {
    return this.supervisor?.complaint;
  }

  get lawName(): LawName {
    return this.handover ? 'pid' : this.spec.law;
  }

  /** Whose thrust curves its effort is meant for. */
  get driving(): Driving {
    return this.backedOff ? 'held' : this.lawName === 'adaptive' ? 'learned' : 'file';
  }

  get saturated(): boolean {
    const { outMin, outMax, i, iMin, iMax } = this.spec.gains;
    const woundUp = i > 0 && this.lawName === 'pid' && (this.balance === iMin || this.balance === iMax);
    return this.saturation !== 0 || this.effort === outMin || this.effort === outMax || woundUp;
  }

  /** It has leaned as far as it may, and the reading has not stirred. */
  get leansInVain(): boolean {
    return this.lean === (this.watch.kind.band / 2) * MOST_LEAN;
  }

  /** Changes gains or law without a bump. A learning law that stays chosen keeps what it has learned. */
  retune(spec: LoopSpec, watch: AxisWatch): void {
    const sameLaw = spec.law === this.spec.law && watch === this.watch;
    const unchanged =
      sameLaw &&
      (this.law.implausibility !== undefined || JSON.stringify(spec) === JSON.stringify(this.spec));
    this.spec = spec;
    if (watch !== this.watch) this.holdBack = new HoldBack(watch);
    this.watch = watch;
    if (!sameLaw) this.supervisor = undefined;
    if (!unchanged) this.installLaw();
  }

  /** Returns the reason to drop the loop altogether, if there is one. */
  update(input: LoopInput): string | undefined {
    const { now, dt, state, stick, blind } = input;
    const { dof, setpoint, watch } = this;
    if (blind && !this.law.estimate) return void (this.effort = this.blindEffort(input));
    const measured = (!this.backedOff && this.law.estimate?.(now)) || state[dof];
    this.takeStick(input);
    setpoint.update(stick, measured, now);
    const backsOff = watch.contact.state !== 'free';
    if (this.backedOff && !backsOff) this.resume(measured, input);
    if (backsOff && setpoint.phase === 'braking') setpoint.settle(measured.value, now);
    this.backedOff = backsOff;

    const lean = (this.lean =
      (watch.kind.band / 2) * clamp(input.quietFor - (QUIET[dof] ?? Infinity), 0, MOST_LEAN));
    const trajectory: Trajectory = (time) => {
      const due = setpoint.trajectory(time);
      return lean ? { ...due, value: due.value + lean } : due;
    };
    const offset = setpoint.rateOnly ? 0 : trajectory(now).value - measured.value;
    this.error = isAngle(dof) ? wrapAngle(offset) : offset;
    const asked = setpoint.target !== 0 && Math.abs(this.error) > Math.abs(setpoint.target) / 2;
    this.lead = !isRate(dof)
      ? this.error
      : asked
        ? clamp(this.lead + this.error * dt, -6 * watch.band, 6 * watch.band)
        : 0;
    if (backsOff) return void this.backOff(input);

    this.supervise(input);
    const wanted = this.runLaw(input, measured, trajectory);
    if (!Number.isFinite(wanted)) return 'its output stopped being a number';
    this.balance = finiteOr(this.law.terms.i, 0);
    this.blend = this.blendPending ? this.effort - wanted : this.blend * (1 - lagShare(dt, BLEND_TIME));
    this.blendPending = false;
    if (this.lawName === 'onboard') return void (this.effort = 0);
    const sluggish =
      this.driving === 'file' || !watch.learner?.informed || now - watch.contact.changedAt < JUST_FREED;
    const asks = sluggish && setpoint.style !== 'rate' ? (stick ?? 0) : 0;
    const urge = this.holdBack.urge(asks, input.byHand, state[dof][isRate(dof) ? 'value' : 'rate'], dt);

    const added = this.holdBack.press(this.driving === 'learned' ? this.lead : 0, now, dt) + urge;
    const total = wanted + this.blend + added * this.fullEffort(input);
    const leash = this.mostPush(input) * this.fullEffort(input);
    const balance = leash < Infinity ? this.effortFor(watch.free, input) : 0;
    const pressed = this.overruled(clamp(total, balance - leash, balance + leash), input);
    const lightest = dof === 'z' ? this.holdBack.landingLimit(setpoint, now) : Infinity;
    this.effort = bounded(
      lightest < Infinity ? Math.min(pressed, this.effortFor(lightest, input)) : pressed,
      this.spec.gains,
    );
    return this.fault(input);
  }

  /** With no reading to steer by, the axis keeps its balance, and the stick flies it by hand. */
  private blindEffort(input: LoopInput): number {
    const { watch } = this;
    if (input.stick === undefined) return this.backedOff ? this.effort : this.balance;
    return (watch.learner ? this.effortFor(watch.free, input) : 0) + input.byHand * input.authority;
  }

  /**
   * Beyond the free balance. More would be stored against something solid, drive the vehicle unseen on a frozen reading,
   * or leave the pilot no thrust to travel with.
   */
  private mostPush({ suspect, stick, travel }: LoopInput): number {
    const { watch, dof } = this;
    const { signs, direction } = watch.contact;
    if (suspect && stick === undefined) return watch.kind.plain / 3;
    if (signs.doubted && signs.resisted && watch.learner && !watch.mayCarry(direction))
      return 3 * watch.telling(direction);
    // Only the paper's laws have both a supervisor and the file's curves.
    const yields =
      dof === 'yaw' && this.driving === 'file' && this.supervisor && stick === undefined && travel > 0;
    return yields ? Math.max(travel, 2 * watch.kind.plain) : Infinity;
  }

  /** A learned heading hold is overruled only against a snag: it carries little load, and a tap on the stick would turn too far. */
  private overruled(effort: number, input: LoopInput): number {
    const { stickWay, dof, setpoint, law } = this;
    const { stick = 0, byHand, now, state } = input;
    const isFixed = this.driving === 'file';
    const snagged = this.watch.contact.signs.doubted && stickWay * effort <= 0;
    if (setpoint.style !== 'integrate' || !(dof === 'z' || (dof === 'yaw' && (snagged || isFixed))))
      return effort;
    // Fixed gains brake too gently for a pilot, and the paper's laws swing their effort wildly until they have learned.
    // The compass's swing can make the rate seem reversed, so a vehicle that has just made headway is not.
    const stuck = now - this.watch.contact.noHeadwaySince(stick) > STILL.pause;
    const lags = law.implausibility ? Math.abs(stick) : stuck ? -3 * tolerancesOf(dof).still : -Infinity;
    const asByHand = isFixed && stick !== 0 && stickWay * state[dof].rate < lags;
    // Nor may they push against a firm stick, unless a turn has twice the rate that it asks for.
    const coasts = isFixed && stick !== 0 && setpoint.firm && (dof === 'z' || state[dof].rate / stick < 2);
    const least = Math.max(
      asByHand || coasts ? stickWay * this.watch.free + (asByHand ? Math.abs(byHand) : 0) : -Infinity,
      this.holdBack.leastPush(stick, byHand, now - this.stickAt, now),
    );
    if (least === -Infinity) return effort;
    return stickWay * Math.max(stickWay * effort, stickWay * this.effortFor(stickWay * least, input));
  }

  /** Thrust that was stored up against something solid must not outlast a change of the pilot's mind. */
  private takeStick(input: LoopInput): void {
    const { watch, stickWay } = this;
    this.stickWay = Math.sign(input.stick ?? 0);
    if (this.stickWay === stickWay) return;
    this.stickAt = input.now;
    if (this.backedOff) return;
    // A cruise's balance is the drag of a speed that the pilot no longer wants.
    const speed = watch.kindName === 'travel' && isRate(this.dof) ? input.state[this.dof].value : 0;
    if (this.stickWay * speed < -tolerancesOf(this.dof).small) return this.restart(0, input);
    const stored = Math.sign(watch.push - watch.free);
    // Steel can turn the compass of a snagged vehicle, so a large new balance in heading is not believed either.
    const unproven =
      this.dof === 'yaw' && stored * ((watch.learner?.balance ?? 0) - watch.free) > 3 * watch.kind.plain;
    const opposes = stored === -this.stickWay && (unproven || input.now - watch.contact.anchor.at > 1);
    // A payload would drop if its lift were forgotten. A float only rises, as the pilot has asked.
    const lifts = stored < 0 && watch.mayCarry(stored);
    if ((watch.contact.signs.doubted || opposes) && stored !== this.stickWay && !lifts)
      this.restart(watch.free, input);
  }

  private backOff(input: LoopInput): void {
    const { now, dt, byHand, quietFor } = input;
    const { watch } = this;
    if (Math.sign(byHand) === -watch.contact.direction) watch.contact.enter('free', now);
    const landed = this.dof === 'z' && watch.contact.direction > 0 && !watch.mayCarry(1);
    // A nudge would carry the vehicle away unseen, if the reading had frozen.
    const nudges = (landed || Math.abs(this.lead) > watch.band) && quietFor < QUIET.yaw!;
    this.effort = this.holdBack.whileHeld(byHand, nudges, now, dt) * this.fullEffort(input);
    this.stray.since += dt;
  }

  private resume(measured: Motion, input: LoopInput): void {
    this.backedOff = false;
    this.setpoint.resume(measured, input.now);
    this.restart(this.watch.free + this.holdBack.release() / 2, input);
  }

  /** Starts the law afresh from a balance, given as a share of full thrust. */
  private restart(balance: number, input: LoopInput): void {
    if (this.watch.learner) this.watch.learner.balance = balance;
    this.balance = this.effortFor(balance, input);
    this.lead = 0;
    this.installLaw();
    this.blendPending = false;
  }

  private supervise(input: LoopInput): void {
    const { supervisor, watch, setpoint, handover } = this;
    const calm = !input.unsettled && setpoint.phase === 'holding' && !watch.contact.signs.doubted;
    const share = this.spec.law === 'adaptive' ? watch.push : this.effort / input.authority;
    const doubt =
      this.spec.law === 'adaptive' ? watch.learner?.implausibility() : this.law.implausibility?.();
    supervisor?.update(input.now, this.error, share, doubt, calm);
    if (handover === this.handover) return;
    this.balance = this.effortFor(watch.free, input);
    const carried = MOST_CARRIED * input.authority;
    this.effort = clamp(this.effort, this.balance - carried, this.balance + carried);
    this.installLaw();
  }

  private fault({ now, reversed, stick, authority }: LoopInput): string | undefined {
    const { p, d } = this.law.terms;
    const isFixed = !this.law.implausibility && stick === undefined;
    if (this.overreach.count(isFixed ? (p + d) / authority : 0, now) > MOST_SWINGS) return RUNAWAY;
    if (reversed)
      return 'the vehicle moves against its thrust. Check for a reversed thruster or a pull on the tether';
    const { small, large } = tolerancesOf(this.dof);
    const size = Math.abs(this.setpoint.phase === 'holding' ? this.error : 0);
    if (size < large || size < this.stray.size - small)
      this.stray = { since: now, size: size < large ? Infinity : size };
    else if (this.stray.size === Infinity) this.stray.size = size;
    return now - this.stray.since > STUCK_TIME
      ? 'the vehicle does not come round. Check the thrusters and the tether'
      : undefined;
  }

  private fullEffort({ authority }: LoopInput): number {
    return this.watch.learner?.layout.fullEffort ?? authority;
  }

  /** A share of full thrust, as an effort for the curves that the law in use is driven through. */
  private effortFor(share: number, input: LoopInput): number {
    const { learner } = this.watch;
    return learner && this.driving === 'file'
      ? input.drive.fileEffort(learner, share)
      : share * this.fullEffort(input);
  }

  private runLaw({ now, dt, state }: LoopInput, measured: Motion, trajectory: Trajectory): number {
    const { error, applied, setpoint } = this;
    const { rateOnly } = setpoint;
    // Integrating while the vehicle is steered or braked would store the motion as a false balance.
    const pausesIntegral = setpoint.phase !== 'holding' && setpoint.style !== 'value';
    const saturation = pausesIntegral
      ? Math.sign(error || trajectory(now).rate - measured.rate)
      : this.saturation;
    return this.law.update({ now, dt, trajectory, rateOnly, error, measured, state, applied, saturation });
  }

  private installLaw(): void {
    this.law = createLaw({ ...this.spec, law: this.lawName }, this.watch.learner);
    this.law.preload?.(this.balance);
    if (this.law.implausibility)
      this.supervisor ??= new Supervisor(tolerancesOf(this.dof), this.spec.law === 'adaptive');
    this.blendPending = this.lawName !== 'onboard';
    this.blend = 0;
  }
}

/**
 * The error that the speed is governed by. A heading that may be snagged is not weaving. Once it is known to be, nothing
 * is governed: the pilot may need all the thrust there is to pull free.
 */
export function weaveOf(heading: Loop | undefined): number | undefined {
  if (!heading || heading.lawName === 'onboard' || heading.watch.held) return undefined;
  if (heading.watch.contact.signs.doubted) return 0;
  // An error in rate counts as the heading that it would lose in an eighth of a second.
  return heading.error / (isRate(heading.dof) ? 8 : 1);
}
