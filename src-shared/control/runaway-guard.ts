import type { Tolerances } from './tolerances';

const WRONG_WAY_TIME = 1;
const STUCK_TIME = 6;
const FROZEN_TIME = 2;
const SETTLING_TIME = 1;
/** A change of effort, as a share of the axis's authority, that must move any free vehicle. */
const TELLING_EFFORT = 0.08;

export interface GuardInput {
  now: number;
  /** Not wrapped: a spinning vehicle must show as a growing error. */
  error: number;
  value: number;
  rate: number;
  /** As a share of the axis's authority. */
  effort: number;
  saturated: boolean;
  sensorChangedAt: number;
}

/** Notices a hold that makes things worse: a reversed thruster, a snagged tether, a frozen sensor. */
export class RunawayGuard {
  private trouble: { since: number; value: number; rate: number; direction: number } | undefined;
  private quiet = { changedAt: NaN, since: 0, effort: 0, pushedAt: 0 };

  constructor(private readonly tolerances: Tolerances) {}

  reset(): void {
    this.trouble = undefined;
    this.quiet.changedAt = NaN;
  }

  /** Why the hold must be dropped, if it must. */
  check(input: GuardInput): string | undefined {
    return this.frozen(input) ?? this.runaway(input);
  }

  /** A good hold can keep a coarse reading constant, so constancy counts only while something should be moving. */
  private frozen({ now, error, effort, sensorChangedAt }: GuardInput): string | undefined {
    if (sensorChangedAt !== this.quiet.changedAt)
      this.quiet = { changedAt: sensorChangedAt, since: now, effort, pushedAt: now };
    const { quiet } = this;
    if (now - quiet.since < SETTLING_TIME) quiet.effort = effort;
    const correcting = Math.abs(error) > this.tolerances.small && effort * Math.sign(error) > TELLING_EFFORT;
    if (!correcting && Math.abs(effort - quiet.effort) < TELLING_EFFORT) quiet.pushedAt = now;
    if (now - quiet.pushedAt < FROZEN_TIME) return undefined;
    return 'the reading does not change under thrust. The sensor has frozen, or the vehicle is aground';
  }

  private runaway({ now, error, value, rate, saturated }: GuardInput): string | undefined {
    const { small, large, still } = this.tolerances;
    const far = Math.abs(error) > large;
    if (!far && !(saturated && Math.abs(error) > small)) return (this.trouble = undefined);

    const direction = Math.sign(error);
    const { trouble } = this;
    // Progress, or at least slowing down on the wrong course, earns a fresh start.
    const mending =
      trouble &&
      ((value - trouble.value) * direction > small ||
        (trouble.rate * direction < -5 * still && rate / trouble.rate < 0.5));
    if (trouble?.direction !== direction || mending) {
      this.trouble = { since: now, value, rate, direction };
      return undefined;
    }
    if (now - trouble.since > WRONG_WAY_TIME && (trouble.value - value) * direction > small) {
      return 'the error grows against the thrust. Check for a reversed thruster or a pull on the tether';
    }
    return far && now - trouble.since > STUCK_TIME
      ? 'the vehicle does not come round. Check the thrusters and the tether'
      : undefined;
  }
}
