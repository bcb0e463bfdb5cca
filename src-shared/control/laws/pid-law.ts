import type { Gains } from '../../vehicle/tuning';
import type { Law, LawInput } from './law';
import { Pid, type Terms } from './pid';

/** The trajectory's acceleration is fed forward this early, which is about what thrusters take to answer. */
const LEAD = 0.12;

export class PidLaw implements Law {
  readonly terms: Terms;
  private readonly pid: Pid;

  constructor(private readonly gains: Gains) {
    this.pid = new Pid(gains);
    this.terms = this.pid.terms;
  }

  update(input: Omit<LawInput, 'state' | 'applied' | 'rateOnly'>): number {
    const { now, dt, trajectory, error, measured, saturation } = input;
    const feedback = this.pid.update(error, trajectory(now).rate - measured.rate, dt, saturation);
    return feedback + (this.gains.feedforward ?? 0) * trajectory(now + LEAD).acceleration;
  }

  preload(effort: number): void {
    this.pid.preload(effort);
  }
}
