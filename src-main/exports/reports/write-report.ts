import { Thread } from '../../system/thread';
import type { Work } from '../../system/work';
import type { ReportOrder } from './document';
import type { ReportWriter } from './report-worker';

/** In a thread of its own, which alone loads the fonts and libraries. Returns what the user should know of the result. */
export async function writeReport(order: ReportOrder, work: Work): Promise<string[]> {
  work.signal.throwIfAborted();
  const thread = new Thread(
    'report',
    { memoryMb: 2048 },
    (crash) => `The report cannot be written: ${crash}.`,
  );
  work.signal.addEventListener('abort', () => void thread.end());
  try {
    return await thread.connect<ReportWriter>().write(order, work);
  } finally {
    await thread.end();
  }
}
