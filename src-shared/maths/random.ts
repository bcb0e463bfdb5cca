import { TURN } from './scalar';

/** Seeded noise (Marsaglia's 32-bit xorshift), so that a simulated dive repeats exactly. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) || 1;
    for (let i = 0; i < 8; i++) this.uniform();
  }

  uniform(min = 0, max = 1): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return min + ((max - min) * (this.state >>> 0)) / 2 ** 32;
  }

  gaussian(deviation: number): number {
    return deviation * Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(TURN * this.uniform());
  }

  chance(probability: number): boolean {
    return this.uniform() < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[Math.floor(this.uniform(0, choices.length))]!;
  }
}
