/** A stream begins with a burst, which says little of its delay. So its first items wait for this much of it. */
const SETTLING = 0.5;
/** The least delay is looked for over one to two of these. */
const MEMORY = 2;
/** An error under the first is left, so that the stream keeps its own even pace. One over the second is mended at once. */
const ERROR = { ignored: 0.03, abrupt: 0.5 };

export interface Timed<T> {
  item: T;
  /** On the monotonic clock. */
  time: number;
}

/** Puts the items of a stream on our clock. The least delay with which they lately came ties its clock to ours. */
export class ClockTie<T> {
  private held: { item: T; streamTime: number }[] = [];
  private least = { now: Infinity, before: Infinity, since: -Infinity };
  private offset = NaN;
  private lastStreamTime = -Infinity;

  /** `slew` is the most by which the stream's pace is changed to mend an error, as a share. */
  constructor(private readonly slew: number) {}

  /** Returns the items whose times are now known. */
  add(item: T, streamTime: number, now: number): Timed<T>[] {
    if (streamTime < this.lastStreamTime - ERROR.abrupt) this.restart();
    const step = Math.max(0, streamTime - this.lastStreamTime);
    this.lastStreamTime = streamTime;
    if (now - this.least.since > MEMORY) this.least = { now: Infinity, before: this.least.now, since: now };
    this.least.now = Math.min(this.least.now, now - streamTime);
    const best = Math.min(this.least.now, this.least.before);
    this.held.push({ item, streamTime });
    if (Number.isNaN(this.offset) && streamTime - this.held[0]!.streamTime < SETTLING) return [];

    const error = Math.abs(best - this.offset);
    if (!(error < ERROR.abrupt)) this.offset = best;
    else if (error > ERROR.ignored)
      this.offset += Math.sign(best - this.offset) * Math.min(error - ERROR.ignored, this.slew * step);
    return this.held.splice(0).map((each) => ({ item: each.item, time: each.streamTime + this.offset }));
  }

  /** The next item is of another stream. */
  restart(): void {
    this.held = [];
    this.least = { now: Infinity, before: Infinity, since: -Infinity };
    this.offset = NaN;
    this.lastStreamTime = -Infinity;
  }
}
