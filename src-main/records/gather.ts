import { existsSync } from 'node:fs';
import type { Dive } from '@shared/contract/dive';
import { DAMAGE_ADVICE } from '@shared/contract/job-commands';
import { messageOf, UserError } from '@shared/errors';
import type { JobRecords } from '@shared/inspection/inspection';
import { present } from '@shared/inspection/rows';
import { isGrowing } from '../log/archive';
import { DiveReader } from '../log/reader';
import type { Records } from './records';
import { isLocked } from '../system/folder-lock';

export interface Wanted {
  /** It goes ahead although something is damaged. */
  anyway?: boolean;
  /** The dive that this console is still logging. */
  live?: string | null;
}

/** All of one moment. `records.problems` has all that is damaged. */
export interface Gathered {
  records: JobRecords;
  dives: Dive[];
}

const STILL_LIVE = 'The dive was still going on when this was written.';

/** A report that quietly lacked something would be worse than none. */
function accepted(gathered: Gathered, { anyway }: Wanted): Gathered {
  const [problem, ...more] = gathered.records.problems;
  if (!problem || anyway) return gathered;
  const others = more.length > 0 ? ` There is more damage (${more.length}).` : '';
  throw new UserError(`${problem}${others}${DAMAGE_ADVICE}`);
}

/** The dives of a job that some console is logging now. */
export async function liveDives(
  dataDir: string,
  { store, archive }: Records,
  job: string,
): Promise<string[]> {
  const isOpen = (path: string) => existsSync(path) && isGrowing(path) && !DiveReader.isFinished(path);
  const open = store.of('dives', job).flatMap(({ id }) => (isOpen(archive.pathOf(id)) ? id : []));
  return open.length > 0 && (await isLocked(dataDir)) ? open : [];
}

export async function refuseLive(dataDir: string, records: Records, job: string): Promise<void> {
  const [live] = await liveDives(dataDir, records, job);
  if (live)
    throw new UserError(
      `The dive ${live} is live: it is still being logged. Disconnect first, or do this from the console.`,
    );
}

export function gatherJob(
  { store, dives: book, jobs }: Records,
  job: string,
  wanted: Wanted,
  live: string[] = [],
): Gathered {
  const dives: Dive[] = [];
  const problems: string[] = [];
  for (const { id } of present(store.of('dives', job)).sort((a, b) =>
    a.startedAt.localeCompare(b.startedAt),
  )) {
    try {
      dives.push({ ...book.open(id), ...([wanted.live, ...live].includes(id) && { damage: [STILL_LIVE] }) });
    } catch (error) {
      problems.push(
        `The dive ${id} is damaged. ${messageOf(error)} Mend it, or take that dive out of the job.`,
      );
    }
  }
  const records = jobs.open({ job });
  return accepted({ dives, records: { ...records, problems: [...records.problems, ...problems] } }, wanted);
}

/** One dive, by the lists and limits of its job. */
export function gatherDive({ dives: book, jobs }: Records, id: string, wanted: Wanted): Gathered {
  const dive = { ...book.open(id), ...(id === wanted.live && { damage: [STILL_LIVE] }) };
  const records = jobs.open({ dive: id });
  const dives = records.dives.filter((each) => each.id === id);
  return accepted({ dives: [dive], records: { ...records, dives, past: undefined } }, wanted);
}
