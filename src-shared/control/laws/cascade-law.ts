import type { Gains } from '../../vehicle/tuning';
import type { Law, LawInput } from './law';
import { Pid, type Terms } from './pid';

/** An outer loop turns the error into a rate, and an inner loop turns the rate's error into effort. */
export class CascadeLaw implements Law {
  readonly terms: Terms;
  private readonly outer: Pid;
  private readonly inner: Pid;

  constructor(outer: Gains, inner: Gains) {
    this.outer = new Pid(outer);
    this.inner = new Pid(inner);
    this.terms = this.inner.terms;
  }

  update({ now, dt, trajectory, rateOnly, error, measured, saturation }: LawInput): number {
    const reference = trajectory(now);
    const correction = rateOnly
      ? 0
      : this.outer.update(error, reference.rate - measured.rate, dt, saturation);
    const rateError = reference.rate + correction - measured.rate;
    return this.inner.update(rateError, reference.acceleration - measured.acceleration, dt, saturation);
  }

  preload(effort: number): void {
    this.inner.preload(effort);
  }
}
