import { Worker } from 'node:worker_threads';
import { UserError } from '@shared/errors';
import type { Records } from '../jobs/records';
import { workerPath } from '../system/paths';
import { endThread } from '../system/threads';
import type { Work } from '../system/work';

/** Without a method, it cancels the call with that id. */
export interface ArchiveCall {
  id: number;
  service?: keyof Records;
  method?: string;
  argument?: unknown;
}

export type ArchiveAnswer = { id: number } & ({ progress: number } | { result: unknown } | { error: string });

/** Calls a method of a service, with one argument. */
type Caller<Service> = <Method extends keyof Service & string>(
  method: Method,
  argument: Service[Method] extends (...given: infer Given) => unknown ? Given[0] : never,
  work?: Work,
) => Promise<Service[Method] extends (...given: never[]) => infer Result ? Awaited<Result> : never>;

/** The archive and the jobs, called across a thread so that no dive, however long or damaged, holds up the serial port. */
export class ArchiveThread {
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, (answer: ArchiveAnswer) => void>();
  private nextId = 0;

  readonly call = this.callerOf('archive');
  readonly jobs = this.callerOf('jobs');
  readonly findings = this.callerOf('findings');
  readonly deliveries = this.callerOf('deliveries');

  constructor(private readonly dataDir: string) {}

  private callerOf<Name extends keyof Records>(service: Name): Caller<Records[Name]> {
    return (method, argument, work) => {
      const [worker, id] = [(this.worker ??= this.start()), ++this.nextId];
      work?.signal.addEventListener('abort', () => worker.postMessage({ id } satisfies ArchiveCall));
      worker.postMessage({ id, service, method, argument } satisfies ArchiveCall);
      if (work?.signal.aborted) worker.postMessage({ id } satisfies ArchiveCall);
      return new Promise((resolve, reject) => {
        this.waiting.set(id, (answer) => {
          if ('progress' in answer) return work?.progress(answer.progress);
          this.waiting.delete(id);
          if ('error' in answer) reject(new UserError(answer.error));
          else resolve(answer.result as never);
        });
      });
    };
  }

  async close(): Promise<void> {
    if (this.worker) await endThread(this.worker);
  }

  private start(): Worker {
    let error = 'The dive archive has closed.';
    return new Worker(workerPath('archive'), {
      workerData: this.dataDir,
      resourceLimits: { maxOldGenerationSizeMb: 1024 },
    })
      .on('message', (answer: ArchiveAnswer) => this.waiting.get(answer.id)?.(answer))
      .on('error', ({ message }) => (error = `That dive could not be read (${message}).`))
      .on('exit', () => {
        this.worker = undefined;
        for (const [id, answer] of this.waiting) answer({ id, error });
      });
  }
}
