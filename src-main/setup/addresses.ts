import { isIP } from 'node:net';
import type { Settings } from '@shared/contract/settings';
import { UserError } from '@shared/errors';
import { parseAddress, type Address } from '@shared/instruments/address';
import { KINDS } from '@shared/instruments/kinds';
import { parseStreamAddress } from '@shared/video/stream-address';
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

/** Each address that is in use, with the way to read it. */
function addressesOf({ instruments, video, secondVideo, camera, nmeaOut }: Settings) {
  return new Map<string, () => Parameters<typeof refuseImpossible>[0]>([
    ...[...instruments, { ...nmeaOut, kind: undefined }]
      .filter(({ address }) => address !== '')
      .map(
        ({ kind, address }) =>
          [`${kind} ${address}`, () => parseAddress(address, kind ? KINDS[kind] : { baud: 4800 })] as const,
      ),
    ...[video, secondVideo]
      .filter(({ source, url }) => source === 'rtsp' && url !== '')
      .map(({ url }) => [`stream ${url}`, () => parseStreamAddress(url)] as const),
    [`camera ${camera.address}`, () => parseEndpoint(camera.address, 1)],
  ]);
}

/** An address is checked when it is new. One that an earlier release stored shows its problem in Setup. */
export function refuseImpossibleAddresses(now: Settings, before: Settings): void {
  const stored = addressesOf(before);
  for (const [key, read] of addressesOf(now)) if (!stored.has(key)) refuseImpossible(read());
}
