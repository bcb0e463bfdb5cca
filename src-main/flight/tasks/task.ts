import type { FlightSettings } from '@shared/contract/flight-config';
import type { Controller } from '@shared/control/controller';
import type { Dof } from '@shared/vehicle/axes';
import type { Alarms } from '../safety/alarms';
import type { DepthLimit } from '../safety/depth-limit';
import type { Senses } from '../sense/senses';
import type { Autopilot } from './autopilot';

export interface Tick {
  now: number;
  /** One of the sticks that its rule names is over. */
  steered: boolean;
  /** It is time to plan afresh a target that follows a sensor. */
  replans: boolean;
}

/** One way of steering. Only the arbiter starts or stops one, and `Aim` is what it is asked for. */
export interface Task<Aim = undefined> {
  readonly running: boolean;
  /** Surge and sway in newtons, in place of the sticks'. */
  readonly thrust?: readonly [surge: number, sway?: number];
  /** Thruster powers that bypass control altogether. */
  readonly powers?: number[];
  /** Throws a `UserError` that says why it cannot start. It changes nothing. */
  check(aim: Aim, now: number): void;
  /** Never refuses. A task that is running takes the new aim. */
  start(aim: Aim, now: number): void;
  /** Called with every exchange while it runs. A task that the loops fly by themselves has none. */
  update?(tick: Tick): void;
  /** The holds that it flew through stay on. */
  stop(reason: string, now: number): void;
}

/** What a task steers by. No other task is within its reach. */
export interface Craft {
  controller: Controller;
  autopilot: Autopilot;
  senses: Senses;
  limit: DepthLimit;
  alarms: Alarms;
  settings: () => FlightSettings;
}

export interface Target {
  dof: Dof;
  value: number;
}

/** No trip that begins with one press is longer than this, in metres. */
export const FURTHEST_TRIP = 300;
