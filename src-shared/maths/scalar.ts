export const GRAVITY = 9.80665;
export const TURN = 2 * Math.PI;

export const clamp = (value: number, min: number, max: number): number => Math.min(max, Math.max(min, value));
export const finiteOr = (value: number, fallback: number): number =>
  Number.isFinite(value) ? value : fallback;
export const radians = (degrees: number): number => (degrees * Math.PI) / 180;
export const degrees = (radians: number): number => (radians * 180) / Math.PI;

/** Into −π to π: the short way round. */
export const wrapAngle = (angle: number): number => angle - TURN * Math.round(angle / TURN);

/** Into 0 to 360, as a compass reads. */
export const compassDegrees = (degrees: number): number => degrees - 360 * Math.floor(degrees / 360);

/** The share of a step that a first-order lag covers in `dt`. Exact for any `dt`; a lag of zero covers it all. */
export const lagShare = (dt: number, timeConstant: number): number =>
  timeConstant > 0 ? 1 - Math.exp(-dt / timeConstant) : 1;

export const round = (value: number, decimals: number): number => Number(value.toFixed(decimals)) + 0;

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
export const rms = (values: readonly number[]): number =>
  Math.sqrt(sum(values.map((v) => v * v)) / values.length);

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i]! * b[i]!;
  return total;
}

export function percentile(values: ArrayLike<number>, share: number): number {
  const sorted = new Float64Array(values).sort();
  return sorted[Math.min(sorted.length - 1, Math.floor(share * sorted.length))] ?? NaN;
}
