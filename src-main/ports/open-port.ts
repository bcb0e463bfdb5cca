import { parseEndpoint } from '../system/network';
import type { Port, PortListener } from './port';
import type { RosOptions } from './ros-port';
import { loadSerialPort, openSerial } from './serial-port';
import { openTcp } from './tcp-port';

export const isRosbridge = (address: string): boolean => /^wss?:\/\//i.test(address);

/** A serial device, or `tcp://HOST:PORT` for a serial server. */
export async function openBusPort(address: string, listener: PortListener): Promise<Port> {
  const server = /^tcp:\/\/(.*)/i.exec(address)?.[1];
  return server === undefined ? openSerial(address, listener) : openTcp(parseEndpoint(server), listener);
}

/** Where a vehicle is flown. Only rosbridge needs more than the address. */
export type VehiclePort = Pick<RosOptions, 'vehicle' | 'frames'> & { address: string };

export async function openVehiclePort(
  { address, ...ros }: VehiclePort,
  listener: PortListener,
): Promise<Port> {
  if (!isRosbridge(address)) return openBusPort(address, listener);
  return (await import('./ros-port')).openRos({ ...ros, url: address, drives: true }, listener);
}

/** For one who will have no time to load it later. */
export async function loadPortDriver(address: string): Promise<void> {
  if (isRosbridge(address)) await import('./ros-port');
  else if (!address.includes('://')) await loadSerialPort();
}
