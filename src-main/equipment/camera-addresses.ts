import { CAMERA_PORTS, type CameraAddresses } from '@shared/camera/protocol';
import { authorityOf, parseEndpoint } from '../system/network';

/** From `HOST[:WSPORT]`. The other ports and the stream's path are the guide's. */
export function cameraAddresses(address: string): CameraAddresses {
  const { host, port } = parseEndpoint(address, CAMERA_PORTS.control);
  const at = (other: number) => authorityOf({ host, port: other });
  return {
    control: at(port),
    web: `http://${at(CAMERA_PORTS.web)}`,
    video: `rtsp://${at(CAMERA_PORTS.video)}/VR_Bow`,
    fullVideo: `rtsp://${at(CAMERA_PORTS.fullVideo)}/VR_Bow`,
  };
}
