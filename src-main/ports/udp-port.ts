import { createSocket, type RemoteInfo } from 'node:dgram';
import { once } from 'node:events';
import { isIPv6 } from 'node:net';
import { codeOf, UserError } from '@shared/errors';
import { authorityOf, networkCause, type Endpoint } from '../system/network';
import type { Port, PortListener } from './port';

/** Sends to the address, and hears only what comes back from it. */
export const callUdp = (endpoint: Endpoint, listener: PortListener): Promise<Port> =>
  open(endpoint, listener, false);

/** Listens at the address, and answers whoever spoke last. An address that this computer cannot take is called. */
export async function listenUdp(endpoint: Endpoint, listener: PortListener): Promise<Port> {
  return open(endpoint, listener, true).catch((error: Error) =>
    ['EADDRNOTAVAIL', 'EADDRINUSE'].includes(codeOf(error.cause) ?? '')
      ? callUdp(endpoint, listener)
      : Promise.reject(error),
  );
}

/** Sends each line as a datagram, to a broadcast address too, whether or not anything listens. */
export async function sendUdp({ host, port }: Endpoint, listener: PortListener): Promise<Port> {
  const socket = createSocket(isIPv6(host) ? 'udp6' : 'udp4');
  // The system's own word that nothing listens is no fault here.
  socket.on('error', (error) => codeOf(error) === 'ECONNREFUSED' || listener.closed(networkCause(error)));
  socket.once('listening', () => socket.setBroadcast(true)).connect(port, host);
  await once(socket, 'connect').catch((cause: unknown) => {
    socket.close();
    throw new UserError(`Cannot reach ${authorityOf({ host, port })}: ${networkCause(cause)}.`);
  });
  return {
    write: (bytes) =>
      Buffer.from(bytes)
        .toString()
        .split(/(?<=\n)/)
        .forEach((line) => socket.send(line)),
    close: () => new Promise((closed) => socket.close(closed)),
  };
}

async function open(endpoint: Endpoint, listener: PortListener, listens: boolean): Promise<Port> {
  const socket = createSocket(isIPv6(endpoint.host) ? 'udp6' : 'udp4');
  const ready = once(socket, listens ? 'listening' : 'connect');
  if (listens) socket.bind(endpoint.port, endpoint.host);
  else socket.connect(endpoint.port, endpoint.host);
  await ready.catch((cause: unknown) => {
    socket.close();
    const text = `Cannot ${listens ? 'listen on' : 'reach'} ${authorityOf(endpoint)}: ${networkCause(cause)}.`;
    throw Object.assign(new UserError(text), { cause });
  });
  let speaker: RemoteInfo | undefined;
  socket.on('message', (bytes, from) => {
    speaker = from;
    listener.data(bytes);
  });
  socket.on('error', (error) => listener.closed(networkCause(error)));
  return {
    write(bytes) {
      if (!listens) socket.send(bytes);
      else if (speaker) socket.send(bytes, speaker.port, speaker.address);
    },
    close: () => new Promise((closed) => socket.close(closed)),
  };
}
