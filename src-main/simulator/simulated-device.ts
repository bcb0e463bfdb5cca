import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Fault } from '@shared/contract/simulator';
import type { Vehicle } from '@shared/vehicle/vehicle';
import { workerPath } from '../system/paths';
import { endsInTime } from '../system/threads';
import type { Ffmpeg } from '../video/ffmpeg';
import type { SharedPose } from './pose';
import type { SimulatorStart } from './vehicle/simulated-vehicle';

export interface SimulatorWorkerData {
  vehicle: Vehicle;
  pose: SharedPose;
  start?: SimulatorStart;
}

export interface CameraWorkerData {
  pose: SharedPose;
}

/** The camera gives its addresses once it has its ffmpeg. It gets ready meanwhile, since finding one takes as long. */
export type ToDevice = readonly Fault[] | 'stop' | { ffmpeg: Ffmpeg };

/** A simulated device in a thread of its own, which the console reaches only by the addresses that it reports. */
export class SimulatedDevice<Addresses> {
  readonly addresses: Promise<Addresses>;
  private readonly worker: Worker;
  private readonly exited: Promise<unknown>;

  constructor(name: 'simulator' | 'camera', workerData: SimulatorWorkerData | CameraWorkerData) {
    this.worker = new Worker(workerPath(name), { workerData });
    // A device that crashes goes silent, which the console handles as it would for a real one.
    this.worker.on('error', (error) => console.error(`The simulated ${name} failed: ${error.message}`));
    this.exited = new Promise((resolve) => this.worker.once('exit', resolve));
    this.addresses = once(this.worker, 'message').then(([addresses]) => addresses as Addresses);
  }

  setFaults(faults: readonly Fault[]): void {
    this.worker.postMessage(faults);
  }

  equip(ffmpeg: Ffmpeg): void {
    this.worker.postMessage({ ffmpeg } satisfies ToDevice);
  }

  /** The device ends its own thread, after any ffmpeg that it started. */
  async stop(): Promise<void> {
    this.worker.postMessage('stop');
    await endsInTime(this.exited);
  }
}
