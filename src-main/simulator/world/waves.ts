import type { Vector3 } from '@shared/maths/rotation';
import { clamp, GRAVITY, TURN } from '@shared/maths/scalar';

/** Beyond this many radians of wave number times depth, the bottom is not felt. */
const DEEP = 20;

/** One train of waves running north, by linear theory. Depths are below the mean surface. */
export class Waves {
  private readonly frequency: number;
  private readonly waveNumber: number;
  private readonly waterDepth: number;

  constructor(
    private readonly amplitude: number,
    period: number,
    waterDepth: number,
  ) {
    this.frequency = TURN / period;
    const inDeepWater = this.frequency ** 2 / GRAVITY;
    this.waterDepth = Math.min(waterDepth, DEEP / inDeepWater);
    // ω² = g·k·tanh(k·h), by an iteration that is damped so as to converge in shallow water too.
    let k = inDeepWater;
    for (let i = 0; i < 40; i++) k = Math.sqrt((k * inDeepWater) / Math.tanh(k * this.waterDepth));
    this.waveNumber = k;
  }

  /** How far the surface stands above its mean. */
  elevation([north]: Vector3, time: number): number {
    return this.amplitude * Math.sin(this.phase(north, time));
  }

  /** What the waves add to a pressure sensor's reading, in metres of water. */
  head(position: Vector3, time: number): number {
    const decay = Math.cosh(this.aboveBottom(position[2])) / Math.cosh(this.aboveBottom(0));
    return this.elevation(position, time) * decay;
  }

  /** The water's velocity: north, east, down. */
  velocity([north, , depth]: Vector3, time: number): Vector3 {
    if (this.amplitude === 0) return [0, 0, 0];
    const phase = this.phase(north, time);
    const height = this.aboveBottom(depth);
    const speed = (this.amplitude * this.frequency) / Math.sinh(this.aboveBottom(0));
    return [speed * Math.cosh(height) * Math.sin(phase), 0, -speed * Math.sinh(height) * Math.cos(phase)];
  }

  private phase(north: number, time: number): number {
    return this.frequency * time - this.waveNumber * north;
  }

  private aboveBottom(depth: number): number {
    return this.waveNumber * clamp(this.waterDepth - depth, 0, this.waterDepth);
  }
}
