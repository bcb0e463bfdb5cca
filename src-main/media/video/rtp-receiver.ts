import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { isIPv6 } from 'node:net';
import { codeOf, UserError } from '@shared/errors';
import type { StreamAddress } from '@shared/video/stream-address';
import { networkCause } from '../../system/network';
import { readRtp } from './rtp';
import { RtspServer } from './rtsp-server';

const FIRST_DYNAMIC_TYPE = 96;
const MPEG_TS_SYNC = 0x47;
const QUIET_MS = 4000;
const MULTICAST = /^(22[4-9]|23\d)\.\d+\.\d+\.\d+$/;

/**
 * Takes H.264 that a camera sends unasked, as RTP on a UDP port, and serves it on loopback as RTSP. ffmpeg could take
 * it too, but would listen on every address of this computer, and only for one payload type.
 */
export class RtpReceiver {
  /** Nothing of use has come for some seconds. */
  onQuiet: () => void = () => {};
  private readonly server = new RtspServer();
  private readonly socket;
  private readonly quiet = setTimeout(() => this.onQuiet(), QUIET_MS);
  private last: 'rtp' | 'mpeg-ts' | 'other' | undefined;

  constructor(private readonly address: StreamAddress) {
    this.socket = createSocket({ type: isIPv6(address.host) ? 'udp6' : 'udp4', recvBufferSize: 4 << 20 });
    this.socket.on('message', (packet) => this.hear(packet));
  }

  /** Returns the address to play. */
  async open(): Promise<string> {
    const { host, port, shown } = this.address;
    const group = MULTICAST.test(host);
    // Windows cannot bind to a group's address.
    this.socket.bind(port, group && process.platform === 'win32' ? '0.0.0.0' : host);
    await once(this.socket, 'listening')
      .then(() => group && this.socket.addMembership(host))
      .catch((error: unknown) => {
        const advice =
          codeOf(error) === 'EADDRNOTAVAIL' ? " Give this computer's own address, or 0.0.0.0 for any." : '';
        throw new UserError(`Cannot listen on ${shown}: ${networkCause(error)}.${advice}`);
      });
    this.socket.on('error', () => {});
    return this.server.listen();
  }

  get failure(): string {
    const { shown } = this.address;
    if (this.last === 'rtp')
      return `RTP arrives at ${shown}, but no H.264 keyframe with its parameter sets. Set the camera to H.264, and to repeat them.`;
    if (this.last)
      return `${this.last === 'mpeg-ts' ? 'MPEG-TS' : 'Something other than RTP'} arrives at ${shown}. Set the camera to send H.264 as RTP.`;
    return `Nothing arrives at ${shown}. Set the camera to send to this computer's address, and let that UDP port through the firewall.`;
  }

  close(): void {
    clearTimeout(this.quiet);
    this.server.close();
    this.socket.close();
  }

  private hear(packet: Buffer): void {
    const isRtp = packet.length < 60_000 && packet[0]! >> 6 === 2 && readRtp(packet) !== undefined;
    if (!isRtp || (packet[1]! & 0x7f) < FIRST_DYNAMIC_TYPE) {
      this.last ??= packet[0] === MPEG_TS_SYNC ? 'mpeg-ts' : isRtp ? 'rtp' : 'other';
      return;
    }
    this.last = 'rtp';
    this.quiet.refresh();
    this.server.forward(packet);
  }
}
