import { connect, createServer, type Socket } from 'node:net';
import { listen, LOOPBACK, networkCause } from '../system/network';
import { FrameCloser } from './frame-closer';
import { RtspSplitter } from './rtsp-stream';

const RTSP_PORT = 554;

/** Stands between ffmpeg and the camera for one connection, so that a `FrameCloser` can work on the stream. */
export class RtspProxy {
  readonly closer = new FrameCloser();
  /** Why the camera could not be reached, if it could not. */
  failure: string | undefined;
  onMisled: () => void = () => {};
  private readonly sockets: Socket[] = [];
  private readonly server = createServer({ noDelay: true }, (player) => this.bridge(player));

  constructor(private readonly camera: URL) {}

  /** Returns the address to give ffmpeg. */
  async open(): Promise<string> {
    const local = new URL(this.camera);
    local.host = `${LOOPBACK}:${await listen(this.server)}`;
    return local.href;
  }

  close(): void {
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
  }

  private bridge(player: Socket): void {
    this.server.close();
    const { hostname, port } = this.camera;
    const camera = connect({
      host: hostname.replace(/^\[|\]$/g, ''),
      port: Number(port) || RTSP_PORT,
      noDelay: true,
    });
    const splitter = new RtspSplitter();
    this.sockets.push(player, camera);
    player
      .on('error', () => {})
      .on('close', () => camera.destroy())
      .on('drain', () => camera.resume())
      .pipe(camera);
    camera.on('error', (error) => (this.failure = networkCause(error))).on('close', () => player.end());
    camera.on('data', (chunk) => {
      let bytes;
      try {
        bytes = Buffer.concat(splitter.push(chunk).flatMap((unit) => this.closer.pass(unit)));
      } catch {
        this.closer.misled = true;
      }
      if (!bytes || this.closer.misled) return this.onMisled();
      if (!player.write(bytes)) camera.pause();
    });
  }
}
