import { GRAVITY } from '@shared/maths/scalar';

const STANDARD_ATMOSPHERE_MBAR = 1013.25;
/** From a mountain lake to a strong high at sea level. */
export const AIR_MBAR = { min: 600, max: 1050 };
const PASCALS_PER_MBAR = 100;

export class DepthGauge {
  /** The first reading was too high for air, so depth rests on a standard atmosphere. */
  assumed = false;

  constructor(public surfaceMbar: number | undefined) {}

  /** The datum is taken once, so that a reconnect under water keeps the depth. */
  depthAt(pressureMbar: number, density: number): number {
    if (this.surfaceMbar === undefined) {
      this.assumed = pressureMbar < AIR_MBAR.min || pressureMbar > AIR_MBAR.max;
      this.surfaceMbar = this.assumed ? STANDARD_ATMOSPHERE_MBAR : pressureMbar;
    }
    return ((pressureMbar - this.surfaceMbar) * PASCALS_PER_MBAR) / (density * GRAVITY);
  }

  pressureAt(depth: number, density: number): number {
    return (this.surfaceMbar ?? STANDARD_ATMOSPHERE_MBAR) + (depth * density * GRAVITY) / PASCALS_PER_MBAR;
  }

  zero(pressureMbar: number): void {
    this.surfaceMbar = pressureMbar;
    this.assumed = false;
  }
}
