import { Agent, request } from 'node:http';
import { UserError } from '@shared/errors';
import { authorityOf, networkCause, type Endpoint } from '../system/network';
import { CONNECT_TIMEOUT_MS, type Port, type PortListener } from './port';

const MAX_BODY = 64 * 1024;

/**
 * An HTTP API as a port of lines. Each line written is `METHOD /route BODY`, and is answered with `/route STATUS BODY`.
 * One request runs at a time, and a newer one for a route takes the place of one that still waits. It follows no
 * redirect. `first` must be answered before the port counts as open.
 */
export async function requestHttp(endpoint: Endpoint, first: string, listener: PortListener): Promise<Port> {
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  const waiting = new Map<string, string>();
  let busy = false;
  let stopped = false;
  const close = () => {
    stopped = true;
    agent.destroy();
    return Promise.resolve();
  };
  const exchange = (line: string) =>
    new Promise<string>((resolve, reject) => {
      const [method, path, ...words] = line.split(' ');
      const headers = words.length > 0 ? { 'Content-Type': 'application/json' } : {};
      const call = request(
        { ...endpoint, method, path, headers, agent, signal: AbortSignal.timeout(CONNECT_TIMEOUT_MS) },
        (response) => {
          let body = '';
          response.setEncoding('utf8').on('error', reject);
          response.on(
            'data',
            (text: string) =>
              (body += text).length > MAX_BODY && call.destroy(new Error('its answer is too long')),
          );
          response.on('end', () => resolve(`${path} ${response.statusCode} ${body.replace(/\s+/g, ' ')}\n`));
        },
      );
      call
        .on('error', (error) => reject(error.name === 'AbortError' ? new Error('it does not answer') : error))
        .end(words.join(' '));
    });
  const work = async () => {
    for (const [route, line] of waiting) {
      waiting.delete(route);
      const answer = await exchange(line);
      if (stopped) return;
      listener.data(Buffer.from(answer));
    }
    busy = false;
  };
  await exchange(first).catch(async (error: unknown) => {
    await close();
    throw new UserError(
      `Cannot reach ${authorityOf(endpoint)}: ${networkCause(error)}. Check its power, address and port.`,
    );
  });
  return {
    write(bytes) {
      for (const line of Buffer.from(bytes).toString().trim().split('\n'))
        waiting.set(line.split(' ')[1]!, line);
      if (!busy) work().catch((error: unknown) => stopped || listener.closed(networkCause(error)));
      busy = true;
    },
    close,
  };
}
