import { isIP } from 'node:net';
import type { Settings } from '@shared/contract/settings';
import { UserError } from '@shared/errors';
import { parseAddress, type Address } from '@shared/instruments/address';
import { KINDS } from '@shared/instruments/kinds';
import { parseStreamAddress } from '@shared/video/stream-address';
import { isRosbridge } from '../ports/open-port';
import { parseEndpoint } from '../system/network';

/** A name's last part is never a number, so 192.168.1.300 is no name either. */
const HOST_NAME = /^(?:\w[\w-]{0,62}\.)*(?!\d+\.?$)\w[\w-]{0,62}\.?$/;
/** CNCA0 and its like are com0com's. */
const SERIAL_DEVICE = /^(?:com[1-9]\d{0,2}|cnc[ab]\d+|\\\\\.\\.+|\.{0,2}\/.+)$/i;

function refuseImpossible(place: Address | { host: string; port: number }): void {
  if (!('host' in place)) {
    if (SERIAL_DEVICE.test(place.path)) return;
    throw new UserError(
      `"${place.path}" is not an address. A serial port is written as COM5 or /dev/ttyUSB0.`,
    );
  }
  if (place.port === 0 || !(isIP(place.host) || HOST_NAME.test(place.host)))
    throw new UserError(`"${place.host}:${place.port}" is not an address. Check each of its numbers.`);
}

/** The refusal does not repeat the address, which may hold a password. */
function parseServer(address: string, mayBeTcp = false) {
  if (mayBeTcp && /^tcp:\/\//i.test(address)) return parseEndpoint(address.slice('tcp://'.length));
  if (isRosbridge(address) && URL.canParse(address)) return parseEndpoint(new URL(address).host, 80);
  throw new UserError(
    `That is not an address. Write it as ${mayBeTcp ? 'tcp://HOST:PORT or ' : ''}ws://HOST:PORT.`,
  );
}

/** An address is checked when it is new. One that an earlier release stored shows its problem in Setup. */
export function refuseImpossibleAddresses(now: Settings, before: Settings): void {
  const isNew = (address: string, stored: string) => address !== '' && address !== stored;
  for (const { kind, address } of now.instruments)
    if (address !== '' && !before.instruments.some((old) => old.kind === kind && old.address === address))
      refuseImpossible(parseAddress(address, KINDS[kind]));
  const streams = ({ video, secondVideo }: Settings) =>
    [video, secondVideo].filter(({ source, url }) => source === 'rtsp' && url !== '').map(({ url }) => url);
  for (const url of streams(now))
    if (!streams(before).includes(url)) refuseImpossible(parseStreamAddress(url));
  const { nmeaOut, camera, connection, odometry } = now;
  if (isNew(nmeaOut.address, before.nmeaOut.address))
    refuseImpossible(parseAddress(nmeaOut.address, { baud: 4800 }));
  if (camera.address !== before.camera.address) refuseImpossible(parseEndpoint(camera.address, 1));
  if (isNew(connection.port, before.connection.port) && connection.port.includes('://'))
    refuseImpossible(parseServer(connection.port, true));
  if (isNew(odometry.url, before.odometry.url)) refuseImpossible(parseServer(odometry.url));
}
