import { createServer, type Socket } from 'node:net';
import { listen, LOOPBACK } from '../../system/network';
import { FRAGMENT_END, FRAGMENT_START, MARKER_BIT, NAL, RTP_HEADER } from './rtp';
import { headerOf, interleave, RtspSplitter } from './rtsp-stream';

const PAYLOAD_TYPE = 96;
const MAX_PAYLOAD = 1400;
const MAX_BACKLOG = 4 * 1024 * 1024;
const PATH = '/VR_Bow';
const DESCRIPTION = [
  'v=0',
  'o=- 0 0 IN IP4 127.0.0.1',
  's=Leadline',
  't=0 0',
  `m=video 0 RTP/AVP ${PAYLOAD_TYPE}`,
  `a=rtpmap:${PAYLOAD_TYPE} H264/90000`,
  `a=fmtp:${PAYLOAD_TYPE} packetization-mode=1`,
  'a=control:video',
  '',
].join('\r\n');

/** Serves one H.264 stream over RTSP, with RTP interleaved on the same connection. ffmpeg cannot serve a player. */
export class RtspServer {
  /** The number of players has changed. */
  onPlayers: (count: number) => void = () => {};
  private readonly players = new Map<Socket, { channel: number; started: boolean }>();
  private readonly sockets = new Set<Socket>();
  private readonly server = createServer({ noDelay: true }, (socket) => this.accept(socket));
  private sequence = 0;
  private offline = false;

  async listen(port = 0): Promise<string> {
    return `rtsp://${LOOPBACK}:${await listen(this.server, { host: LOOPBACK, port })}${PATH}`;
  }

  setOffline(offline: boolean): void {
    this.offline = offline;
    if (offline) for (const socket of this.sockets) socket.destroy();
  }

  close(): void {
    this.setOffline(true);
    this.server.close();
  }

  /** One frame's NAL units. A keyframe brings its own parameter sets. */
  send(units: Uint8Array[], key: boolean, timeMs: number): void {
    const payloads = units.flatMap(fragments);
    const packets = payloads.map((payload, i) => {
      const header = Buffer.alloc(RTP_HEADER);
      header.writeUInt16BE(0x8000 | PAYLOAD_TYPE | (i === payloads.length - 1 ? MARKER_BIT : 0), 0);
      header.writeUInt16BE(this.sequence++ & 0xffff, 2);
      header.writeUInt32BE((timeMs * 90) >>> 0, 4);
      return [header, ...payload];
    });
    for (const [socket, player] of this.players) {
      if (socket.writableLength > MAX_BACKLOG) socket.destroy();
      else if ((player.started ||= key))
        socket.write(Buffer.concat(packets.map((parts) => interleave(player.channel, ...parts))));
    }
  }

  /** A packet that is RTP already. */
  forward(packet: Buffer): void {
    packet[1] = (packet[1]! & MARKER_BIT) | PAYLOAD_TYPE;
    for (const [socket, { channel }] of this.players) {
      if (socket.writableLength > MAX_BACKLOG) socket.destroy();
      else socket.write(interleave(channel, packet));
    }
  }

  private accept(socket: Socket): void {
    if (this.offline) return void socket.destroy();
    const splitter = new RtspSplitter();
    const session = { channel: 0, started: false };
    this.sockets.add(socket);
    socket.on('error', () => {});
    socket.on('close', () => {
      this.sockets.delete(socket);
      if (this.players.delete(socket)) this.onPlayers(this.players.size);
    });
    socket.on('data', (chunk) => {
      try {
        for (const unit of splitter.push(chunk))
          if (unit.kind === 'message') this.answer(socket, unit.head, session);
      } catch {
        socket.destroy();
      }
    });
  }

  private answer(socket: Socket, head: string, session: { channel: number; started: boolean }): void {
    const [method, url = ''] = head.split(' ');
    const reply = (status: string, headers: string[] = [], body = '') => {
      const lines = [`RTSP/1.0 ${status}`, `CSeq: ${headerOf(head, 'CSeq') ?? 0}`, ...headers];
      socket.write([...lines, `Content-Length: ${body.length}`, '', body].join('\r\n'));
    };
    if (method === 'OPTIONS')
      return reply('200 OK', ['Public: OPTIONS, DESCRIBE, SETUP, PLAY, GET_PARAMETER, TEARDOWN']);
    if (!url.includes(PATH)) return reply('404 Not Found');
    if (method === 'DESCRIBE')
      return reply('200 OK', [`Content-Base: ${url}/`, 'Content-Type: application/sdp'], DESCRIPTION);
    if (method === 'SETUP') {
      const transport = headerOf(head, 'Transport') ?? '';
      if (!transport.includes('/TCP')) return reply('461 Unsupported Transport');
      session.channel = Number(/interleaved=(\d+)/.exec(transport)?.[1] ?? 0) & 0xfe;
      return reply('200 OK', [
        'Session: 1',
        `Transport: RTP/AVP/TCP;unicast;interleaved=${session.channel}-${session.channel + 1}`,
      ]);
    }
    reply('200 OK', ['Session: 1']);
    if (method === 'TEARDOWN') socket.end();
    if (method === 'PLAY') this.onPlayers(this.players.set(socket, session).size);
  }
}

/** RFC 6184: a unit that does not fit in one packet goes as FU-A fragments. */
function fragments(unit: Uint8Array): Uint8Array[][] {
  if (unit.length <= MAX_PAYLOAD) return [[unit]];
  const pieces = [];
  for (let at = 1; at < unit.length; at += MAX_PAYLOAD) {
    const ends = (at === 1 ? FRAGMENT_START : 0) | (at + MAX_PAYLOAD >= unit.length ? FRAGMENT_END : 0);
    pieces.push([
      Uint8Array.of((unit[0]! & 0xe0) | NAL.fragment, ends | (unit[0]! & 0x1f)),
      unit.subarray(at, at + MAX_PAYLOAD),
    ]);
  }
  return pieces;
}
