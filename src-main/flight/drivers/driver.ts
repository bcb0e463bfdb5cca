import type { Accessories, Identity } from '@shared/contract/flight';
import type { Vector3 } from '@shared/maths/rotation';
import type { ModuleReport } from '@shared/protocol/modules';
import type { ManipulatorMotion } from '@shared/protocol/pro4';
import type { RegisterValues } from '@shared/protocol/register';
import type { Thruster } from '@shared/vehicle/vehicle';
import type { Bus } from './bus';
import type { LinkMeter } from './link-meter';

export interface Actuation {
  /** −1 to 1 for each thruster, in the vehicle file's order. Always finite. */
  powers: number[];
  /** A loop is closed, so a driver that rounds should make its rounding average out. */
  precise: boolean;
  /** Seconds for which no other exchange is needed, unless a stick moves or a command comes. */
  rest: number;
  accessories: Accessories;
  cameraMenu: number;
  manipulator: ManipulatorMotion;
  /** Targets for the vehicle's own holds. */
  onboard: { heading?: number; pressureMbar?: number };
}

/** What a vehicle's own sensors measured. */
export interface OwnSensors {
  attitude: Vector3;
  pressureMbar?: number;
  /** The raw magnetometer, in its own counts. */
  field?: Vector3;
}

export type SensorListener = (sensors: OwnSensors, time: number) => void;

/** One kind of vehicle, as the flight step sees it. A driver does no I/O and has no clock of its own. */
export interface Driver {
  thrusters: readonly Thruster[];
  readonly meter: LinkMeter;
  /** Absent for a vehicle that is not on a serial bus. */
  readonly bus?: Bus;
  readonly identity: Identity;
  /** Whether it has finished connecting. */
  readonly ready: boolean;
  /** The PRO4's registers as last read. */
  readonly registers: RegisterValues;
  /** By thruster id; null for one that has gone silent. */
  readonly modules: Record<string, ModuleReport | null | undefined>;
  /** The nodes of lights that do not answer. */
  readonly silentLights?: readonly number[];
  /** The powers last sent, after rounding. */
  readonly sentPowers: readonly number[];

  /** The port has been opened, perhaps onto another vehicle. */
  restart(now: number): void;
  receive(bytes: Uint8Array, now: number): void;
  /** When `poll` next has something to do. `urgent` means that the pilot's command has changed. */
  dueAt(urgent: boolean): number;
  /** Returns bytes to send, if any are due. It calls `actuate` only when they carry thrust. */
  poll(now: number, urgent: boolean, actuate: () => Actuation): Uint8Array | undefined;
  /** Stops everything, and asks nothing of the flight step. */
  stopBytes(): Uint8Array;
}
