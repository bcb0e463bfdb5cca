import { parentPort, workerData } from 'node:worker_threads';
import { causeOf } from '../system/files';
import { lowerThreadPriority } from '../system/priority';
import { Archive, type Work } from './archive';
import type { ArchiveAnswer, ArchiveCall } from './archive-thread';

lowerThreadPriority();
const archive = new Archive(workerData as string);
const running = new Map<number, AbortController>();
const post = (answer: ArchiveAnswer) => parentPort!.postMessage(answer);

async function serve({ id, method, argument }: ArchiveCall): Promise<void> {
  if (!method) return running.get(id)?.abort();
  const controller = new AbortController();
  running.set(id, controller);
  try {
    const call = archive[method].bind(archive) as (argument: unknown, work: Work) => unknown;
    post({
      id,
      result: await call(argument, {
        signal: controller.signal,
        progress: (progress) => post({ id, progress }),
      }),
    });
  } catch (error) {
    post({ id, error: causeOf(error) });
  } finally {
    running.delete(id);
  }
}

parentPort!.on('message', (call: ArchiveCall) => void serve(call));
