import { parseEndpoint } from '../system/network';
import type { Port, PortListener } from './port';
import { openSerial } from './serial-port';
import { openTcp } from './tcp-port';

export const isRosbridge = (address: string): boolean => /^wss?:\/\//i.test(address);

/** A serial device, or `tcp://HOST:PORT` for a serial server. */
export async function openBusPort(address: string, listener: PortListener): Promise<Port> {
  const server = /^tcp:\/\/(.*)/i.exec(address)?.[1];
  return server === undefined ? openSerial(address, listener) : openTcp(parseEndpoint(server), listener);
}
