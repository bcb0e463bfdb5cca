import { rm, stat } from 'node:fs/promises';
import { chartFormatOf, LAYER_FILES, type LayerContent } from '@shared/contract/charts';
import { messageOf, UserError } from '@shared/errors';
import { causeOf } from '../system/files';
import { Thread } from '../system/thread';
import type { Work } from '../system/work';
import type { ChartConverter } from './chart-worker';

/** An import that has got no further in this long never will. */
const PATIENCE_MS = 120_000;

export const removeLayerFiles = (stem: string): Promise<unknown> =>
  Promise.all(
    Object.values(LAYER_FILES).map((ending) => rm(`${stem}.${ending}`, { force: true, maxRetries: 5 })),
  );

/** Makes a layer's files at `stem` from the file at `path`, which the user knows as `name`. A failure leaves none. */
export async function importChart(
  { name, path, stem }: Record<'name' | 'path' | 'stem', string>,
  { signal = new AbortController().signal, progress }: Partial<Work> = {},
): Promise<LayerContent> {
  const { size } = await stat(path).catch((error: unknown) =>
    Promise.reject(new UserError(`Cannot read ${name}: ${causeOf(error)}.`)),
  );
  const order = { path, stem, format: chartFormatOf(name, size) };
  const thread = new Thread(
    'chart',
    { memoryMb: 1024 },
    (crash) => `it is too large or is damaged (${crash})`,
  );
  const watchdog = setTimeout(() => void thread.end('reading it takes too long'), PATIENCE_MS);
  signal.addEventListener('abort', () => void thread.end('it was cancelled'));
  const work = { signal, progress: (share: number) => (watchdog.refresh(), progress?.(share)) };
  try {
    return await thread
      .connect<ChartConverter>()
      .convert(order, work)
      .finally(() => (clearTimeout(watchdog), thread.end()));
  } catch (error) {
    await removeLayerFiles(stem);
    throw new UserError(`Cannot import ${name}: ${messageOf(error).replace(/\.$/, '')}.`);
  }
}
