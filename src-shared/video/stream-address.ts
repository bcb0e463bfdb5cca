import { UserError } from '../errors';

export interface Login {
  user?: string;
  password?: string;
}

export interface StreamAddress {
  scheme: 'rtsp' | 'rtsps' | 'udp' | 'http' | 'https';
  host: string;
  port: number;
  /** With the login, escaped as a program needs it. */
  href: string;
  /** Its scheme, host and port. A mark stands for the rest, any of which may be a password. */
  shown: string;
}

const DEFAULT_PORTS = { rtsp: 554, rtsps: 322, udp: 5600, http: 80, https: 443 };
const FORMS = 'It should look like rtsp://HOST:PORT/PATH, udp://0.0.0.0:5600 or http://HOST/PATH.';
const HOST_AND_REST = /^(?:([\w.-]*)|\[([\da-f:.]+)\])(?::(\d{1,5}))?([/?][^\p{Cc}]*)?$/iu;
/** A host with a dot or a port, and then a path. An @ after that is the path's own. */
const PLAINLY_A_HOST = /^(?:localhost|[\w-]+(?:\.[\w-]+)+|\[[\da-f:.]+\])(?::\d+)?[/?]/i;

/** People type a password as it is, with any #, / or @ in it, so the login runs to the last @. */
function split(text: string): { scheme: string; login?: string; rest: string } | undefined {
  const [, scheme, after] = /^\s*([a-z]+):\/\/(.*?)\s*$/is.exec(text) ?? [];
  if (scheme === undefined || after === undefined) return undefined;
  const first = after.indexOf('@');
  const at = PLAINLY_A_HOST.test(after)
    ? -1
    : PLAINLY_A_HOST.test(after.slice(first + 1)) && !/@[\w.-]+(:\d+)?\//.test(after.slice(first + 1))
      ? first
      : after.lastIndexOf('@');
  return { scheme, login: at > 0 ? after.slice(0, at) : undefined, rest: after.slice(at + 1) };
}

const hiddenPath = (path: string) => (path.length > 1 ? '/***' : path);

/** Cameras take a password before the host, in the path or in the query. What cannot be understood is all hidden. */
export function hideSecrets(text: string): string {
  const parts = split(text);
  const [found, , , , path = ''] = HOST_AND_REST.exec(parts?.rest ?? '') ?? [];
  if (!parts || found === undefined) return text && '***';
  const place = found.slice(0, found.length - path.length);
  return `${parts.scheme}://${parts.login === undefined ? '' : '***@'}${place}${hiddenPath(path)}`;
}

/** It has one of the marks of `hideSecrets`. */
export const isHidden = (text: string): boolean => /^\*{3}$|:\/\/\*{3}@|\/\*{3}$/.test(text);

/** In an address, `%23` is a #. A % that begins no escape is itself. */
function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** A login that is given apart takes the place of one in the address. */
export function parseStreamAddress(text: string, { user, password }: Login = {}): StreamAddress {
  if (isHidden(text))
    throw new UserError(`Part of the camera's address is hidden. Type the whole of it again, in Setup.`);
  const parts = split(text);
  const scheme = parts?.scheme.toLowerCase() as StreamAddress['scheme'];
  const [found, name, ipv6, digits, path = ''] = HOST_AND_REST.exec(parts?.rest ?? '') ?? [];
  const host = ipv6 ?? (name || (scheme === 'udp' ? '0.0.0.0' : ''));
  const port = Number(digits ?? DEFAULT_PORTS[scheme]);
  if (!parts || !found || !Object.hasOwn(DEFAULT_PORTS, scheme) || !host || !(port >= 1 && port <= 65535))
    throw new UserError(`That is not a stream address. ${FORMS}`);
  const [, ownUser = '', ownPassword = ''] = /^([^:]*):?(.*)$/s.exec(parts.login ?? '') ?? [];
  const login = [user || unescaped(ownUser), password || unescaped(ownPassword)];
  const place = `${ipv6 ? `[${ipv6}]` : host}${digits ? `:${port}` : ''}`;
  const withLogin = (shown: string) => `${scheme}://${login.some(Boolean) ? `${shown}@` : ''}${place}`;
  return {
    scheme,
    host,
    port,
    href: withLogin(login.map(encodeURIComponent).join(':')) + path.replaceAll(' ', '%20'),
    shown: withLogin('***') + hiddenPath(path),
  };
}

export type VideoSource =
  ({ kind: 'stream'; url: string; quickPath: boolean } & Login) | { kind: 'capture'; device: string };
