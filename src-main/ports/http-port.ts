import { Agent, get } from 'node:http';
import { UserError } from '@shared/errors';
import { authorityOf, networkCause, type Endpoint } from '../system/network';
import { CONNECT_TIMEOUT_MS, type Port, type PortListener } from './port';

const LINE_END = Uint8Array.of(10);

/** Fetches one path over and over, and gives each body as bytes with a line end after it. It follows no redirect. */
export function pollHttp(
  { host, port, path }: Endpoint & { path: string },
  everyS: number,
  listener: PortListener,
): Promise<Port> {
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  let timer = undefined as NodeJS.Timeout | undefined;
  let opened = false;
  let stopped = false;
  const close = () => {
    stopped = true;
    clearTimeout(timer);
    agent.destroy();
    return Promise.resolve();
  };
  return new Promise((resolve, reject) => {
    const fail = (cause: string) => {
      if (stopped) return;
      void close();
      if (opened) return listener.closed(cause);
      reject(
        new UserError(
          `Cannot read ${authorityOf({ host, port })}${path}: ${cause}. Check its power, address and port.`,
        ),
      );
    };
    const poll = () => {
      const request = get({ host, port, path, agent, timeout: CONNECT_TIMEOUT_MS }, (response) => {
        response.on('error', (error) => fail(networkCause(error)));
        if (response.statusCode !== 200) return fail(`it answers with status ${response.statusCode}`);
        opened = true;
        resolve({ write: () => {}, close });
        response.on('data', (bytes: Buffer) => listener.data(bytes));
        response.on('end', () => {
          listener.data(LINE_END);
          if (!stopped) timer = setTimeout(poll, 1000 * everyS);
        });
      });
      request.on('timeout', () => fail('it does not answer'));
      request.on('error', (error) => fail(networkCause(error)));
    };
    poll();
  });
}
