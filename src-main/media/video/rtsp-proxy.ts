import { connect, createServer, type Socket } from 'node:net';
import type { StreamAddress } from '@shared/video/stream-address';
import { listen, LOOPBACK, networkCause } from '../../system/network';
import { FrameCloser } from './frame-closer';
import { RtspSplitter, type RtspUnit } from './rtsp-stream';

const CONNECT_PATIENCE_MS = 3000;

/** Stands between ffmpeg and the camera for one connection, so that a `FrameCloser` can work on the stream. */
export class RtspProxy {
  readonly closer = new FrameCloser();
  /** Why the camera could not be reached, if it could not. */
  failure: string | undefined;
  answered = false;
  packets = 0;
  /** What the camera's description offers. */
  offersSound = false;
  onMisled: () => void = () => {};
  private readonly sockets: Socket[] = [];
  private readonly server = createServer({ noDelay: true }, (player) => this.bridge(player));

  constructor(private readonly camera: StreamAddress) {}

  /** Returns the address to give ffmpeg. */
  async open(): Promise<string> {
    const here = `${LOOPBACK}:${await listen(this.server)}`;
    return this.camera.href.replace(/^(rtsp:\/\/(?:[^/@]*@)?)[^/?]*/, `$1${here}`);
  }

  close(): void {
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
  }

  private pass(unit: RtspUnit): Buffer[] {
    const text = unit.kind === 'message' ? unit.bytes.toString('latin1') : '';
    this.packets += Number(unit.kind === 'data');
    this.offersSound ||= /^m=audio/m.test(text);
    if (/^m=/m.test(text) && !/^m=video/m.test(text)) this.failure = 'it offers no video';
    return this.closer.pass(unit);
  }

  private bridge(player: Socket): void {
    this.server.close();
    const { host, port } = this.camera;
    const camera = connect({ host, port, noDelay: true, timeout: CONNECT_PATIENCE_MS });
    camera
      .on('connect', () => camera.setTimeout(0))
      .on('timeout', () => camera.destroy(new Error('it does not answer')));
    const splitter = new RtspSplitter();
    this.sockets.push(player, camera);
    player
      .on('error', () => {})
      .on('close', () => camera.destroy())
      .on('drain', () => camera.resume())
      .pipe(camera);
    camera.on('error', (error) => (this.failure = networkCause(error))).on('close', () => player.end());
    camera.on('data', (chunk) => {
      if (!this.answered && !'RTSP'.startsWith(chunk.toString('latin1', 0, 4))) {
        this.failure = 'it is not RTSP';
        return void camera.destroy();
      }
      this.answered = true;
      let bytes;
      try {
        bytes = Buffer.concat(splitter.push(chunk).flatMap((unit) => this.pass(unit)));
      } catch {
        this.closer.misled = true;
      }
      if (!bytes || this.closer.misled) return this.onMisled();
      if (!player.write(bytes)) camera.pause();
    });
  }
}
