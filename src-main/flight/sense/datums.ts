import type { References } from '@shared/contract/flight';
import { wrapAngle } from '@shared/maths/scalar';

/** Deeper than this, a vehicle is diving and not floating. */
const SUBMERGED = 0.5;

/** What the pilot measures from on this dive: its start, a heading, and a bottom depth. None of it is stored. */
export class Datums {
  constructor(public references: References = {}) {}

  set(change: References): void {
    this.references = { ...this.references, ...change };
  }

  /** The dive begins when the vehicle is first armed or first under water. */
  watchForStart(armed: boolean, depth: number, now: number): void {
    if (this.references.diveBeganAt === undefined && (armed || depth > SUBMERGED))
      this.set({ diveBeganAt: now });
  }

  // Each is NaN until its reference is set.

  diveTime(now: number): number {
    return now - (this.references.diveBeganAt ?? NaN);
  }

  /** Positive to starboard of the zeroed heading. */
  relativeHeading(heading: number): number {
    return wrapAngle(heading - (this.references.heading ?? NaN));
  }

  /** Negative when the vehicle is deeper than the typed bottom, which shows that figure to be wrong. */
  pseudoAltitude(depth: number): number {
    return (this.references.bottomDepth ?? NaN) - depth;
  }
}
