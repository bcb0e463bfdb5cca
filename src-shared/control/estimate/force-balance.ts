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

/** What any small ROV is taken to be, for each newton of full thrust ahead. The filters that use it learn the rest. */
const USUAL = {
  surge: { mass: 0.09, linearDrag: 0.02, quadraticDrag: 0.22 },
  sway: { mass: 0.12, linearDrag: 0.05, quadraticDrag: 0.4 },
};

/** How thrust becomes speed through the water in surge or sway. A `push` is an acceleration. */
export class ForceBalance implements Drag {
  readonly mass: number;
  readonly linearDrag: number;
  readonly quadraticDrag: number;

  constructor(fullAhead: number, axis: 'surge' | 'sway') {
    const full = fullAhead || 1;
    this.mass = full * USUAL[axis].mass;
    this.linearDrag = full * USUAL[axis].linearDrag;
    this.quadraticDrag = full * USUAL[axis].quadraticDrag;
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
