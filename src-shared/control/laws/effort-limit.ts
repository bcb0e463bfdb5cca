import { clamp } from '../../maths/scalar';
import type { LawInput } from './law';

const LIMIT = 50;
const OVERREACH = 2;
/** Below this, a shortfall is rounding or a blend. */
const NOTICEABLE = 10;

/** The paper's bound on both of its laws. It was set for a large vehicle, and is far beyond a small one's thrust. */
export class EffortLimit {
  /** Set for good once the law has asked for much more than the thrusters gave. */
  complaint: string | undefined;
  private asked = 0;

  apply(effort: number, { applied, saturation }: LawInput): number {
    if (saturation !== 0 && Math.abs(this.asked) > Math.max(NOTICEABLE, OVERREACH * Math.abs(applied))) {
      this.complaint = 'it asked for far more thrust than the vehicle has';
    }
    return (this.asked = clamp(effort, -LIMIT, LIMIT));
  }
}
