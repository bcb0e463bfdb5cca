import type { Vector3 } from '@shared/maths/rotation';
import { lagShare } from '@shared/maths/scalar';

/** Seconds over which the field is smoothed, and over which a changed one becomes the usual. */
const MEMORY = { present: 0.15, usual: 15 };
/** Shares of its strength by which the field may change: at rest, for each radian turned, and at full thrust. */
const ALLOWED = { resting: 0.03, turning: 0.15, thrust: 0.05 };

/**
 * Notices steel by what it does to the raw magnetometer: the field's part along the vehicle's upright, and across it.
 * Those readings are not calibrated, so turning and tilting change them too, and are allowed for.
 */
export class MagneticField {
  disturbed = false;
  private present: number[] = [];
  private usual: number[] = [];
  private heardAt = -Infinity;

  /** `load` is the mean of the thrusters' powers. */
  hear([x, y, z]: Vector3, [roll, pitch, yaw]: Vector3, load: number, now: number): void {
    const reading = [
      Math.hypot(x, y),
      z,
      Math.sin(roll),
      Math.sin(pitch),
      Math.cos(yaw),
      Math.sin(yaw),
      load,
    ];
    const follow = (means: number[], memory: number) => {
      const share = lagShare(now - this.heardAt, memory);
      return reading.map((value, i) => {
        const mean = means[i] ?? value;
        return mean + (value - mean) * share;
      });
    };
    const present = (this.present = follow(this.present, MEMORY.present));
    const usual = (this.usual = follow(this.usual, MEMORY.usual));
    const change = (from: number, to: number) =>
      Math.hypot(...present.slice(from, to).map((value, i) => value - usual[from + i]!));
    const allowed =
      ALLOWED.resting + change(2, 4) + ALLOWED.turning * change(4, 6) + ALLOWED.thrust * change(6, 7);
    // Once disturbed it must come well back, or the caution would flicker.
    this.disturbed = change(0, 2) > (this.disturbed ? 0.7 : 1) * allowed * Math.hypot(usual[0]!, usual[1]!);
    this.heardAt = now;
  }
}
