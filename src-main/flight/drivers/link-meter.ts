/** How well the link is doing. */
export class LinkMeter {
  lastReplyAt = -Infinity;
  roundTrip = NaN;
  /** Requests that got no sound reply. */
  errors = 0;
  /** Sound replies to flight commands. */
  answered = 0;
  private replies: number[] = [];

  heard(now: number): void {
    this.lastReplyAt = now;
    this.answered++;
    this.replies.push(now);
    this.rate(now);
  }

  /** When nobody answers it is the link that has failed, and not the node that was asked. */
  othersAnswer(now: number): boolean {
    return now - this.lastReplyAt < 0.15;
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
