import { splitSerialAddress } from '@shared/contract/serial-address';
import type { Settings } from '@shared/contract/settings';
import { messageOf } from '@shared/errors';
import { parseAddress, placeOf } from '@shared/instruments/address';

/** Why an instrument must not be opened at this address. On the vehicle's port, it would talk over the thrust. */
export function obstacleTo(
  kind: Parameters<typeof parseAddress>[1],
  address: string,
  connection: Settings['connection'],
): string | undefined {
  const place = (text: string) => placeOf(parseAddress(text, kind));
  let own;
  try {
    own = place(address);
    return connection.kind === 'vehicle' && own === place(splitSerialAddress(connection.port).path)
      ? `${address} is the vehicle's own port. Give the instrument a port of its own.`
      : undefined;
  } catch (error) {
    return own === undefined ? messageOf(error) : undefined;
  }
}
