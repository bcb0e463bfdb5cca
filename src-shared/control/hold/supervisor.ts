import type { Tolerances } from './tolerances';

const SWINGS = 4;
const SWING_WINDOW = 6;
const THRASHES = 6;
const THRASH_WINDOW = 2;
const GROWTH_TIME = 0.75;
/** An estimate may be absurd for a moment while its first samples arrive. */
const DOUBT_TIME = 0.5;
/** The wait before another try doubles with each failure, until the law has flown well for the second time. */
const RETRY_TIME = 10;
const FORGIVEN = 240;

/** Counts the times that a signal has crossed from beyond one threshold to beyond the other. */
export class Swings {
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

/** Watches a learning law, says when PID should take over, and when the law may have another try. */
export class Supervisor {
  /** Why PID has the axis, while it has. */
  complaint: string | undefined;
  private readonly errorSwings: Swings;
  private readonly effortSwings = new Swings(0.4, THRASH_WINDOW);
  private stray: { since: number; size: number } | undefined;
  private doubtedSince: number | undefined;
  private troubledAt = -Infinity;
  private patience = RETRY_TIME / 2;

  /** A law with a `model` goes on learning under PID, and so may recover. Its error grows only when PID's would. */
  constructor(
    private readonly tolerances: Tolerances,
    private readonly model = false,
  ) {
    this.errorSwings = new Swings(tolerances.small, SWING_WINDOW);
  }

  /** Unless it is `calm`, swings are the pilot's or the sea's doing and not the law's. */
  update(
    now: number,
    error: number,
    effort: number,
    implausibility: string | undefined,
    calm: boolean,
  ): void {
    const counts = calm || !this.model;
    if (this.complaint === undefined) {
      this.complaint = this.check(now, counts ? error : 0, counts ? effort : 0, implausibility);
      if (this.complaint) {
        this.troubledAt = now;
        this.patience = 2 * this.patience;
      } else if (now - this.troubledAt > FORGIVEN) this.patience = RETRY_TIME / 2;
    } else if (implausibility) this.troubledAt = now;
    else if (this.model && now - this.troubledAt > Math.min(this.patience, FORGIVEN / 2))
      this.complaint = undefined;
  }

  /** `effort` is a share of the axis's authority. Returns the reason to hand over, if there is one. */
  check(now: number, error: number, effort: number, implausibility: string | undefined): string | undefined {
    if (!Number.isFinite(effort)) return 'its output stopped being a number';
    this.doubtedSince = implausibility ? (this.doubtedSince ?? now) : undefined;
    if (now - (this.doubtedSince ?? now) > DOUBT_TIME) return implausibility;
    const swings = this.errorSwings.count(error, now);
    if (this.effortSwings.count(effort, now) > THRASHES || swings > (this.model ? SWINGS + 2 : SWINGS))
      return 'it began to oscillate';

    const size = Math.abs(error);
    if (this.model || size < this.tolerances.large / 3) this.stray = undefined;
    else if (!this.stray || size < this.stray.size) this.stray = { since: now, size };
    else if (now - this.stray.since > GROWTH_TIME && size > this.stray.size + this.tolerances.small)
      return 'its error kept growing';
    return undefined;
  }
}
