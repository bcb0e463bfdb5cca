import { connect } from 'node:net';
import { UserError } from '@shared/errors';
import { authorityOf, networkCause, type Endpoint } from '../system/network';
import { CLOSE_TIMEOUT_MS, CONNECT_TIMEOUT_MS, MAX_BACKLOG, type Port, type PortListener } from './port';

export function openTcp(endpoint: Endpoint, listener: PortListener): Promise<Port> {
  return new Promise((resolve, reject) => {
    const socket = connect({ ...endpoint, noDelay: true, timeout: CONNECT_TIMEOUT_MS });
    const refuse = (cause: string) => {
      socket.destroy();
      reject(
        new UserError(`Cannot reach ${authorityOf(endpoint)}: ${cause}. Check its power, address and port.`),
      );
    };
    socket.on('error', (error) => refuse(networkCause(error)));
    socket.on('timeout', () => refuse('it does not answer'));
    socket.on('connect', () => {
      socket.setTimeout(0);
      socket.on('data', (bytes) => listener.data(bytes));
      socket.on('close', () => listener.closed('the other end closed the connection'));
      resolve({
        write: (bytes) =>
          void (socket.writable && socket.writableLength < MAX_BACKLOG && socket.write(bytes)),
        close: () =>
          new Promise((closed) => {
            if (socket.destroyed) return closed();
            socket.once('close', () => closed()).end();
            // Resetting discards thrust that the system is still trying to deliver over a dead network.
            setTimeout(() => socket.destroyed || socket.resetAndDestroy(), CLOSE_TIMEOUT_MS).unref();
          }),
      });
    });
  });
}
