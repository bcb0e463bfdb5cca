import type { Fix } from '../control/estimate/estimator';
import type { Vector3 } from '../maths/rotation';

/** What any navigation source gives: a fix in its own frame, which is forward, starboard, down. */
export interface NavigationReport extends Fix {
  altitude?: number;
  /** Standard deviation of the velocity. */
  velocityDeviation?: number;
}

/** `no lock` is a sound report that holds no velocity; `rejected` is one that failed a check; `other` is not ours. */
export type Reading = NavigationReport | 'no lock' | 'rejected' | 'other';

/** Where a sensor sits, from the centre of gravity, and its roll, pitch and yaw on the vehicle. */
export interface Mounting {
  offset: Vector3;
  rotation: Vector3;
}

export const AT_THE_CENTRE: Mounting = { offset: [0, 0, 0], rotation: [0, 0, 0] };

/** No ROV is this fast, so such a reading is a fault. */
export const MAX_SPEED = 6;
/** Beyond the reach of any DVL that an ROV carries. */
export const MAX_ALTITUDE = 1000;
export const isPlausibleVelocity = (velocity: readonly number[]): boolean =>
  Math.hypot(...velocity) <= MAX_SPEED;
