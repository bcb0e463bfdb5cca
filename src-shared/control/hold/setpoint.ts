import { clamp, wrapAngle } from '../../maths/scalar';
import { atRest, isAngle, isRate, type Dof, type Motion } from '../../vehicle/axes';
import type { LoopSpec, Mode, Vehicle } from '../../vehicle/vehicle';
import { glide, moveDuration, plan, turnDuration, type Trajectory } from '../laws/trajectory';
import { tolerancesOf } from './tolerances';

/**
 * What the stick does to a degree of freedom.
 * - `integrate`: sets a rate that is summed into the target, so that the vehicle feels the same at any speed.
 * - `takeover`: flies it by hand, where the vehicle itself holds and cannot be given a rate.
 * - `value`: sets it, as for stabilized roll and pitch and for every rate.
 * - `rate`: sets its rate and nothing holds its value, as in acro.
 */
export type StickStyle = 'integrate' | 'takeover' | 'value' | 'rate';

export function stickStyle({ dof, law }: LoopSpec, setpoints: Mode['setpoints']): StickStyle {
  if (isRate(dof)) return 'value';
  if (dof === 'roll' || dof === 'pitch') return setpoints === 'acro' ? 'rate' : 'value';
  return law === 'onboard' ? 'takeover' : 'integrate';
}

/** The stick's rate passes two lags of this many seconds, so that the thrusters can follow it. */
const SMOOTHING = { angle: 0.15, length: 0.2 };
/** After a tap on the stick the estimate has not yet seen the motion, so braking lasts at least this many lags. */
const SHORTEST_BRAKE = 5;
const LONGEST_BRAKE = 3;
/** A hold that is switched on takes its target once the vehicle is slower than this many times still. */
const SLOW_ENOUGH = 3;
/** It does so at once if the vehicle is only drifting, at under this many times still. */
const DRIFT = 10;
/** A steered target runs no further from the vehicle than this, in radians or metres. */
const LEASH = { angle: 0.25, length: 0.15 };

/** Turns the stick and typed targets into a trajectory for one degree of freedom. */
export class Setpoint {
  phase: 'steering' | 'braking' | 'holding' = 'holding';
  target = 0;
  trajectory: Trajectory = () => atRest(0);
  /** The way that the vehicle was last steered or coasting, until a target is given. */
  direction = 0;
  /** The stick last asked for more than a touch. */
  firm = false;
  releasedAt = -Infinity;

  plannedAt = -Infinity;
  /** The pilot has been steering, and has given no target since. */
  private steered = false;
  private readonly smoothing: number;
  private readonly leash: number;

  constructor(
    private readonly dof: Dof,
    public style: StickStyle,
    public vehicle: Pick<Vehicle, 'sticks' | 'trajectory'>,
    measured: Motion,
    now: number,
  ) {
    this.smoothing = SMOOTHING[isAngle(dof) ? 'angle' : 'length'];
    this.leash = LEASH[isAngle(dof) ? 'angle' : 'length'];
    // Braking goes by the rate alone, under which a new model lets a slow drift run on.
    const drifts = style === 'integrate' && Math.abs(measured.rate) < DRIFT * tolerancesOf(dof).still;
    if (drifts) this.follow(measured.value + measured.rate * this.smoothing, 0, now);
    else if (style === 'takeover' || style === 'integrate') this.brake(measured, now);
    else if (isAngle(dof)) {
      this.follow(measured.value, measured.rate, now);
      this.moveTo(0, now, 1);
    }
  }

  get rateOnly(): boolean {
    return this.style === 'rate' || (this.phase !== 'holding' && this.style !== 'value' && !this.steered);
  }

  get byHand(): boolean {
    return this.style === 'takeover' && this.phase === 'steering';
  }

  /** Takes the short way round for an angle. Planning from the present trajectory keeps a dragged target smooth. */
  moveTo(target: number, now: number, duration?: number): void {
    const { dof, vehicle } = this;
    const from = this.trajectory(now);
    const distance = isAngle(dof) ? wrapAngle(target - from.value) : target - from.value;
    this.phase = 'holding';
    this.direction = 0;
    this.plannedAt = now;
    this.target = from.value + distance;
    duration ??= isRate(dof)
      ? 0
      : isAngle(dof)
        ? turnDuration(distance)
        : moveDuration(distance, vehicle.trajectory);
    this.trajectory = plan(vehicle.trajectory.shape, { from, target: this.target, start: now, duration });
  }

  /** Sets off afresh for the same target, from wherever the vehicle has got to. */
  resume({ value }: Motion, now: number): void {
    if (isRate(this.dof) || this.style === 'rate') return;
    const { target, phase } = this;
    this.follow(value, 0, now);
    if (phase === 'holding') this.moveTo(target, now);
  }

  /** Stops the vehicle wherever it can. */
  brake(measured: Motion, now: number): void {
    if (this.style === 'value' || this.style === 'rate') return this.moveTo(0, now);
    this.phase = 'braking';
    this.releasedAt = now;
    this.direction = 0;
    this.steered = false;
    this.follow(measured.value, 0, now);
  }

  /** Holds just here. */
  settle(value: number, now: number): void {
    if (this.style !== 'integrate') return;
    this.follow(value, 0, now);
    if (this.phase === 'braking') this.phase = 'holding';
  }

  /** `stick` is the rate or angle that the pilot asks for, or nothing when it is centred. */
  update(stick: number | undefined, measured: Motion, now: number): void {
    const { style } = this;
    if (style === 'rate') return this.follow(measured.value, stick ?? 0, now);
    if (stick !== undefined) {
      if (style === 'integrate') this.steer(stick, measured, now);
      else if (style === 'takeover') this.follow(measured.value, measured.rate, now);
      else this.follow(stick, 0, now);
      this.phase = 'steering';
    } else if (this.phase === 'steering' && style === 'integrate') {
      this.glide(0, 0, now);
      this.phase = 'braking';
      this.releasedAt = now;
    } else if (this.phase === 'steering') this.brake(measured, now);
    else if (this.phase === 'braking') this.keepBraking(measured, now);
  }

  private steer(rate: number, measured: Motion, now: number): void {
    const direction = Math.sign(rate);
    let lead = this.trajectory(now).value - measured.value;
    // Whatever the hold was doing before must not stand between the stick and the vehicle.
    if (this.phase === 'holding' || !this.steered) {
      const kept = lead * direction > 0 ? clamp(lead, -this.leash / 8, this.leash / 8) : 0;
      this.follow(measured.value + kept, this.steered ? this.trajectory(now).rate : measured.rate, now);
      lead = kept;
    }
    // A target that is still turning round must not run on against the stick: the vehicle may be held, and not follow.
    const underWay = direction === this.direction && this.trajectory(now).rate * direction >= 0;
    // Under a firm stick, a vehicle that has run ahead is not pulled back. A light one needs that error to keep its aim.
    this.firm = Math.abs(rate) > 6 * tolerancesOf(this.dof).still;
    const behind = underWay ? this.leash / (this.firm ? 8 : 1) : 0;
    const allowed = direction * clamp(lead * direction, -behind, this.leash);
    this.glide(rate, allowed - lead, now);
    this.direction = direction;
    this.steered = true;
  }

  /** The target never falls behind the vehicle while it stops, so there is nothing to spring back to. */
  private keepBraking({ value, rate }: Motion, now: number): void {
    const elapsed = now - this.releasedAt;
    if (this.steered) {
      const ahead = (value - this.trajectory(now).value) * this.direction;
      const beyond = (value + rate * this.smoothing - this.target) * this.direction;
      if (Math.min(ahead, beyond) > 0) this.glide(0, Math.min(ahead, beyond) * this.direction, now);
    } else {
      this.follow(value, 0, now);
      if (elapsed < this.smoothing) this.direction = Math.sign(rate);
    }
    if (elapsed < (this.steered ? SHORTEST_BRAKE : SHORTEST_BRAKE / 2) * this.smoothing) return;
    const slow = tolerancesOf(this.dof).still * (this.steered || this.style === 'takeover' ? 1 : SLOW_ENOUGH);
    if (rate * this.direction < slow || elapsed > LONGEST_BRAKE) this.phase = 'holding';
  }

  /** Bends the trajectory towards a rate, and shifts it. The target is where it would stop if let go now. */
  private glide(rate: number, shift: number, now: number): void {
    const present = this.trajectory(now);
    const from = { ...present, value: present.value + shift };
    this.plannedAt = now;
    this.trajectory = glide(from, rate, this.smoothing, now);
    this.target = from.value + this.smoothing * (2 * from.rate + this.smoothing * from.acceleration);
  }

  private follow(value: number, rate: number, now: number): void {
    this.plannedAt = now;
    this.target = value;
    this.trajectory = (time) => ({ value: value + rate * (time - now), rate, acceleration: 0 });
  }
}
