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
}

export const dragOf = ({ linearDrag, quadraticDrag }: LearnedModel, rate: number): number =>
  rate * (linearDrag + quadraticDrag * Math.abs(rate));

export interface Sample {
  value: number;
  time: number;
  /** Standard deviation of `time`. */
  timing: number;
}

export type LearnedDof = 'yaw' | 'z';

/** What is assumed of any small ROV before anything is learned of this one. */
export interface AxisProfile {
  /** A guess at the acceleration that full effort gives. It may be out by ten times. */
  fullAcceleration: number;
  /** Standard deviation of a sample. */
  noise: number;
  /** A rate at which the motion is worth learning from. */
  lively: number;
  /** How far the bias may be from zero at first, and the spectral densities of its wander and its slope's. */
  biasSpread: number;
  biasWander: number;
  slopeWander: number;
  /** The quickest feedback worth its noise, in rad/s. */
  maxBandwidth: number;
}

export const PROFILES: Record<LearnedDof, AxisProfile> = {
  yaw: {
    fullAcceleration: 40,
    noise: 0.0011,
    lively: 0.2,
    biasSpread: 0.4,
    biasWander: 4e-4,
    slopeWander: 1e-3,
    maxBandwidth: 5,
  },
  z: {
    fullAcceleration: 1.5,
    noise: 0.004,
    lively: 0.15,
    biasSpread: 0.3,
    biasWander: 5e-5,
    slopeWander: 1e-6,
    maxBandwidth: 2.5,
  },
};
