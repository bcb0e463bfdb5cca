import { clamp } from '../../maths/scalar';
import type { PerAxis } from '../../vehicle/axes';
import type { Learner } from '../learn/learner';

/** Travel may use this share of the thrusters' slew, and the rest is kept for steering. */
const SLEW_SHARE = 0.6;

/** Eases the surge and sway sticks in and out. Thrusters that are all slewing flat out have nothing left to steer with. */
export class TravelRamp {
  private surge = 0;
  private sway = 0;
  private at = -Infinity;

  /** Without a `learner`, the sticks pass as they are. */
  ease(sticks: PerAxis, learner: Learner | undefined, now: number): PerAxis {
    const stride = learner
      ? (SLEW_SHARE * Math.min(now - this.at, 0.1)) / learner.physics.slewTime
      : Infinity;
    this.at = now;
    this.surge += clamp(sticks.surge - this.surge, -stride, stride);
    this.sway += clamp(sticks.sway - this.sway, -stride, stride);
    return { ...sticks, surge: this.surge, sway: this.sway };
  }
}
