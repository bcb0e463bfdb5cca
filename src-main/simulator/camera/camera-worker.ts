import { parentPort, workerData } from 'node:worker_threads';
import { lowerThreadPriority } from '../../system/priority';
import { readPose } from '../pose';
import type { CameraWorkerData, ToDevice } from '../simulated-device';
import { CameraParameters } from './parameters';
import { Scene } from './scene';
import { SimulatedCamera } from './simulated-camera';
import { SIZES } from './size-ladder';

/** After this the picture gives way to flight. From the start, it would wait for the whole launch. */
const HEAD_START_MS = 2500;

const { pose } = workerData as CameraWorkerData;
const scene = new Scene();
let camera: SimulatedCamera | undefined;

setTimeout(() => {
  lowerThreadPriority();
  for (const pid of camera?.encoderPids ?? []) lowerThreadPriority(pid);
}, HEAD_START_MS);

async function hear(message: ToDevice): Promise<void> {
  if (message === 'stop') {
    await camera?.close();
    process.exit();
  } else if ('ffmpeg' in message) {
    camera = new SimulatedCamera(scene, pose, message.ffmpeg);
    parentPort!.postMessage(await camera.listen());
    // The first frame is slow, and is best drawn while the console's ffmpeg starts.
    setImmediate(() => scene.render(SIZES.at(-1)!, readPose(pose), new CameraParameters().view, 0));
  } else camera?.setFaults(message);
}

parentPort!.on('message', (message: ToDevice) => void hear(message));
