import type { Motion } from '../../vehicle/axes';
import type { State } from '../estimate/estimator';
import type { Saturation, Terms } from './pid';
import type { Trajectory } from './trajectory';

export interface LawInput {
  now: number;
  dt: number;
  /** Where the axis should be, now and ahead. */
  trajectory: Trajectory;
  /** Only the trajectory's rate counts: the vehicle is braking, or flying on rates. */
  rateOnly: boolean;
  /** Trajectory minus measurement, the short way round for an angle; zero when `rateOnly`. */
  error: number;
  measured: Motion;
  state: State;
  /** The effort that the thrusters were really asked for since the last update. */
  applied: number;
  saturation: Saturation;
}

/** Turns one degree of freedom's error into an effort, in N or N·m. */
export interface Law {
  /** For the plots. `i` is also the effort that balances the vehicle at rest. */
  readonly terms: Terms;
  /** What a learning law believes, by the name of its telemetry channel. */
  readonly estimates?: Partial<
    Record<`dai${'Inertia' | 'LinearDrag' | 'QuadraticDrag'}` | `istr${'A1' | 'A2' | 'B0' | 'B1'}`, number>
  >;
  update(input: LawInput): number;
  /** The motion as a law with a model of its own knows it. Such a law can coast through lost readings. */
  estimate?(now: number): Motion;
  /** Takes over the balancing effort of the law before it. */
  preload?(effort: number): void;
  /** Why its estimates cannot be trusted, if they cannot. Only learning laws have this, and are supervised. */
  implausibility?(): string | undefined;
}
