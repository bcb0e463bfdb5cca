import type { FilterCoefficients } from '../maths/digital-filter';
import type { Dof } from './axes';

// How a vehicle is tuned, as its files and its stored models say it. Control reads these, and owns none of them.

export interface Gains {
  p: number;
  i: number;
  d: number;
  /** Bounds on the integral term, after its gain. */
  iMin?: number;
  iMax?: number;
  /** Bounds on the whole output. */
  outMin?: number;
  outMax?: number;
  /** Time constant of the low-pass on the derivative. */
  derivativeFilter: number;
  /** Effort for each unit of the trajectory's acceleration: the axis's inertia, where it is known. */
  feedforward?: number;
}

export interface TrackerTuning {
  /** Standard deviation of a sample. */
  noise: number;
  rateNoise: number;
  /** Spectral density of the jerk that drives the motion. More follows quicker and is noisier. */
  jerk: number;
  /** Replaces `jerk` with a variance added to value, rate and acceleration at each sample. */
  stepVariance?: number[];
}

export type EstimatorTuning = Record<'attitude' | 'depth' | 'position', TrackerTuning>;
export type Filters = Partial<Record<Dof, FilterCoefficients>>;

export type TrajectoryShape = 'cubic' | 'sinusoid';

export interface TrajectorySettings {
  shape: TrajectoryShape;
  /** The most that a move in position or depth may ask for. Turns follow `turnDuration`. */
  speed: number;
  acceleration: number;
}

/**
 * One axis of a vehicle: acceleration = gain·thrust − linearDrag·v − quadraticDrag·v·|v| + bias,
 * where thrust follows the commanded effort after `delay`, through a first-order `lag`.
 */
export interface LearnedModel {
  gain: number;
  linearDrag: number;
  quadraticDrag: number;
  bias: number;
  lag: number;
  delay: number;
  /** Everything that was fitted, the thrusters included, by name. A model may have been stored without them. */
  parameters?: Record<string, number>;
}
