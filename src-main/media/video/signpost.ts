import { randomUUID } from 'node:crypto';
import { createServer, type Socket } from 'node:net';
import { listen, LOOPBACK } from '../../system/network';
import { isOwnUser } from '../../system/socket-owner';

const MAX_REQUEST = 4096;

/**
 * Any user of a computer can read a program's arguments. So ffmpeg is given an address on loopback, and is redirected
 * from there, once, to the camera's. The stream itself does not pass through here.
 */
class Signpost {
  private readonly token = randomUUID();
  private readonly sockets = new Set<Socket>();
  private readonly server = createServer((socket) => this.hear(socket));

  constructor(private readonly href: string) {}

  /** Returns the address to give ffmpeg. */
  async open(): Promise<string> {
    const scheme = this.href.startsWith('rtsp') ? 'rtsp' : 'http';
    return `${scheme}://${LOOPBACK}:${await listen(this.server)}/${this.token}`;
  }

  close(): void {
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
  }

  private hear(socket: Socket): void {
    let request = '';
    this.sockets.add(socket);
    socket.on('error', () => {}).on('close', () => this.sockets.delete(socket));
    socket.on('data', (bytes) => {
      request += bytes.toString('latin1');
      if (request.length > MAX_REQUEST) socket.destroy();
      else if (request.includes('\r\n\r\n')) void this.answer(socket.removeAllListeners('data'), request);
    });
  }

  /** The token keeps out a web page, and another user where arguments are private. Where they are not, the owner does. */
  private async answer(socket: Socket, request: string): Promise<void> {
    if (!request.includes(this.token) || !(await isOwnUser(socket)) || !this.server.listening)
      return void socket.destroy();
    this.server.close();
    const sequence = /^CSeq: *\d+/im.exec(request)?.[0];
    const head = sequence ? `RTSP/1.0 302 Found\r\n${sequence}` : 'HTTP/1.1 302 Found\r\nContent-Length: 0';
    socket.end(`${head}\r\nLocation: ${this.href}\r\n\r\n`);
  }
}

/** `run` is given an address that leads one ffmpeg to `href`. */
export async function withSignpost<T>(href: string, run: (url: string) => Promise<T>): Promise<T> {
  const signpost = new Signpost(href);
  try {
    return await run(await signpost.open());
  } finally {
    signpost.close();
  }
}
