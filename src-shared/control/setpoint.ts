import { clamp, wrapAngle } from '../maths/scalar';
import type { Mode, Vehicle } from '../vehicle/vehicle';
import { atRest, DOF_INFO, isAngle, isRate, type Dof, type Motion } from './axes';
import { tolerancesOf } from './tolerances';
import { moveDuration, plan, turnDuration, type Trajectory } from './trajectory';

/**
 * What the stick does to a degree of freedom.
 * - `takeover`: flies it by hand; on release the vehicle brakes and holds where it stopped.
 * - `value`: sets it, as for stabilized roll and pitch and for every rate.
 * - `rate`: sets its rate and nothing holds its value, as in acro.
 * - `integrate`: sets a rate that is summed into the target, as for yaw in stabilized and acro.
 */
export type StickStyle = 'takeover' | 'value' | 'rate' | 'integrate';

export function stickStyle(dof: Dof, setpoints: Mode['setpoints']): StickStyle {
  if (isRate(dof)) return 'value';
  if (dof === 'roll' || dof === 'pitch') return setpoints === 'acro' ? 'rate' : 'value';
  return dof === 'yaw' && setpoints ? 'integrate' : 'takeover';
}

/** After a tap on the stick the estimate has not yet seen the motion, so braking lasts at least this long. */
const SHORTEST_BRAKE = 0.4;
const LONGEST_BRAKE = 3;
/** An integrated heading runs no further ahead of the vehicle than this. */
const LEASH = 0.5;

/** Turns the stick and typed targets into a trajectory for one degree of freedom. */
export class Setpoint {
  phase: 'steering' | 'braking' | 'holding' = 'holding';
  target = 0;
  trajectory: Trajectory = () => atRest(0);
  private releasedAt = 0;
  private direction = 0;

  constructor(
    private readonly dof: Dof,
    public style: StickStyle,
    public vehicle: Pick<Vehicle, 'sticks' | 'trajectory'>,
    measured: Motion,
    now: number,
  ) {
    if (style === 'takeover' || style === 'integrate') this.brake(measured, now);
    else if (isAngle(dof)) {
      this.follow(measured.value, measured.rate, now);
      this.moveTo(0, now, 1);
    }
  }

  get rateOnly(): boolean {
    return this.style === 'rate' || this.phase === 'braking' || this.byHand;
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
    this.target = from.value + distance;
    duration ??= isRate(dof)
      ? 0
      : isAngle(dof)
        ? turnDuration(distance)
        : moveDuration(distance, vehicle.trajectory);
    this.trajectory = plan(vehicle.trajectory.shape, { from, target: this.target, start: now, duration });
  }

  /** Stops the vehicle wherever it can. */
  brake(measured: Motion, now: number): void {
    if (this.style === 'value' || this.style === 'rate') return this.moveTo(0, now);
    this.phase = 'braking';
    this.releasedAt = now;
    this.direction = 0;
    this.follow(measured.value, 0, now);
  }

  update(stick: number, measured: Motion, now: number, dt: number): void {
    const { dof, style } = this;
    const { maxAngle, maxRate } = this.vehicle.sticks;
    const rate = stick * maxRate[DOF_INFO[dof].axis];
    if (style === 'rate') return this.follow(measured.value, rate, now);
    if (stick !== 0) {
      this.phase = 'steering';
      if (style === 'takeover') this.follow(measured.value, measured.rate, now);
      else if (style === 'integrate')
        this.follow(
          clamp(this.target + rate * dt, measured.value - LEASH, measured.value + LEASH),
          rate,
          now,
        );
      else this.follow(isRate(dof) ? rate : stick * maxAngle, 0, now);
    } else if (this.phase === 'steering') this.brake(measured, now);
    else if (this.phase === 'braking') this.keepBraking(measured, now);
  }

  /** The target trails the vehicle until it stops, so there is nothing to spring back to. */
  private keepBraking({ value, rate }: Motion, now: number): void {
    this.follow(value, 0, now);
    const elapsed = now - this.releasedAt;
    if (elapsed < SHORTEST_BRAKE / 2) this.direction = Math.sign(rate);
    if (elapsed < SHORTEST_BRAKE) return;
    if (rate * this.direction < tolerancesOf(this.dof).still || elapsed > LONGEST_BRAKE)
      this.phase = 'holding';
  }

  private follow(value: number, rate: number, now: number): void {
    this.target = value;
    this.trajectory = (time) => ({ value: value + rate * (time - now), rate, acceleration: 0 });
  }
}
