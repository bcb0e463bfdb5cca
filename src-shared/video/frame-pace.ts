import { percentile } from '../maths/scalar';

const KEPT = 7;
/** Until there are frames enough to judge by, the camera may be one that sends one a second. */
const UNKNOWN_INTERVAL = 1;

/** Learns how often frames come, so that a slow camera is not taken for a frozen one. Times are seconds. */
export class FramePace {
  private intervals: number[] = [];
  private lastAt = NaN;

  add(now: number): void {
    if (now >= this.lastAt) this.intervals = [...this.intervals.slice(1 - KEPT), now - this.lastAt];
    this.lastAt = now;
  }

  /** How long a silence means that the picture has stopped. It is never under `least`. */
  patience(least: number): number {
    // Frames may come in a burst at the start, and one stall says nothing of the usual pace.
    const usual = this.intervals.length < KEPT ? UNKNOWN_INTERVAL : percentile(this.intervals, 0.7);
    return Math.max(least, 2.5 * Math.min(usual, 4));
  }
}
