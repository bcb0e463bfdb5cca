import { parentPort, workerData } from 'node:worker_threads';
import { openRecords } from '../jobs/records';
import { causeOf } from '../system/files';
import { lowerThreadPriority } from '../system/priority';
import type { Work } from '../system/work';
import type { ArchiveAnswer, ArchiveCall } from './archive-thread';

lowerThreadPriority();
const records = openRecords(workerData as string);
const running = new Map<number, AbortController>();
const post = (answer: ArchiveAnswer) => parentPort!.postMessage(answer);

async function serve({ id, service, method, argument }: ArchiveCall): Promise<void> {
  if (!service || !method) return running.get(id)?.abort();
  const controller = new AbortController();
  running.set(id, controller);
  try {
    const methods = records[service] as unknown as Record<string, (argument: unknown, work: Work) => unknown>;
    post({
      id,
      result: await methods[method]!(argument, {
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
