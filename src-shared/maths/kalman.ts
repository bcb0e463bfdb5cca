import { dot } from './scalar';

/**
 * A Kalman filter that takes one scalar measurement at a time, so that it needs no inverse and allocates
 * nothing. With no time update it is recursive least squares.
 */
export class Kalman {
  readonly state: Float64Array;
  /** How far the last correction moved each state, for each unit of innovation. */
  readonly gain: Float64Array;
  private readonly covariance: Float64Array;
  private readonly before: Float64Array;
  private readonly scratch: Float64Array;
  private readonly size: number;

  constructor(state: readonly number[], variances: readonly number[]) {
    this.size = state.length;
    this.state = Float64Array.from(state);
    this.covariance = new Float64Array(this.size ** 2);
    this.before = new Float64Array(this.size ** 2);
    this.gain = new Float64Array(this.size);
    this.scratch = new Float64Array(this.size);
    variances.forEach((variance, i) => this.setVariance(i, variance));
  }

  copyFrom(other: Kalman): void {
    this.state.set(other.state);
    this.covariance.set(other.covariance);
  }

  /** The variance of h·state. */
  varianceAlong(h: ArrayLike<number>): number {
    const { covariance, scratch: spread, size } = this;
    for (let i = 0; i < size; i++) {
      let total = 0;
      for (let j = 0; j < size; j++) total += covariance[i * size + j]! * h[j]!;
      spread[i] = total;
    }
    return dot(h, spread);
  }

  variance(i: number): number {
    return this.covariance[i * this.size + i]!;
  }

  /** Also forgets how state `i` relates to the others. */
  setVariance(i: number, variance: number): void {
    const { covariance, size } = this;
    for (let j = 0; j < size; j++) covariance[i * size + j] = covariance[j * size + i] = 0;
    covariance[i * size + i] = variance;
  }

  addNoise(i: number, j: number, amount: number): void {
    this.covariance[i * this.size + j]! += amount;
    if (i !== j) this.covariance[j * this.size + i]! += amount;
  }

  /** P ← F·P·Fᵀ, where F is the identity with its first rows replaced by `rows`. The caller moves the state. */
  propagate(rows: readonly ArrayLike<number>[]): void {
    this.transform(rows, this.size, 1);
    this.transform(rows, 1, this.size);
  }

  /** Corrects by `innovation` = measurement − h·state, and returns the variance that it was expected to have. */
  correct(h: ArrayLike<number>, innovation: number, noiseVariance: number): number {
    const { covariance, scratch: spread, size, state, gain } = this;
    const expected = this.varianceAlong(h) + noiseVariance;
    for (let i = 0; i < size; i++) {
      gain[i] = spread[i]! / expected;
      state[i]! += gain[i]! * innovation;
      for (let j = 0; j <= i; j++) {
        // One value serves both halves, so rounding cannot make the covariance lopsided.
        const value = covariance[i * size + j]! - (spread[i]! * spread[j]!) / expected;
        covariance[i * size + j] = covariance[j * size + i] = value;
      }
    }
    return expected;
  }

  /** P ← F·P, or with the strides swapped P ← P·Fᵀ. Most of F is zeros, which are passed over. */
  private transform(rows: readonly ArrayLike<number>[], down: number, across: number): void {
    const { covariance, before, size } = this;
    before.set(covariance);
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i]!;
      for (let k = 0; k < size; k++) covariance[i * down + k * across] = 0;
      for (let j = 0; j < size; j++) {
        const weight = row[j]!;
        if (weight === 0) continue;
        for (let k = 0; k < size; k++)
          covariance[i * down + k * across]! += weight * before[j * down + k * across]!;
      }
    }
  }
}
