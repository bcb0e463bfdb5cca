import type { CameraAddresses } from '@shared/camera/protocol';
import type { Instrument } from '@shared/contract/instruments';
import type { Settings } from '@shared/contract/settings';
import type { Fault } from '@shared/contract/simulator';
import type { ConnectionState } from '@shared/contract/state';
import type { Vehicle } from '@shared/vehicle/vehicle';
import type { VideoSource } from '@shared/video/stream-address';
import type { SurfacePressure } from '../settings/surface-pressure';

export type Teacher = 'simulator' | 'vehicle';

export interface CameraChoice {
  /** The Smart Camera to talk to. */
  camera?: CameraAddresses;
  source?: VideoSource;
  second?: VideoSource;
}

/** Where the station finds things. The user's equipment and the simulator both hand it addresses, and nothing else. */
export interface Equipment {
  /** Whose lessons these are: what is learned in practice must not become the real vehicle's first guess. */
  readonly teacher: Teacher;
  /** Its thrusters would run on if this process died, so it needs a guardian. */
  readonly outlivesConsole?: boolean;
  /** Where the day's surface pressure is kept, if anywhere. */
  readonly surface?: SurfacePressure;
  /** For the screen and the log. */
  describe(settings: Settings): ConnectionState;
  /** Why this vehicle must not be armed here. */
  objection(vehicle: Vehicle): string | undefined;
  /** The vehicle and what it carries. The addresses below hold until `switchOff`. */
  switchOn(vehicle: Vehicle): void;
  switchOff(): Promise<void>;
  port(settings: Settings): Promise<string>;
  odometry(settings: Settings): Promise<Pick<Settings['odometry'], 'url' | 'frames'> | undefined>;
  addressOf(instrument: Instrument): Promise<string | undefined>;
  /** The camera stays on through a change of vehicle, until `releaseCamera`. */
  camera(settings: Settings): Promise<CameraChoice>;
  releaseCamera(): Promise<void>;
  setFaults(faults: readonly Fault[]): void;
}

export const streamOf = (
  camera: CameraAddresses,
  { fullResolution, quickPath }: Settings['video'],
): VideoSource => ({
  kind: 'stream',
  url: fullResolution ? camera.fullVideo : camera.video,
  quickPath,
});
