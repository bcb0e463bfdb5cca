/** Spaces flight exchanges. An urgent one may borrow the next slot, so a stick never waits for it. */
export class Pace {
  private nextAt = -Infinity;
  private restUntil = -Infinity;

  constructor(private readonly period: number) {}

  dueAt(urgent: boolean): number {
    return urgent ? this.nextAt - this.period : Math.max(this.nextAt, this.restUntil);
  }

  /** For `rest` seconds, only an urgent exchange is due. */
  spend(now: number, rest = 0): void {
    this.restUntil = now + rest;
    // A slightly late exchange keeps its slot; after a long gap there is no catching up.
    this.nextAt = Math.max(this.nextAt, now - this.period / 4) + this.period;
  }
}
