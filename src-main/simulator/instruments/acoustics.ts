import type { Random } from '@shared/maths/random';
import { TURN } from '@shared/maths/scalar';
import { offsetBetween } from '@shared/navigation/geodesy';
import { along, plus, type Offset } from '@shared/navigation/offset';
import { boatAt, onEarth } from '../world/world';
import type { Surroundings } from './twin';

// The faults of a real 24-minute dive with a Water Linked UGPS: 37 % of its polls void, one step in a hundred of about
// 2 m, and one gap of 24 s that ends 28 m away.
const LOCK = { loses: 0.25, regains: 0.43 };
const WILD = { share: 0.005, metres: 2.2 };
const GAP = { everySeconds: 1440, seconds: 24, metres: 28 };
const MEMORY = 8;
/** Of the lasting error. With it, the steps between fixes have the real dive's size. */
const SCATTER = 0.1;

/** An error on two axes, each with a deviation of one, that lasts for about `memory` seconds. */
export class Wander {
  private error: Offset = [0, 0];
  private time = -Infinity;

  constructor(private readonly memory: number) {}

  at(time: number, random: Random): Offset {
    const left = Math.exp((this.time - time) / this.memory);
    const fresh = () => random.gaussian(Math.sqrt(1 - left ** 2));
    this.time = time;
    return (this.error = plus([fresh(), fresh()], this.error, left));
  }
}

export interface AcousticFix {
  /** From the boat. */
  offset: Offset;
  depth: number;
  /** As the system states it. */
  deviation: number;
}

/** The water between a boat's transducer and the vehicle. The fixes err by `share` of the `stated` deviation. */
export class Acoustics {
  private readonly wander = new Wander(MEMORY);
  private locked = true;
  private pingedAt = 0;
  private gapEndsAt: number | undefined;

  constructor(private readonly error: { stated: number; share: number }) {}

  ping({ hull: { time, dynamics, faults }, random }: Surroundings): AcousticFix | undefined {
    if (random.chance((time - this.pingedAt) / GAP.everySeconds)) this.gapEndsAt = time + GAP.seconds;
    this.pingedAt = time;
    this.locked = this.locked ? !random.chance(LOCK.loses) : random.chance(LOCK.regains);
    if (!this.locked || time < (this.gapEndsAt ?? 0) || faults.has('noFixes')) return undefined;
    const [north, east, depth] = dynamics.position;
    const size = this.error.stated * this.error.share;
    const wild = this.gapEndsAt !== undefined ? GAP.metres : random.chance(WILD.share) ? WILD.metres : 0;
    this.gapEndsAt = undefined;
    const errors: Offset[] = [
      plus([0, 0], this.wander.at(time, random), size),
      [random.gaussian(SCATTER * size), random.gaussian(SCATTER * size)],
      along(random.uniform(0, TURN), wild),
      [faults.has('positionJump') ? GAP.metres : 0, 0],
    ];
    const offset = errors.reduce(
      (total, error) => plus(total, error),
      offsetBetween(boatAt(time).place, onEarth([north, east])),
    );
    return { offset, depth, deviation: this.error.stated };
  }
}
