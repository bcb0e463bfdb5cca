import type { Vector3 } from '../maths/rotation';
import type { Dof, PerAxis, Range } from './axes';
import type { Plant } from './plant';
import type { ThrustCurve } from './thrust-curve';
import type { EstimatorTuning, Filters, Gains, LearnedModel, TrajectorySettings } from './tuning';

export const LAWS = ['pid', 'cascade', 'adaptive', 'dai', 'dai_open', 'istr', 'onboard'] as const;
export type LawName = (typeof LAWS)[number];
export const PRO4_OUTPUTS = ['port', 'starboard', 'vertical'] as const;
export const HOLDS = { heading: ['yaw'], depth: ['z'], station: ['x', 'y'], cruise: ['surge'] } as const;
export type HoldName = keyof typeof HOLDS;
export const HOLD_NAMES = Object.keys(HOLDS) as HoldName[];

/** Always on offer, whether or not the file lists it. */
export const KILL_MODE = 'kill';

export interface VehicleFile {
  name: string;
  text: string;
}

export interface Thruster {
  id: string;
  /** Roll, pitch, yaw, surge, sway and heave, for one newton. */
  contribution: number[];
  /** From the centre of gravity. Only drawings use it. */
  position: Vector3;
  min: number;
  max: number;
  curve: ThrustCurve;
  /** The motor turns the wrong way, so its command is negated. */
  reversed: boolean;
  /** Its place in the driver's command: the PRO4's port, starboard or vertical, or an M5's motor id. */
  output: number;
  /** An M5's node id. */
  node: number;
  commandTopic?: string;
  forceTopic?: string;
  /** The moving joint that it hangs from, if any. */
  servo?: string;
}

export interface LoopSpec {
  mode: string;
  dof: Dof;
  law: LawName;
  gains: Gains;
  /** The cascade's two stages: value to rate, and rate to effort. */
  outer: Gains;
  inner: Gains;
}

/** A mode without loops, such as `kill`, gives no thrust at all. */
export interface Mode {
  name: string;
  loops: LoopSpec[];
  setpoints?: 'stabilized' | 'acro';
}

export interface StickSettings {
  /** The share of the vehicle's authority that full stick asks for in manual flight. */
  effort: PerAxis;
  /** What full stick asks for in closed loop: in stabilized roll and pitch an angle, otherwise a rate. */
  maxAngle: number;
  maxRate: PerAxis;
  /** Bounds on the heave stick. */
  throttle: Range;
}

/** Plain data, in SI units and radians, so that it can cross threads and sockets. */
export interface Vehicle {
  name: string;
  driver: 'pro4' | 'm5';
  thrusters: Thruster[];
  lightNodes: number[];
  /** The depth that it is rated to. */
  maxDepth?: number;
  modes: Mode[];
  /** The mode from which each hold button takes its gains and law. */
  holds: Partial<Record<HoldName, string>>;
  auxMode?: string;
  /** Arming enters the first available mode, instead of manual. */
  enabled: boolean;
  controllerFrequency: number;
  setpointTimeout?: number;
  ros: { odometrySource: string; tfPrefix: string; namespace: string; worldLink: string; cgLink: string };
  sticks: StickSettings;
  trajectory: TrajectorySettings;
  estimator: EstimatorTuning;
  filters: Filters;
  learned: Partial<Record<'yaw' | 'z', LearnedModel>>;
  plant: Plant;
  warnings: string[];
}

/** The loop for `dof` in the named mode, or else in the first mode that has one. */
export function findLoop({ modes }: Vehicle, dof: Dof, modeName?: string): LoopSpec | undefined {
  const candidates = modes.flatMap(({ loops }) => loops.filter((loop) => loop.dof === dof));
  return candidates.find(({ mode }) => mode === modeName) ?? candidates[0];
}

/** Leadline commands no servos, so such a thruster would push wherever it was last left pointing. */
export function servoObjection({ thrusters }: Vehicle): string | undefined {
  const { id, servo } = thrusters.find((thruster) => thruster.servo !== undefined) ?? {};
  return (
    id &&
    `thruster "${id}" turns on joint "${servo}", which Leadline cannot command. Lock the joint, and make it fixed in the URDF`
  );
}

/** Why a law cannot fly this degree of freedom, if it cannot. */
export function lawObjection(law: LawName, dof: Dof, driver: Vehicle['driver']): string | undefined {
  const only = (dofs: Dof[]) => (dofs.includes(dof) ? undefined : `${law} works only on ${dofs.join(', ')}`);
  if (law === 'pid') return undefined;
  if (law === 'cascade') return only(['x', 'y', 'z', 'roll', 'pitch', 'yaw']);
  if (law === 'onboard' && driver !== 'pro4') return 'only a PRO4 has holds of its own';
  return only(law === 'adaptive' || law === 'onboard' ? ['yaw', 'z'] : ['yaw']);
}
