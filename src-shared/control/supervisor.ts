import type { Tolerances } from './tolerances';

const SWINGS = 4;
const SWING_WINDOW = 6;
const THRASHES = 6;
const THRASH_WINDOW = 2;
const GROWTH_TIME = 0.75;
/** An estimate may be absurd for a moment while its first samples arrive. */
const DOUBT_TIME = 0.5;

/** Counts the times that a signal has crossed from beyond one threshold to beyond the other. */
class Swings {
  private side = 0;
  private times: number[] = [];

  constructor(
    private readonly threshold: number,
    private readonly window: number,
  ) {}

  count(signal: number, now: number): number {
    if (Math.abs(signal) > this.threshold && Math.sign(signal) !== this.side) {
      this.side = Math.sign(signal);
      this.times.push(now);
    }
    while (this.times[0]! < now - this.window) this.times.shift();
    return this.times.length;
  }
}

/** Watches a learning law, and says when PID should take over. */
export class Supervisor {
  private readonly errorSwings: Swings;
  private readonly effortSwings = new Swings(0.4, THRASH_WINDOW);
  private stray: { since: number; size: number } | undefined;
  private doubtedSince: number | undefined;

  constructor(private readonly tolerances: Tolerances) {
    this.errorSwings = new Swings(tolerances.small, SWING_WINDOW);
  }

  /** `effort` is a share of the axis's authority. Returns the reason to hand over, if there is one. */
  check(now: number, error: number, effort: number, implausibility: string | undefined): string | undefined {
    if (!Number.isFinite(effort)) return 'its output stopped being a number';
    this.doubtedSince = implausibility ? (this.doubtedSince ?? now) : undefined;
    if (now - (this.doubtedSince ?? now) > DOUBT_TIME) return implausibility;
    const swings = this.errorSwings.count(error, now);
    if (this.effortSwings.count(effort, now) > THRASHES || swings > SWINGS) return 'it began to oscillate';

    const size = Math.abs(error);
    if (size < this.tolerances.large / 3) this.stray = undefined;
    else if (!this.stray || size < this.stray.size) this.stray = { since: now, size };
    else if (now - this.stray.since > GROWTH_TIME && size > this.stray.size + this.tolerances.small)
      return 'its error kept growing';
    return undefined;
  }
}
