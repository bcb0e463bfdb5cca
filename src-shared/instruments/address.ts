import { UserError } from '../errors';
import type { InstrumentKind, Transport } from './kind';

export type Address =
  | { transport: 'serial'; path: string; baud: number }
  | { transport: Exclude<Transport, 'serial'>; host: string; port: number; path: string };

const BAUD = { least: 300, most: 3_000_000 };
const FORMS =
  'Write a serial device with an optional @BAUD, tcp://HOST:PORT, udp://HOST:PORT or http://HOST:PORT.';
/** Without a scheme: a name with dots or a port, which no serial device has. */
const BARE_HOST = /^(?:localhost|[\w-]+(?:\.[\w-]+)+|\[[\da-f:.]+\]|[\w.-]+(?=:\d))(?::\d+)?$/i;
const NETWORK = /^(tcp|udp|http):\/\/(?:([\w.-]+)|\[([\da-f:.]+)\])(?::(\d{1,5}))?(\/[!-~]*)?$/i;

/** Throws a `UserError` that says how to write it. */
export function parseAddress(
  typed: string,
  kind: Pick<InstrumentKind, 'baud' | 'network' | 'routed'>,
): Address {
  const address = anyAddress(typed, kind);
  if (kind.routed && address.transport !== 'http')
    throw new UserError('It is reached only over HTTP. Write http://HOST, or http://HOST:PORT.');
  return address;
}

function anyAddress(typed: string, { baud, network }: Pick<InstrumentKind, 'baud' | 'network'>): Address {
  const text = typed.trim();
  if (text === '') throw new UserError(`It has no address yet. ${FORMS}`);
  if (/:\/\/.*@/.test(text)) throw new UserError("An instrument's address takes no user or password.");
  const refusal = new UserError(`"${text.slice(0, 80)}" is not an address. ${FORMS}`);
  if (!text.includes('://') && !BARE_HOST.test(text)) {
    const [, path, digits] = /^([^@]+?)\s*(?:@\s*(\d+))?$/.exec(text) ?? [];
    if (!path) throw refusal;
    if (digits !== undefined && (Number(digits) < BAUD.least || Number(digits) > BAUD.most))
      throw new UserError(`${digits} is not a baud rate. Give one from ${BAUD.least} to ${BAUD.most}.`);
    return { transport: 'serial', path, baud: Number(digits ?? baud) };
  }
  const [, scheme, name, ipv6, digits, path = '/'] =
    NETWORK.exec(text.includes('://') ? text : `${network?.transport ?? 'tcp'}://${text}`) ?? [];
  const transport = scheme?.toLowerCase() as Exclude<Transport, 'serial'> | undefined;
  const port = Number(digits ?? (transport === 'http' ? 80 : network?.port));
  if (!transport || !(port >= 1 && port <= 65535) || (path !== '/' && transport !== 'http')) throw refusal;
  return { transport, host: (name ?? ipv6)!, port, path };
}

/** Equal for two spellings of one port. */
export const placeOf = (address: Address): string =>
  address.transport === 'serial'
    ? address.path.replace(/^(?:\\\\\.\\)?(com\d+)$/i, (_, name: string) => name.toUpperCase())
    : `${address.transport}://${address.host.toLowerCase().replace(/^localhost$/, '127.0.0.1')}:${address.port}${address.path}`;
