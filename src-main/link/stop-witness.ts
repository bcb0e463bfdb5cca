import { setTimeout as sleep } from 'node:timers/promises';
import { monotonic } from '../system/clock';

/** The first replies after a disarm may be late ones, to commands that still carried thrust. */
export const REPLIES_TO_CONFIRM = 3;
export const STOP_UNCONFIRMED =
  'The vehicle did not confirm that it has stopped. Its thrusters may still be running: switch its power off.';

/** Whether zero thrust is known to have reached the vehicle since it was last armed. */
export class StopWitness {
  private doubts = 0;
  private answered = 0;

  get certain(): boolean {
    return this.answered === this.doubts;
  }

  doubt(): void {
    this.doubts++;
  }

  /** Proof that arrives after the vehicle has been armed again says nothing of that arming. */
  async vouch(proof: Promise<boolean> | true): Promise<void> {
    const { doubts } = this;
    if (await proof) this.answered = Math.max(this.answered, doubts);
  }

  async wait(seconds: number): Promise<void> {
    for (const end = monotonic() + seconds; !this.certain && monotonic() < end;) await sleep(10);
  }
}
