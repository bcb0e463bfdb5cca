import { workerData } from 'node:worker_threads';
import { lowerThreadPriority } from '../system/priority';
import { offer } from '../system/thread';
import { openPaperwork } from './paperwork';

lowerThreadPriority();
for (const [name, service] of Object.entries(openPaperwork(workerData as string))) offer(service, name);
