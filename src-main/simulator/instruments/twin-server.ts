import { createServer as createHttpServer } from 'node:http';
import { createServer, type Socket } from 'node:net';
import { listen, LOOPBACK } from '../../system/network';

/** Puts one simulated instrument on a loopback port, as a serial server would. */
export class TwinServer {
  private readonly clients = new Set<Socket>();

  constructor(private readonly hear: (bytes: Uint8Array) => void) {}

  async listen(): Promise<string> {
    const server = createServer({ noDelay: true }, (socket) => {
      this.clients.add(socket);
      socket.on('data', this.hear).on('error', () => {});
      socket.on('close', () => this.clients.delete(socket));
    });
    return `tcp://${LOOPBACK}:${await listen(server)}`;
  }

  /** A client that is behind misses it. */
  send(bytes: Uint8Array): void {
    for (const client of this.clients) if (client.writableLength === 0) client.write(bytes);
  }
}

const MAX_BODY = 4096;

/** Serves a twin that answers the lines of `requestHttp` as real HTTP. Its answer comes while it is being asked. */
export class RoutedTwinServer {
  private answer: string | undefined;

  constructor(private readonly hear: (bytes: Uint8Array) => void) {}

  async listen(): Promise<string> {
    const server = createHttpServer((request, response) => {
      let body = '';
      request.on(
        'data',
        (text: Buffer) => (body = (body + text.toString().replace(/\s/g, '')).slice(0, MAX_BODY)),
      );
      request.on('end', () => {
        this.hear(Buffer.from(`${request.method} ${request.url} ${body}`));
        const [, status, text] = this.answer?.trim().split(' ') ?? [];
        this.answer = undefined;
        if (status) response.writeHead(Number(status), { 'Content-Type': 'application/json' }).end(text);
      });
    });
    return `http://${LOOPBACK}:${await listen(server)}`;
  }

  send(bytes: Uint8Array): void {
    this.answer = Buffer.from(bytes).toString();
  }
}
