import { join } from 'node:path';
import type { Rpc } from '@shared/rpc';
import { FOLDERS, JOBS_FOLDER } from '../system/paths';
import { Archive } from './archive';
import { Findings } from './findings';
import { JobLibrary } from './job-library';

/** All that a data folder keeps of dives and jobs. */
export function openRecords(dataDir: string) {
  const archive = new Archive(join(dataDir, FOLDERS.dives), join(dataDir, 'cache', 'dives.json'));
  const jobs = new JobLibrary(join(dataDir, JOBS_FOLDER), archive);
  return { archive, jobs, findings: new Findings(archive, join(dataDir, FOLDERS.media)) };
}

/** The same from the main thread, which never reads them itself. */
export interface RemoteRecords {
  readonly archive: Rpc<Archive>;
  readonly jobs: Rpc<JobLibrary>;
  readonly findings: Rpc<Findings>;
}
