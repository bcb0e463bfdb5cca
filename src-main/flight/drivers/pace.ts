/** Windows' timers may fire this late. That much is made up for, so that they do not cost the loop its rate. */
const TIMER_TICK = 0.016;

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
    const due = this.dueAt(false);
    const late = now - due < TIMER_TICK ? Math.max(0, now - due) : 0;
    this.restUntil = now - late + rest;
    // After a long gap there is no catching up.
    this.nextAt = Math.max(this.nextAt, now - Math.max(late, this.period / 4)) + this.period;
  }
}
