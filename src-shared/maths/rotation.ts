import { clamp } from './scalar';

export type Vector3 = [number, number, number];
/** Rows of a matrix that takes a child frame's vectors into its parent's. */
export type Rotation = [Vector3, Vector3, Vector3];
export interface Quaternion {
  x: number;
  y: number;
  z: number;
  w: number;
}

export const add = (a: Vector3, b: Vector3): Vector3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const subtract = (a: Vector3, b: Vector3): Vector3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (a: Vector3, factor: number): Vector3 => [a[0] * factor, a[1] * factor, a[2] * factor];
export const cross = (a: Vector3, b: Vector3): Vector3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

const dot3 = (a: Vector3, b: Vector3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const rotate = (r: Rotation, v: Vector3): Vector3 => [dot3(r[0], v), dot3(r[1], v), dot3(r[2], v)];
export const unrotate = (r: Rotation, v: Vector3): Vector3 => [
  r[0][0] * v[0] + r[1][0] * v[1] + r[2][0] * v[2],
  r[0][1] * v[0] + r[1][1] * v[1] + r[2][1] * v[2],
  r[0][2] * v[0] + r[1][2] * v[1] + r[2][2] * v[2],
];
export const compose = (outer: Rotation, inner: Rotation): Rotation => [
  unrotate(inner, outer[0]),
  unrotate(inner, outer[1]),
  unrotate(inner, outer[2]),
];

/** Yaw, then pitch, then roll: the order of both naval architecture and URDF. */
export function fromEuler([roll, pitch, yaw]: Vector3): Rotation {
  const sr = Math.sin(roll);
  const cr = Math.cos(roll);
  const sp = Math.sin(pitch);
  const cp = Math.cos(pitch);
  const sy = Math.sin(yaw);
  const cy = Math.cos(yaw);
  return [
    [cy * cp, cy * sp * sr - sy * cr, cy * sp * cr + sy * sr],
    [sy * cp, sy * sp * sr + cy * cr, sy * sp * cr - cy * sr],
    [-sp, cp * sr, cp * cr],
  ];
}

export const toEuler = (r: Rotation): Vector3 => [
  Math.atan2(r[2][1], r[2][2]),
  -Math.asin(clamp(r[2][0], -1, 1)),
  Math.atan2(r[1][0], r[0][0]),
];

/** Takes body rates to the rates of the Euler angles. Capped near the vertical, where those are undefined. */
export function eulerRateMatrix([roll, pitch]: Vector3): Rotation {
  const sr = Math.sin(roll);
  const cr = Math.cos(roll);
  const secant = 1 / Math.max(Math.cos(pitch), 0.1);
  const tangent = Math.sin(pitch) * secant;
  return [
    [1, sr * tangent, cr * tangent],
    [0, cr, -sr],
    [0, sr * secant, cr * secant],
  ];
}

export function bodyRates([roll, pitch]: Vector3, [rollRate, pitchRate, yawRate]: Vector3): Vector3 {
  const sr = Math.sin(roll);
  const cr = Math.cos(roll);
  const cp = Math.cos(pitch);
  return [
    rollRate - Math.sin(pitch) * yawRate,
    cr * pitchRate + sr * cp * yawRate,
    cr * cp * yawRate - sr * pitchRate,
  ];
}

export function fromQuaternion({ x, y, z, w }: Quaternion): Rotation {
  const s = 2 / (x * x + y * y + z * z + w * w);
  return [
    [1 - s * (y * y + z * z), s * (x * y - z * w), s * (x * z + y * w)],
    [s * (x * y + z * w), 1 - s * (x * x + z * z), s * (y * z - x * w)],
    [s * (x * z - y * w), s * (y * z + x * w), 1 - s * (x * x + y * y)],
  ];
}

export function toQuaternion(euler: Vector3): Quaternion {
  const [sr, sp, sy] = euler.map((angle) => Math.sin(angle / 2)) as Vector3;
  const [cr, cp, cy] = euler.map((angle) => Math.cos(angle / 2)) as Vector3;
  return {
    x: sr * cp * cy - cr * sp * sy,
    y: cr * sp * cy + sr * cp * sy,
    z: cr * cp * sy - sr * sp * cy,
    w: cr * cp * cy + sr * sp * sy,
  };
}
