import { radians } from '../../maths/scalar';
import { DOF_INFO, type Dof, type DofInfo } from '../../vehicle/axes';

export interface Tolerances {
  /** About what a sensor can tell apart. */
  resolution: number;
  /** An error that a pilot would notice. */
  small: number;
  /** An error that no working hold has. */
  large: number;
  /** A rate below which the vehicle has stopped. */
  still: number;
}

const BY_QUANTITY: Record<DofInfo['quantity'], Tolerances> = {
  angle: { resolution: radians(0.3), small: radians(2), large: radians(45), still: radians(2) },
  length: { resolution: 0.02, small: 0.08, large: 1.5, still: 0.02 },
  speed: { resolution: 0.02, small: 0.15, large: Infinity, still: Infinity },
  angularRate: { resolution: radians(2), small: radians(15), large: Infinity, still: Infinity },
};

export const tolerancesOf = (dof: Dof): Tolerances => BY_QUANTITY[DOF_INFO[dof].quantity];
