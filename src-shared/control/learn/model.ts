import type { ThrusterShape } from './thruster-shape';

export interface LearnedThruster extends ThrusterShape {
  id: string;
  /** Seconds from stopped to full command. */
  slewTime: number;
}

export const LEARNED_DOFS = ['yaw', 'z'] as const;
export type LearnedDof = (typeof LEARNED_DOFS)[number];

/** What is assumed of any small ROV before anything is learned of this one. */
export interface AxisProfile {
  /** A guess at the acceleration that full thrust gives. It may be out by ten times. */
  fullAcceleration: number;
  /** No ROV is livelier. Where drag hides the inertia, a fit would otherwise run off to no inertia at all. */
  mostAcceleration: number;
  /** A guess at how quickly a slow motion dies away, each second. */
  damping: number;
  /** A guess at the drag at a rate of one, as a share of full thrust. */
  quadraticDrag: number;
  /** A guess at the standard deviation of a sample. */
  noise: number;
  /** A rate at which the motion is worth learning from. */
  lively: number;
  /** How far the bias may be from zero at first, and the spectral density of its wander. */
  biasSpread: number;
  biasWander: number;
  /** A change in the bias is expected to show in about this many seconds. */
  noticeTime: number;
  /** The quickest feedback worth its noise, in rad/s. */
  maxBandwidth: number;
  /** The share of full thrust that an ordinary move takes. */
  usualPush: number;
  /** The most doubt of the gain that weakens the feedback. With more, a tether turns a new vehicle before its hold acts. */
  mostDoubt: number;
}

export const PROFILES: Record<LearnedDof, AxisProfile> = {
  yaw: {
    fullAcceleration: 50,
    mostAcceleration: 500,
    damping: 0.2,
    quadraticDrag: 0.04,
    noise: 0.0025,
    lively: 0.2,
    biasSpread: 0.4,
    biasWander: 0.012,
    noticeTime: 0.25,
    maxBandwidth: 4.5,
    usualPush: 0.06,
    mostDoubt: 0.2,
  },
  z: {
    fullAcceleration: 3,
    mostAcceleration: 10,
    damping: 0.4,
    quadraticDrag: 0.9,
    noise: 0.0045,
    lively: 0.1,
    biasSpread: 0.3,
    biasWander: 1e-4,
    noticeTime: 0.5,
    maxBandwidth: 2.2,
    usualPush: 0.2,
    mostDoubt: Infinity,
  },
};
