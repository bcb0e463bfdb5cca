import { parentPort, workerData } from 'node:worker_threads';
import type { CameraAddresses } from '@shared/camera/protocol';
import type { Fault } from '@shared/contract/simulator';
import { lagShare } from '@shared/maths/scalar';
import { monotonic } from '../../system/clock';
import { lowerThreadPriority } from '../../system/priority';
import { readPose } from '../pose';
import type { CameraWorkerData } from '../simulator';
import { ControlServer } from './control-server';
import { Encoder, FRAME_RATE } from './encoder';
import { CameraMedia } from './media';
import { CameraParameters } from './parameters';
import { RtspServer } from './rtsp-server';
import { Scene } from './scene';

const DRIVE_TEMP_C = { usual: 41, overheated: 76 };
const WARMING_TIME = 5;

lowerThreadPriority();
const { pose, ffmpeg } = workerData as CameraWorkerData;
const scene = new Scene();
const parameters = new CameraParameters();
const media = new CameraMedia(ffmpeg);
const startedAt = monotonic();
let faults: Fault[] = [];
let driveTempC = DRIVE_TEMP_C.usual;

function frame(): Uint8Array {
  const { view } = parameters;
  const present = readPose(pose);
  if (view.stabilization) present.attitude = [0, 0, present.attitude[2]];
  return scene.render(present, view, monotonic() - startedAt);
}

/** A stream is encoded only while somebody plays it. A new player restarts it, and so gets a keyframe at once. */
function createStream(scale: number) {
  const stream = { server: new RtspServer(), encoder: undefined as Encoder | undefined, players: 0 };
  stream.server.onPlayers = (players) => {
    if (players === 0 || stream.players === 0) {
      void stream.encoder?.run.kill();
      stream.encoder =
        players > 0 ? new Encoder(ffmpeg, scale, (...unit) => stream.server.send(...unit)) : undefined;
    }
    stream.players = players;
  };
  return stream;
}

const streams = [createStream(1), createStream(2)] as const;
const control = new ControlServer({ parameters, media, frame, driveTempC: () => driveTempC });

function tick(): void {
  const elapsed = monotonic() - startedAt;
  setTimeout(tick, (1000 * (Math.round(elapsed * FRAME_RATE) + 1)) / FRAME_RATE - 1000 * elapsed);
  driveTempC +=
    (DRIVE_TEMP_C[faults.includes('cameraOverheat') ? 'overheated' : 'usual'] - driveTempC) *
    lagShare(1 / FRAME_RATE, WARMING_TIME);
  if (!media.recording && !streams.some(({ encoder }) => encoder)) return;
  const picture = frame();
  for (const { encoder } of streams) encoder?.encode(picture, Math.round(1000 * elapsed));
  media.feed(picture);
}

async function stop(): Promise<void> {
  for (const { server } of streams) server.close();
  await Promise.all([media.close(), ...streams.map(async ({ encoder }) => encoder?.run.kill())]);
  process.exit();
}

parentPort!.on('message', (message: Fault[] | 'stop') => {
  if (message === 'stop') return void stop();
  faults = message;
  for (const server of [control, ...streams.map((stream) => stream.server)])
    server.setOffline(faults.includes('cameraDropout'));
});

void Promise.all([control.listen(), streams[0].server.listen(), streams[1].server.listen()]).then(
  ([address, video, fullVideo]) => {
    parentPort!.postMessage({
      control: address,
      web: `http://${address}`,
      video,
      fullVideo,
    } satisfies CameraAddresses);
    tick();
  },
);
