import type { Fault } from '@shared/contract/simulator';
import type { Rpc } from '@shared/rpc';
import type { Ffmpeg } from '../system/ffmpeg';
import { Thread } from '../system/thread';
import { endsInTime } from '../system/thread-ending';
import type { CameraDevice } from './camera/camera-worker';
import type { SimulatedCameraAddresses } from './camera/simulated-camera';
import type { SimulatorWorkerData, VehicleDevice } from './vehicle/simulator-worker';
import type { VehicleAddresses } from './vehicle/vehicle-server';
import type { SharedPose } from './world/pose';

interface Device {
  onFaults(faults: readonly Fault[]): void;
  onStop(): void;
}

/** A simulated device in a thread of its own, which the console reaches only by the addresses that it reports. */
export class SimulatedDevice<Addresses> {
  readonly addresses: Promise<Addresses>;
  private readonly device: Rpc<Device>;
  private readonly exited: Promise<unknown>;

  private constructor(name: string, data: unknown, listen: (thread: Thread) => Promise<Addresses>) {
    const thread = new Thread(name, { data }, (crash) => `The simulated ${name} failed: ${crash}.`);
    // A device that crashes goes silent, which the console handles as it would for a real one.
    thread.worker.on('error', () => console.error(thread.failure));
    this.exited = new Promise((resolve) => thread.worker.once('exit', resolve));
    this.device = thread.connect<Device>();
    this.addresses = listen(thread);
    // One that is stopped as it starts is asked for no address.
    this.addresses.catch(() => {});
  }

  static vehicle(data: SimulatorWorkerData): SimulatedDevice<VehicleAddresses> {
    return new SimulatedDevice('simulator', data, (thread) => thread.connect<VehicleDevice>().listen());
  }

  /** It gets ready while its ffmpeg is being found, which takes as long. */
  static camera(pose: SharedPose, ffmpeg: Promise<Ffmpeg>): SimulatedDevice<SimulatedCameraAddresses> {
    return new SimulatedDevice('camera', pose, async (thread) =>
      thread.connect<CameraDevice>().listen(await ffmpeg),
    );
  }

  setFaults(faults: readonly Fault[]): void {
    void this.device.onFaults.asEvent(faults);
  }

  /** The device ends its own thread, after any ffmpeg that it started. */
  async stop(): Promise<void> {
    void this.device.onStop.asEvent();
    await endsInTime(this.exited);
  }
}
