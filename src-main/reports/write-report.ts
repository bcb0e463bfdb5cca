import { Worker } from 'node:worker_threads';
import { UserError } from '@shared/errors';
import { workerPath } from '../system/paths';
import { endThread } from '../system/threads';
import type { Work } from '../system/work';
import type { ReportOrder } from './document';

export type FromReportWorker = { progress: number } | { notes: string[] } | { problem: string };

/** In a thread of its own, which alone loads the fonts and libraries. Returns what the user should know of the result. */
export async function writeReport(order: ReportOrder, { signal, progress }: Work): Promise<string[]> {
  signal.throwIfAborted();
  const worker = new Worker(workerPath('report'), {
    workerData: order,
    resourceLimits: { maxOldGenerationSizeMb: 2048 },
  });
  try {
    return await new Promise((resolve, reject) => {
      const fail = (problem: string) => reject(new UserError(problem));
      signal.addEventListener('abort', () => fail('Cancelled.'));
      worker.on('error', ({ message }) => fail(`The report cannot be written: ${message.slice(0, 200)}.`));
      worker.on('message', (message: FromReportWorker) =>
        'progress' in message
          ? progress(message.progress)
          : 'notes' in message
            ? resolve(message.notes)
            : fail(message.problem),
      );
    });
  } finally {
    await endThread(worker);
  }
}
