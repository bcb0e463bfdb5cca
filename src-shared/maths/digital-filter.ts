import { dot, sum } from './scalar';

export interface FilterCoefficients {
  numerator: number[];
  denominator: number[];
}

/** Any FIR or IIR filter: y[n] = Σ b[k]·x[n−k] − Σ a[k]·y[n−k] for k ≥ 1, normalised by a[0]. */
export class DigitalFilter {
  private readonly b: number[];
  private readonly a: number[];
  private readonly inputs: Float64Array;
  private readonly outputs: Float64Array;

  constructor({ numerator, denominator: [lead, ...rest] }: FilterCoefficients) {
    if (!lead) throw new RangeError("A filter's denominator must not start with zero.");
    this.b = numerator.map((value) => value / lead);
    this.a = rest.map((value) => value / lead);
    this.inputs = new Float64Array(this.b.length);
    this.outputs = new Float64Array(this.a.length);
  }

  update(input: number): number {
    this.inputs.copyWithin(1, 0)[0] = input;
    const output = dot(this.b, this.inputs) - dot(this.a, this.outputs);
    this.outputs.copyWithin(1, 0)[0] = output;
    return output;
  }

  /** As if input and output had always been `value`, so that a low-pass starts without a step. */
  preset(value: number): void {
    this.inputs.fill(value);
    this.outputs.fill(value);
  }

  zero(): void {
    this.preset(0);
  }
}

export const steadyGain = ({ numerator, denominator }: FilterCoefficients): number =>
  sum(numerator) / sum(denominator);

/** Whether every pole lies inside the unit circle, by the Schur–Cohn step-down. */
export function isStable(denominator: readonly number[]): boolean {
  if (denominator.length < 2) return true;
  const order = denominator.length - 1;
  const reflection = denominator[order]! / denominator[0]!;
  if (!(Math.abs(reflection) < 1)) return false;
  return isStable(
    denominator.slice(0, order).map((value, k) => value - reflection * denominator[order - k]!),
  );
}
