import { workerData } from 'node:worker_threads';
import type { ChangingRecords } from '../records/live/job-in-hand';
import { lowerThreadPriority } from '../system/priority';
import { offer } from '../system/thread';
import { openPaperwork } from './paperwork';
import { SERVICES } from './paperwork-thread';

lowerThreadPriority();
// Calls wait until they are listened for.
void openPaperwork(workerData as string, { writes: true }).then((paperwork) => {
  const { store } = paperwork;
  const station = offer<Pick<ChangingRecords, 'onChange'>>(store, 'store');
  store.onChange = (...change) => void station.onChange.asEvent(...change);
  for (const name of SERVICES) if (name !== 'store') offer(paperwork[name], name);
});
