/** How well the link is doing. */
export class LinkMeter {
  lastReplyAt = -Infinity;
  roundTrip = NaN;
  /** Requests that got no sound reply. */
  errors = 0;
  private replies: number[] = [];

  heard(now: number): void {
    this.lastReplyAt = now;
    this.replies.push(now);
    this.rate(now);
  }

  timed(roundTrip: number): void {
    this.roundTrip = Number.isNaN(this.roundTrip)
      ? roundTrip
      : this.roundTrip + 0.05 * (roundTrip - this.roundTrip);
  }

  /** Flight replies in the last second. */
  rate(now: number): number {
    while (this.replies[0]! <= now - 1) this.replies.shift();
    return this.replies.length;
  }
}
