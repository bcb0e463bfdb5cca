import type { Settings } from '@shared/contract/settings';
import { servoObjection } from '@shared/vehicle/vehicle';
import type { VideoSource } from '@shared/video/stream-address';
import { isRosbridge } from '../ports/open-port';
import type { SurfacePressure } from '../settings/surface-pressure';
import { withoutCredentials } from '../system/network';
import { cameraAddresses } from './camera-addresses';
import { streamOf, type CameraChoice, type Equipment } from './equipment';

/** `cameraGiven`: a Smart Camera was named on the command line, and is controlled whatever gives the picture. */
export function chooseCamera(
  { video, secondVideo, camera: { address } }: Settings,
  cameraGiven = false,
): CameraChoice {
  const camera = video.source === 'smartCamera' || cameraGiven ? cameraAddresses(address) : undefined;
  const source =
    camera && video.source === 'smartCamera' ? streamOf(camera, video) : sourceOf(video, video.quickPath);
  return { camera, source, second: sourceOf(secondVideo, video.quickPath) };
}

function sourceOf(
  { source, url, user, password, device }: Settings['video' | 'secondVideo'],
  quickPath: boolean,
): VideoSource | undefined {
  if (source === 'rtsp') return { kind: 'stream', url, user, password, quickPath };
  return source === 'capture' ? { kind: 'capture', device } : undefined;
}

/** The addresses that the user gave. Its power is in the user's hands. */
export const realEquipment = (surface: SurfacePressure, cameraGiven: boolean): Equipment => ({
  teacher: 'vehicle',
  outlivesConsole: true,
  surface,
  describe: ({ connection }) => ({ label: withoutCredentials(connection.port), simulated: false }),
  objection: servoObjection,
  switchOn: () => {},
  switchOff: () => Promise.resolve(),
  port: ({ connection }) => Promise.resolve(connection.port),
  // Over rosbridge, odometry comes with the vehicle's own link.
  odometry: ({ connection, odometry }) =>
    Promise.resolve(odometry.url && !isRosbridge(connection.port) ? odometry : undefined),
  addressOf: ({ address }) => Promise.resolve(address),
  camera: (settings) => new Promise((resolve) => resolve(chooseCamera(settings, cameraGiven))),
  releaseCamera: () => Promise.resolve(),
  setFaults: () => {},
});
