import { openRecords } from '../records/records';
import { Deliveries } from './deliveries';

/** All that a data folder keeps of dives and jobs, and what is made from it. */
export function openPaperwork(dataDir: string) {
  const records = openRecords(dataDir);
  return { ...records, deliveries: new Deliveries(dataDir, records.archive, records.jobs, records.findings) };
}
