import type { AddressInfo, Server } from 'node:net';
import { codeOf, messageOf, UserError } from '@shared/errors';

export const LOOPBACK = '127.0.0.1';

const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'nothing is listening there',
  ECONNRESET: 'the other end closed the connection',
  ENOTFOUND: 'that name is not known on this network',
  EAI_AGAIN: 'that name is not known on this network',
  EHOSTUNREACH: 'there is no route to it',
  ENETUNREACH: 'there is no route to it',
  ETIMEDOUT: 'it does not answer',
  EADDRINUSE: 'another program is using that port',
  EADDRNOTAVAIL: 'this computer has no such address',
};

export const networkCause = (error: unknown): string => CAUSES[codeOf(error) ?? ''] ?? messageOf(error);

export interface Endpoint {
  host: string;
  port: number;
}

/** `HOST`, `HOST:PORT` or `[IPV6]:PORT`. */
export function parseEndpoint(text: string, defaultPort?: number): Endpoint {
  const [, name, ipv6, digits] =
    /^(?:([\w.-]+)|\[([\da-f:.]+)\])(?::(\d{1,5}))?\/?$/i.exec(text.trim()) ?? [];
  const host = name ?? ipv6;
  const port = digits === undefined ? defaultPort : Number(digits);
  if (!host || port === undefined || port > 65535)
    throw new UserError(`"${text}" is not an address. Write it as HOST${defaultPort ? '[:PORT]' : ':PORT'}.`);
  return { host, port };
}

export const authorityOf = ({ host, port }: Endpoint): string =>
  `${host.includes(':') ? `[${host}]` : host}:${port}`;

/** Returns the port, which the system picks when it is 0. */
export function listen(
  server: Server,
  { host, port }: Endpoint = { host: LOOPBACK, port: 0 },
): Promise<number> {
  return new Promise((resolve, reject) => {
    server.once('error', (error) =>
      reject(new UserError(`Cannot listen on ${host}:${port}: ${networkCause(error)}.`)),
    );
    server.listen(port, host, () => resolve((server.address() as AddressInfo).port));
  });
}

/** Hides `user:password@` wherever it stands in a text. */
export const withoutCredentials = (text: string): string => text.replace(/(\w:\/\/)\S*@/g, '$1***@');
