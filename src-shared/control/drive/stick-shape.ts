import { fromEuler, rotate } from '../../maths/rotation';
import { clamp } from '../../maths/scalar';
import { DOF_INFO, type Axis, type Dof, type PerAxis } from '../../vehicle/axes';
import type { Vehicle } from '../../vehicle/vehicle';

export interface StickShape {
  deadBand: number;
  /** 0 is linear and 1 is cubic. */
  expo: number;
}

/** Rises from zero at the edge of the dead band, so there is no step there. Anything not a number is centred. */
export function shapeStick(raw: number, { deadBand, expo }: StickShape): number {
  if (!(Math.abs(raw) > deadBand) || !Number.isFinite(raw)) return 0;
  const travel = Math.min(1, (Math.abs(raw) - deadBand) / (1 - deadBand));
  return Math.sign(raw) * ((1 - expo) * travel + expo * travel ** 3);
}

/** One stick, within the bounds that the vehicle file gives it. */
export function boundStick(sticks: PerAxis, axis: Axis, { throttle }: Vehicle['sticks']): number {
  return axis === 'heave' ? clamp(sticks.heave, throttle.min, throttle.max) : sticks[axis];
}

/** The part of the sticks' values that lies along a degree of freedom. North and east depend on the heading. */
export function onAxisOf(dof: Dof, values: PerAxis, heading: number): number {
  if (dof !== 'x' && dof !== 'y') return values[DOF_INFO[dof].axis];
  const [north, east] = rotate(fromEuler([0, 0, heading]), [values.surge, values.sway, 0]);
  return dof === 'x' ? north : east;
}
