import { rm, stat } from 'node:fs/promises';
import { Worker } from 'node:worker_threads';
import { chartFormatOf, LAYER_FILES, type LayerContent } from '@shared/contract/charts';
import { UserError } from '@shared/errors';
import { causeOf } from '../system/files';
import { workerPath } from '../system/paths';
import { endThread } from '../system/threads';

export type FromChartWorker = { progress: number } | { content: LayerContent } | { problem: string };

/** An import that has got no further in this long never will. */
const PATIENCE_MS = 120_000;

export const removeLayerFiles = (stem: string): Promise<unknown> =>
  Promise.all(
    Object.values(LAYER_FILES).map((ending) => rm(`${stem}.${ending}`, { force: true, maxRetries: 5 })),
  );

/** Makes a layer's files at `stem` from the file at `path`, which the user knows as `name`. A failure leaves none. */
export async function importChart(
  { name, path, stem }: Record<'name' | 'path' | 'stem', string>,
  { signal, progress }: { signal?: AbortSignal; progress?: (share: number) => void } = {},
): Promise<LayerContent> {
  const { size } = await stat(path).catch((error: unknown) =>
    Promise.reject(new UserError(`Cannot read ${name}: ${causeOf(error)}.`)),
  );
  const worker = new Worker(workerPath('chart'), {
    workerData: { path, stem, format: chartFormatOf(name, size) },
    resourceLimits: { maxOldGenerationSizeMb: 1024 },
  });
  let watchdog: NodeJS.Timeout | undefined;
  const result = await new Promise<Exclude<FromChartWorker, { progress: number }>>((resolve) => {
    watchdog = setTimeout(resolve, PATIENCE_MS, { problem: 'reading it takes too long' });
    signal?.addEventListener('abort', () => resolve({ problem: 'it was cancelled' }));
    worker.on('error', (error) =>
      resolve({ problem: `it is too large or is damaged (${error.message.slice(0, 120)})` }),
    );
    worker.on('message', (message: FromChartWorker) => {
      if (!('progress' in message)) return resolve(message);
      watchdog?.refresh();
      progress?.(message.progress);
    });
  });
  clearTimeout(watchdog);
  await endThread(worker);
  if ('content' in result) return result.content;
  await removeLayerFiles(stem);
  throw new UserError(`Cannot import ${name}: ${result.problem.replace(/\.$/, '')}.`);
}
