import { setTimeout as sleep } from 'node:timers/promises';
import { recordOf } from '@shared/keyed';
import type { Rpc } from '@shared/rpc';
import type { ChangingRecords } from '../records/live/job-in-hand';
import { Thread } from '../system/thread';
import type { Paperwork } from './paperwork';

type Services = { readonly [Name in (typeof SERVICES)[number]]: Rpc<Paperwork[Name]> };
export type PaperworkThread = Services & ChangingRecords & { close(): Promise<void> };

const CLOSE_PATIENCE_MS = 2000;
export const SERVICES = [
  'store',
  'archive',
  'dives',
  'jobs',
  'editor',
  'parts',
  'levels',
  'findings',
  'pictures',
  'deliveries',
  'packs',
] as const;

/**
 * The records and what is made of them, in a thread of their own, so that no dive, however long or damaged, holds up the
 * serial port. It starts when it is first needed, and again after a crash.
 */
export function paperworkThread(dataDir: string): PaperworkThread {
  let running: { thread: Thread; services: Services } | undefined;
  let closed = false;
  const start = () => {
    const explain = (crash: string) => `The records could not be read (${crash}).`;
    const thread = new Thread('paperwork', { data: dataDir, memoryMb: 1024 }, explain);
    const listener: Pick<ChangingRecords, 'onChange'> = {
      onChange: (...change) => paperwork.onChange(...change),
    };
    return { thread, services: recordOf(SERVICES, (name) => thread.connect(listener, name)) as Services };
  };
  const services = () =>
    (running && (closed || !running.thread.failure) ? running : (running = start())).services;
  const close = async () => {
    closed = true;
    // It gives up on a thread that is held up by a long read.
    if (running)
      await Promise.race([
        running.services.store.close().catch(() => {}),
        sleep(CLOSE_PATIENCE_MS, 0, { ref: false }),
      ]);
    await running?.thread.end('The records have closed.');
  };
  const paperwork = Object.defineProperties(
    { onChange: () => {}, close },
    recordOf(SERVICES, (name) => ({ get: () => services()[name] })),
  ) as unknown as PaperworkThread;
  return paperwork;
}
