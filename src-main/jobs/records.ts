import { join } from 'node:path';
import { Archive } from '../dives/archive';
import { FOLDERS, JOBS_FOLDER } from '../system/paths';
import { Deliveries } from './deliveries';
import { Findings } from './findings';
import { JobLibrary } from './job-library';

/** All that a data folder keeps of dives and jobs. */
export function openRecords(dataDir: string) {
  const archive = new Archive(join(dataDir, FOLDERS.dives), join(dataDir, 'cache', 'dives.json'));
  const jobs = new JobLibrary(join(dataDir, JOBS_FOLDER), archive);
  const findings = new Findings(archive, join(dataDir, FOLDERS.media));
  return { archive, jobs, findings, deliveries: new Deliveries(dataDir, archive, jobs, findings) };
}

export type Records = ReturnType<typeof openRecords>;
