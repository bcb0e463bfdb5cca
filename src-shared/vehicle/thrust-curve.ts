import { clamp } from '../maths/scalar';
import type { Range } from './axes';

/** Force from command, used only on the branch that rises through zero force. */
export interface ThrustCurve {
  /** Lowest power first. */
  polynomial: number[];
  /** The thruster's whole command range. Neutral is its middle. */
  range: Range;
  /** The commands at which the rising branch ends. */
  branch: Range;
}

export const UNIT_RANGE: Range = { min: -1, max: 1 };
export const PWM_RANGE: Range = { min: 1100, max: 1900 };
const SCAN_STEPS = 2000;

const evaluate = (polynomial: readonly number[], x: number) => polynomial.reduceRight((y, c) => y * x + c, 0);

/** Where `f` rises through zero between `low` and `high`, by bisection. */
function rootOf(f: (x: number) => number, low: number, high: number): number {
  for (let i = 0; i < 44; i++) {
    const middle = (low + high) / 2;
    if (f(middle) < 0) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** Nothing, when the polynomial does not rise through zero force within the range. */
export function fitBranch(polynomial: number[], range: Range): ThrustCurve | undefined {
  const command = (step: number) => range.min + ((range.max - range.min) * step) / SCAN_STEPS;
  const forces = Array.from({ length: SCAN_STEPS + 1 }, (_, step) => evaluate(polynomial, command(step)));
  const rises = (step: number) => step >= 0 && step < SCAN_STEPS && forces[step + 1]! > forces[step]!;
  const [crossing] = [...forces.keys()]
    .filter((step) => rises(step) && forces[step]! <= 0 && forces[step + 1]! >= 0)
    .sort((a, b) => Math.abs(a - SCAN_STEPS / 2) - Math.abs(b - SCAN_STEPS / 2));
  if (crossing === undefined || !forces.every(Number.isFinite)) return undefined;

  let low = crossing;
  let high = crossing;
  while (rises(low - 1)) low--;
  while (rises(high)) high++;
  const derivative = polynomial.slice(1).map((c, power) => c * (power + 1));
  const turningPoint = (step: number, sign: number) =>
    step === 0 || step === SCAN_STEPS
      ? command(step)
      : rootOf((x) => sign * evaluate(derivative, x), command(step - 1), command(step + 1));
  return { polynomial, range, branch: { min: turningPoint(low, 1), max: turningPoint(high, -1) } };
}

export const neutralOf = ({ range }: ThrustCurve): number => (range.min + range.max) / 2;

export function forceAt(curve: ThrustCurve, command: number): number {
  if (command === neutralOf(curve)) return 0;
  return evaluate(curve.polynomial, clamp(command, curve.branch.min, curve.branch.max));
}

export const forceRange = ({ polynomial, branch }: ThrustCurve): Range => ({
  min: evaluate(polynomial, branch.min),
  max: evaluate(polynomial, branch.max),
});

/** Rounding in the allocator leaves this much on a thruster that should be still. */
const NO_FORCE = 1e-6;

/** Saturates at the ends of the branch. Zero force gives the neutral command exactly. */
export function commandFor(curve: ThrustCurve, force: number): number {
  if (!(Math.abs(force) > NO_FORCE)) return neutralOf(curve);
  return rootOf((x) => evaluate(curve.polynomial, x) - force, curve.branch.min, curve.branch.max);
}

/** Power is a command rescaled to −1 to 1, which is what the drivers take. */
export const powerOf = (curve: ThrustCurve, command: number): number =>
  (command - neutralOf(curve)) / (curve.range.max - neutralOf(curve));

export const commandOf = (curve: ThrustCurve, power: number): number =>
  neutralOf(curve) + power * (curve.range.max - neutralOf(curve));
