import { workerData } from 'node:worker_threads';
import type { Fault } from '@shared/contract/simulator';
import type { Ffmpeg } from '../../system/ffmpeg';
import { lowerThreadPriority } from '../../system/priority';
import { offer } from '../../system/thread';
import { readPose, type SharedPose } from '../world/pose';
import { CameraParameters } from './parameters';
import { Scene } from './scene';
import { SimulatedCamera, type SimulatedCameraAddresses } from './simulated-camera';
import { SIZES } from './size-ladder';

/** After this the picture gives way to flight. From the start, it would wait for the whole launch. */
const HEAD_START_MS = 2500;

const pose = workerData as SharedPose;
const scene = new Scene();
let faults: readonly Fault[] = [];
let camera: SimulatedCamera | undefined;

setTimeout(() => {
  lowerThreadPriority();
  for (const pid of camera?.encoderPids ?? []) lowerThreadPriority(pid);
}, HEAD_START_MS);

const device = {
  async listen(ffmpeg: Ffmpeg): Promise<SimulatedCameraAddresses> {
    camera = new SimulatedCamera(scene, pose, ffmpeg);
    camera.setFaults(faults);
    const addresses = await camera.listen();
    // The first frame is slow, and is best drawn while the console's ffmpeg starts.
    setImmediate(() => scene.render(SIZES.at(-1)!, readPose(pose), new CameraParameters().view, 0));
    return addresses;
  },
  onFaults(now: readonly Fault[]): void {
    faults = now;
    camera?.setFaults(faults);
  },
  async onStop(): Promise<void> {
    await camera?.close();
    process.exit();
  },
};
export type CameraDevice = typeof device;

offer(device);
