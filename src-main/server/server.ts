import { randomBytes, timingSafeEqual } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { pipeline } from 'node:stream';
import { WebSocketServer, type WebSocket } from 'ws';
import { pack, unpack, type StationEvent } from '@shared/contract/channel';
import { MAX_UPLOAD_BYTES } from '@shared/contract/commands';
import { FILES_PREFIX, serveFile } from '../system/served-files';
import type { Station } from '../station/station';
import { authorityOf, listen, LOOPBACK, type Endpoint } from '../system/network';

const MAX_CLIENTS = 8;
const MAX_MESSAGES_A_SECOND = 2000;
/** A watcher has nothing long to say, and parsing a long message would hold up the serial port. */
const MAX_WATCHER_MESSAGE = 4096;
const MAX_BACKLOG_BYTES = 32 * 1024 * 1024;
const PING_MS = 5000;
const POLICY_VIOLATION = 1008;

export interface BrowserHost {
  /** With its token. */
  url: string;
  close: () => void;
}

/** Serves the console over HTTP and a WebSocket. */
export async function serve(station: Station, endpoint: Endpoint): Promise<BrowserHost> {
  const token = Buffer.from(randomBytes(24).toString('base64url'));
  const server = createServer((request, response) => void respond(request, response));
  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: MAX_UPLOAD_BYTES + 4096,
    perMessageDeflate: false,
  });

  const addressOf = ({ url = '', headers }: IncomingMessage) =>
    URL.canParse(url, `http://${headers.host}`) ? new URL(url, `http://${headers.host}`) : undefined;
  const hasToken = (url: URL) => {
    const given = Buffer.from(url.searchParams.get('token') ?? '');
    return given.length === token.length && timingSafeEqual(given, token);
  };
  /** A page elsewhere can point a name of its own at this address, but then `Host` and `Origin` give it away. */
  const isOurs = (url: URL, { headers: { origin, host } }: IncomingMessage) => {
    const name = url.hostname.replace(/^\[|\]$/g, '');
    const known =
      isIP(name) !== 0 || ['localhost', endpoint.host.toLowerCase(), hostname().toLowerCase()].includes(name);
    return (
      known &&
      url.host === host?.toLowerCase().replace(/:80$/, '') &&
      (origin === undefined || origin === url.origin)
    );
  };

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const url = addressOf(request);
    // The window's script and fonts are no secret, and cannot carry a token.
    const isPublic =
      url && !url.pathname.startsWith(FILES_PREFIX) && /\.(js|css|woff2|svg)$/.test(url.pathname);
    if (!url || !isOurs(url, request) || !(isPublic || hasToken(url))) {
      return void response
        .writeHead(403, { 'Content-Type': 'text/plain' })
        .end('Open the full address that "leadline serve" printed, token included.\n');
    }
    if (request.method !== 'GET') return void response.writeHead(405).end();
    const { status, headers, body } = await serveFile(
      station.published.state.dataDir,
      url.pathname,
      request.headers.range,
    );
    response.writeHead(status, headers);
    if (body) pipeline(body, response, () => {});
    else response.end();
  }

  server.on('upgrade', (request, socket, head) => {
    const url = addressOf(request);
    socket.on('error', () => {});
    if (url && isOurs(url, request) && hasToken(url) && sockets.clients.size < MAX_CLIENTS) {
      sockets.handleUpgrade(request, socket, head, (client) =>
        attach(station, client, url.searchParams.get('second') ?? undefined),
      );
    } else socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
  });

  const port = await listen(server, endpoint);
  const host = ['0.0.0.0', '::'].includes(endpoint.host) ? LOOPBACK : endpoint.host;
  return {
    url: `http://${authorityOf({ host, port })}/?token=${token.toString()}`,
    close() {
      for (const client of sockets.clients) client.terminate();
      server.close().closeAllConnections();
    },
  };
}

function attach(station: Station, socket: WebSocket, secondKey: string | undefined): void {
  const send = (event: StationEvent) =>
    socket.bufferedAmount > MAX_BACKLOG_BYTES ? socket.terminate() : socket.send(pack(event));
  const connection = station.connect({ send }, secondKey);
  let alive = true;
  let messages = 0;
  const timers = [
    setInterval(() => (messages = 0), 1000),
    setInterval(() => {
      if (!alive) return socket.terminate();
      alive = false;
      socket.ping();
    }, PING_MS),
  ];
  const leave = () => {
    timers.forEach(clearInterval);
    socket.removeAllListeners('message');
    connection.close();
  };
  const refuse = (reason: string) => {
    leave();
    socket.close(POLICY_VIOLATION, reason);
  };
  socket
    .on('pong', () => (alive = true))
    .on('error', leave)
    .on('close', leave);
  socket.on('message', (data: Buffer, isBinary) => {
    if (++messages > MAX_MESSAGES_A_SECOND) return refuse('Too many messages');
    if (!connection.inControl && data.length > MAX_WATCHER_MESSAGE)
      return refuse('Too long a message from a watcher');
    let message;
    try {
      message = unpack(isBinary ? data : data.toString());
    } catch {
      return refuse('Not a Leadline message');
    }
    connection.receive(message);
  });
}
