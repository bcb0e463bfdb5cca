import type { Random } from '@shared/maths/random';
import type { Hull } from '../world/hull';
import type { DvlPing } from '../world/navigation-sensors';

/** What an instrument on the simulated vehicle can sense. */
export interface Surroundings {
  hull: Hull;
  /** Its own, so that adding an instrument changes no other's noise. */
  random: Random;
  dvl: DvlPing;
}

/** A simulated instrument, which speaks its maker's bytes. */
export interface Twin {
  /** How often it may speak. Without it, that is at each ping of the vehicle's DVL. */
  everyS?: number;
  /** What it sends by itself. */
  speak?(surroundings: Surroundings): Uint8Array | undefined;
  /** Its answer to bytes from the console. */
  answer?(bytes: Uint8Array, surroundings: Surroundings): Uint8Array;
}
