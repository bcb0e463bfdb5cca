import { clamp, dot, sum } from '../../maths/scalar';
import type { Range } from '../../vehicle/axes';
import { commandFor, commandOf, forceAt, powerOf } from '../../vehicle/thrust-curve';
import type { Thruster } from '../../vehicle/vehicle';
import type { Learner } from '../learn/learner';
import { commandAt, thrustAt, type ThrusterShape } from '../learn/thruster-shape';
import { usableForce } from './mixer';

/** A thruster that seems weaker than this, or reversed, is not driven ever harder to make up for it. */
const LEAST_STRENGTH = 0.25;
/** Too narrow a dead band would lose the nudge of a hold that is held fast. */
const HELD_MARGIN = 0.006;
/** Rounding in the allocator leaves this share of full thrust on a thruster that should be still. */
const NO_THRUST = 1e-6;

/** How the thrusters of a learned axis are driven. */
export type Driving = 'file' | 'learned' | 'held';

interface Curve {
  shape: ThrusterShape;
  full: number;
}

/**
 * Turns forces into powers and back. The pilot's own thrust and hand-tuned gains go through the vehicle file's curves,
 * so that their feel never changes. A learning hold goes through the curves that were learned.
 */
export class Drive {
  private readonly learned: (Curve | undefined)[];
  private readonly deadBands: number[];
  private readonly powerLimits: Range[];

  constructor(private readonly thrusters: readonly Thruster[]) {
    this.learned = thrusters.map(() => undefined);
    this.deadBands = thrusters.map(() => 0);
    this.powerLimits = thrusters.map((thruster, i) => {
      const { min, max } = usableForce(thruster);
      return { min: this.filePower(i, min), max: this.filePower(i, max) };
    });
  }

  get usesLearned(): boolean {
    return this.learned.some(Boolean);
  }

  follow(learner: Learner, driving: Driving): void {
    const { physics, layout, experience } = learner;
    layout.members.forEach(({ index, full }, i) => {
      const { deadBand, square, steepness, astern, strength } = physics.shapes[i]!;
      const deadBandSpread = learner.thrusterSpread(i).deadBand;
      const margin = driving === 'held' ? Math.min(HELD_MARGIN, deadBandSpread) : 0;
      const shape = {
        deadBand: Math.max(0, deadBand + margin),
        square,
        steepness,
        astern,
        strength: Math.max(LEAST_STRENGTH, strength),
      };
      if (driving !== 'file') this.learned[index] = { shape, full };
      if (experience > 1) this.deadBands[index] = Math.max(0, deadBand - 1.3 * deadBandSpread);
    });
  }

  forget(): void {
    this.learned.fill(undefined);
    this.deadBands.fill(0);
  }

  /** The vehicle file's limits, through the curves in use. */
  limits(ofFile: readonly Range[]): Range[] {
    return ofFile.map((limit, i) => {
      const { min, max } = this.powerLimits[i]!;
      return this.learned[i] && limit.min < limit.max
        ? { min: this.force(i, min), max: this.force(i, max) }
        : limit;
    });
  }

  power(i: number, force: number): number {
    const curve = this.learned[i];
    if (!curve) return this.lifted(i, this.filePower(i, force));
    const share = force / curve.full;
    return Math.abs(share) > NO_THRUST ? clamp(commandAt(curve.shape, share), -1, 1) : 0;
  }

  force(i: number, power: number): number {
    const curve = this.learned[i];
    return curve ? curve.full * thrustAt(curve.shape, power) : this.fileForce(i, power);
  }

  /** What a force by the vehicle file comes to, through the curve in use. */
  asDriven(i: number, fileForce: number): number {
    return this.learned[i] ? this.force(i, this.lifted(i, this.filePower(i, fileForce))) : fileForce;
  }

  /** The effort by the vehicle file's curves that gives this share of a learned axis's full thrust. */
  fileEffort({ layout, physics }: Learner, share: number): number {
    const forces = layout.members.map(({ index, lever }, i) => {
      const shape = physics.shapes[i]!;
      const thrust = share * Math.sign(lever);
      const power = clamp(
        commandAt({ ...shape, strength: Math.max(LEAST_STRENGTH, shape.strength) }, thrust),
        -1,
        1,
      );
      const sized = Math.abs(power) - Math.max(0, 2 * this.deadBands[index]! - Math.abs(power));
      // A balance of next to nothing is not worth the whole dead band.
      return this.fileForce(index, Math.sign(power) * sized * Math.min(1, Math.abs(share) / 0.005));
    });
    const levers = layout.members.map(({ lever, full }) => (lever * layout.fullEffort) / full);
    return dot(levers, forces);
  }

  /** The most of its full thrust that a learned axis can give one way. */
  reach({ layout, physics }: Learner, direction: number): number {
    return sum(
      layout.members.map(({ index, lever }, i) => {
        const power = this.powerLimits[index]![lever * direction < 0 ? 'min' : 'max'];
        return Math.abs(lever * thrustAt(physics.shapes[i]!, power));
      }),
    );
  }

  private fileForce(i: number, power: number): number {
    const { curve } = this.thrusters[i]!;
    return forceAt(curve, commandOf(curve, power));
  }

  private filePower(i: number, force: number): number {
    const { curve } = this.thrusters[i]!;
    return powerOf(curve, commandFor(curve, force));
  }

  /** Small commands are raised over a dead band that is known for sure, and larger ones are left alone. */
  private lifted(i: number, power: number): number {
    return Math.sign(power) * Math.max(Math.abs(power), this.deadBands[i]! + Math.abs(power) / 2);
  }
}
