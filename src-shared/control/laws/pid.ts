import { clamp, lagShare } from '../../maths/scalar';
import type { Gains } from '../../vehicle/tuning';

export interface Terms {
  p: number;
  i: number;
  d: number;
}

/** Which way the thrusters could not follow the last effort: −1, 0 or 1. */
export type Saturation = number;

export const bounded = (effort: number, { outMin = -Infinity, outMax = Infinity }: Gains): number =>
  clamp(effort, outMin, outMax);

/** Kp + Ki/s + Kd·s/(τs + 1). The caller supplies the error's rate, so a step in the setpoint gives no kick. */
export class Pid {
  readonly terms: Terms = { p: 0, i: 0, d: 0 };
  private errorRate: number | undefined;
  private ownSaturation: Saturation = 0;

  constructor(private readonly gains: Gains) {}

  /** Starts the integral term from an effort that is known to balance the vehicle. */
  preload(effort: number): void {
    const { i, iMin = -Infinity, iMax = Infinity } = this.gains;
    this.terms.i = i === 0 ? 0 : clamp(effort, iMin, iMax);
  }

  update(error: number, errorRate: number, dt: number, saturation: Saturation): number {
    const { gains, terms } = this;
    // A non-finite input must not poison the integrator; passing it on lets the caller see the failure.
    if (!Number.isFinite(error + errorRate + dt)) return NaN;
    this.errorRate ??= errorRate;
    this.errorRate += (errorRate - this.errorRate) * lagShare(dt, gains.derivativeFilter);
    terms.p = gains.p * error;
    terms.d = gains.d * this.errorRate;

    const growth = gains.i * error * dt;
    if (growth * saturation <= 0 && growth * this.ownSaturation <= 0) this.preload(terms.i + growth);

    const wanted = terms.p + terms.i + terms.d;
    const effort = bounded(wanted, gains);
    this.ownSaturation = Math.sign(wanted - effort);
    return effort;
  }
}
