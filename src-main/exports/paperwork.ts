import { openRecords, type Opening } from '../records/records';
import { Deliveries } from './deliveries';
import { Packs } from './packs/packs';

/** All that a data folder keeps of dives and jobs, and what is made from it. */
export async function openPaperwork(dataDir: string, opening?: Opening) {
  const records = await openRecords(dataDir, opening);
  return { ...records, deliveries: new Deliveries(dataDir, records), packs: new Packs(dataDir, records) };
}

export type Paperwork = Awaited<ReturnType<typeof openPaperwork>>;
