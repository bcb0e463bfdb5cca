import { Worker } from 'node:worker_threads';
import { UserError } from '@shared/errors';
import { workerPath } from '../system/paths';
import type { Archive, Work } from './archive';

/** Without a method, it cancels the call with that id. */
export interface ArchiveCall {
  id: number;
  method?: keyof Archive;
  argument?: unknown;
}

export type ArchiveAnswer = { id: number } & ({ progress: number } | { result: unknown } | { error: string });

/** The archive, called across a thread so that no dive, however long or damaged, holds up the serial port. */
export class ArchiveThread {
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, (answer: ArchiveAnswer) => void>();
  private nextId = 0;

  constructor(private readonly folder: string) {}

  call<M extends keyof Archive>(
    method: M,
    argument: Parameters<Archive[M]>[0],
    work?: Work,
  ): Promise<Awaited<ReturnType<Archive[M]>>> {
    const [worker, id] = [(this.worker ??= this.start()), ++this.nextId];
    work?.signal.addEventListener('abort', () => worker.postMessage({ id } satisfies ArchiveCall));
    worker.postMessage({ id, method, argument } satisfies ArchiveCall);
    return new Promise((resolve, reject) => {
      this.waiting.set(id, (answer) => {
        if ('progress' in answer) return work?.progress(answer.progress);
        this.waiting.delete(id);
        if ('error' in answer) reject(new UserError(answer.error));
        else resolve(answer.result as Awaited<ReturnType<Archive[M]>>);
      });
    });
  }

  async close(): Promise<void> {
    await this.worker?.terminate();
  }

  private start(): Worker {
    let error = 'The dive archive has closed.';
    return new Worker(workerPath('archive'), {
      workerData: this.folder,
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
