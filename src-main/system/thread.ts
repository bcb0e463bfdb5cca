import { MessageChannel, MessagePort, parentPort, Worker } from 'node:worker_threads';
import { messageOf, UserError } from '@shared/errors';
import { connect, giving, type Rpc } from '@shared/rpc';
import { causeOf } from './files';
import { workerPath } from './paths';
import { endThread } from './thread-ending';
import type { Work } from './work';

interface ThreadOptions {
  data?: unknown;
  memoryMb?: number;
  script?: string;
}

const isWork = (value: unknown): value is Work => (value as Work | undefined)?.signal instanceof AbortSignal;

/** A `Work` crosses as a port of its own, with progress going one way and the order to give up the other. */
function lend({ signal, progress }: Work): { port: MessagePort; close: () => void } {
  const { port1, port2 } = new MessageChannel();
  const abort = () => port1.postMessage('abort');
  port1.on('message', progress);
  if (signal.aborted) abort();
  signal.addEventListener('abort', abort);
  return {
    port: giving(port2, port2),
    close: () => (signal.removeEventListener('abort', abort), port1.close()),
  };
}

function borrow(port: MessagePort): Work {
  const controller = new AbortController();
  let told = 0;
  port.once('message', () => controller.abort());
  return {
    signal: controller.signal,
    progress: (share) => Math.abs(share - told) >= 0.01 && port.postMessage((told = share)),
  };
}

/** A call fails with a `UserError`, since all that is left of an error in another thread is its words. */
function join<Remote extends object>(
  port: Worker | MessagePort,
  local: object,
  service: string,
  failure?: () => string | undefined,
): Rpc<Remote> {
  // Each service listens for itself.
  port.setMaxListeners(port.getMaxListeners() + 1);
  return connect<Remote>(
    {
      post: (message, given) => port.postMessage([service, message], given as ArrayBuffer[]),
      listen: (hear) => port.on('message', ([to, message]: unknown[]) => to === service && hear(message)),
    },
    local,
    {
      async answer(method, args) {
        try {
          return await method(...args.map((each) => (each instanceof MessagePort ? borrow(each) : each)));
        } catch (error) {
          throw new UserError(causeOf(error));
        }
      },
      async onRequest(request, send) {
        const lent = isWork(request.a.at(-1)) ? lend(request.a.at(-1) as Work) : undefined;
        try {
          if (failure?.()) throw new Error(failure());
          await send(lent && { ...request, a: request.a.with(-1, lent.port) });
        } catch (error) {
          throw new UserError(messageOf(error));
        } finally {
          lent?.close();
        }
      },
    },
  );
}

/** In a worker: offers the methods of `local` to the thread that started it, and returns those that it offers back. */
export const offer = <Remote extends object>(local: object, service = ''): Rpc<Remote> =>
  join(parentPort!, local, service);

/** A worker thread. When it ends, by a crash or otherwise, every call to it fails. */
export class Thread {
  readonly worker: Worker;
  /** Why it no longer answers. */
  failure: string | undefined;
  private readonly services: Rpc<object>[] = [];

  /** `explain` puts a crash into words for the user. */
  constructor(
    name: string,
    { data, memoryMb, script = workerPath(name) }: ThreadOptions,
    explain: (crash: string) => string,
  ) {
    this.worker = new Worker(script, {
      workerData: data,
      resourceLimits: { maxOldGenerationSizeMb: memoryMb },
    })
      .on('error', (error) => this.fail(explain(messageOf(error).slice(0, 200))))
      .on('exit', () => this.fail(explain('its thread has ended')));
  }

  connect<Remote extends object>(local: object = {}, service = ''): Rpc<Remote> {
    const rpc = join<Remote>(this.worker, local, service, () => this.failure);
    this.services.push(rpc as Rpc<object>);
    return rpc;
  }

  /** Nothing more is heard from it. */
  end(reason = 'Cancelled.'): Promise<void> {
    this.fail(reason);
    return endThread(this.worker.removeAllListeners('message'));
  }

  private fail(reason: string): void {
    const failure = (this.failure ??= reason);
    for (const rpc of this.services) void rpc.$rejectPendingCalls(({ reject }) => reject(new Error(failure)));
  }
}
