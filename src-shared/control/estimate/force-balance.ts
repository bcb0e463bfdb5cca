import type { Plant } from '../../vehicle/plant';

// Along any one axis: mass · acceleration = thrust + push − (linearDrag + quadraticDrag · |v|) · v. The push is
// whatever else moves the vehicle, such as a current or the tether.

export interface Drag {
  linearDrag: number;
  quadraticDrag: number;
}

/** The drag for each unit of speed. */
export const resistance = ({ linearDrag, quadraticDrag }: Drag, speed: number): number =>
  linearDrag + quadraticDrag * Math.abs(speed);

/** The drag that a little more speed would add. */
export const dragSlope = ({ linearDrag, quadraticDrag }: Drag, speed: number): number =>
  linearDrag + 2 * quadraticDrag * Math.abs(speed);

/** How thrust becomes speed through the water in surge or sway, by the vehicle file. A `push` is an acceleration. */
export class ForceBalance implements Drag {
  readonly mass: number;
  readonly linearDrag: number;
  readonly quadraticDrag: number;

  constructor(plant: Plant, axis: 'surge' | 'sway') {
    const i = axis === 'surge' ? 0 : 1;
    this.mass = plant.mass + plant.added_mass[i]!;
    this.linearDrag = plant.linear_drag[i]!;
    this.quadraticDrag = plant.quadratic_drag[i]! + plant.tether_drag;
  }

  /** The thrust that keeps the `wanted` speed, and mends the difference from the present one in `lag` seconds. */
  thrustFor(wanted: number, speed: number, lag: number, push = 0): number {
    return resistance(this, wanted) * wanted + this.mass * ((wanted - speed) / lag - push);
  }

  /** Over `dt`, drag divides a speed by this. Taken so, and not subtracted, it makes no step unstable. */
  slowing(speed: number, dt: number): number {
    return 1 + (dt * resistance(this, speed)) / this.mass;
  }

  /** The share of a small change in speed that is left after `dt`. */
  persistence(speed: number, dt: number): number {
    return 1 / (1 + (dt * dragSlope(this, speed)) / this.mass);
  }
}
