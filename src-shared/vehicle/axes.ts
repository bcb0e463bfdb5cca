import { recordOf } from '../keyed';

/** Body axes, in the order of a contribution vector. The frame is forward, starboard, down. */
export const AXES = ['roll', 'pitch', 'yaw', 'surge', 'sway', 'heave'] as const;
export type Axis = (typeof AXES)[number];
export type PerAxis = Record<Axis, number>;

export const CENTRED: Readonly<PerAxis> = recordOf(AXES, () => 0);
export const isRotation = (axis: Axis): boolean => AXES.indexOf(axis) < 3;

/** The twelve degrees of freedom, as mvp_control names them. The first six are in the world frame. */
export const DOFS = [
  'x',
  'y',
  'z',
  'roll',
  'pitch',
  'yaw',
  'surge',
  'sway',
  'heave',
  'roll_rate',
  'pitch_rate',
  'yaw_rate',
] as const;
export type Dof = (typeof DOFS)[number];

export const SENSORS = ['attitude', 'depth', 'velocity', 'position'] as const;
export type Sensor = (typeof SENSORS)[number];

export interface DofInfo {
  label: string;
  quantity: 'length' | 'angle' | 'speed' | 'angularRate';
  /** The stick that steers it, and the thrust that it needs. */
  axis: Axis;
  sensor: Sensor;
}

export const DOF_INFO: Record<Dof, DofInfo> = {
  x: { label: 'North', quantity: 'length', axis: 'surge', sensor: 'position' },
  y: { label: 'East', quantity: 'length', axis: 'sway', sensor: 'position' },
  z: { label: 'Depth', quantity: 'length', axis: 'heave', sensor: 'depth' },
  roll: { label: 'Roll', quantity: 'angle', axis: 'roll', sensor: 'attitude' },
  pitch: { label: 'Pitch', quantity: 'angle', axis: 'pitch', sensor: 'attitude' },
  yaw: { label: 'Heading', quantity: 'angle', axis: 'yaw', sensor: 'attitude' },
  surge: { label: 'Surge', quantity: 'speed', axis: 'surge', sensor: 'velocity' },
  sway: { label: 'Sway', quantity: 'speed', axis: 'sway', sensor: 'velocity' },
  heave: { label: 'Heave', quantity: 'speed', axis: 'heave', sensor: 'depth' },
  roll_rate: { label: 'Roll rate', quantity: 'angularRate', axis: 'roll', sensor: 'attitude' },
  pitch_rate: { label: 'Pitch rate', quantity: 'angularRate', axis: 'pitch', sensor: 'attitude' },
  yaw_rate: { label: 'Yaw rate', quantity: 'angularRate', axis: 'yaw', sensor: 'attitude' },
};

export const isAngle = (dof: Dof): boolean => DOF_INFO[dof].quantity === 'angle';
export const isRate = (dof: Dof): boolean => DOFS.indexOf(dof) >= 6;

/** One degree of freedom at one instant. */
export interface Motion {
  value: number;
  rate: number;
  acceleration: number;
}

export const atRest = (value: number): Motion => ({ value, rate: 0, acceleration: 0 });

export interface Range {
  min: number;
  max: number;
}
