import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import * as z from 'zod';
import type { Dive } from '@shared/contract/dive';
import { messageOf } from '@shared/errors';
import { NO_JOB } from '@shared/inspection/rows';
import type { Archive } from '../../log/archive';
import { namesIn, writeAtomically } from '../../system/files';
import { readVersioned, writeJson } from '../../system/versioned-json';
import { JOB_FILE, JOB_VERSION } from '../rows/job-file';
import type { Store } from '../store/store';
import { convertDive, convertJob, numberAsReported } from './convert';
import { diveOneSchema, jobOneSchema, type DiveOne, type JobOne } from './schemas';

/** A file of version 1 that cannot be read. With a dive and no job, its job is not known. */
export interface Damage {
  text: string;
  job?: string;
  dive?: string;
}

export interface Folders {
  jobs: string;
  dives: string;
  /** Where the files are kept once they have been taken in. */
  kept: string;
}

const MEMBERSHIP = /"job"\s*:\s*"([\da-f]{12})?"/;
const ADVICE = 'Put a good copy in its place and start again, or check the job and say so under Report.';

/** Nothing, for the file that stands in the place of one that has been taken in. */
async function readOne<T extends { version: 1 }>(path: string, schema: z.ZodType<T>): Promise<T | undefined> {
  const either = z.union([schema, z.object({ version: z.literal(JOB_VERSION) })]);
  const read = await readVersioned(path, JOB_VERSION, either);
  return read?.version === 1 ? read : undefined;
}

/** Its job is known from what is left of its file, or else from the one that was chosen as it was flown. */
async function salvage(
  archive: Archive,
  dive: string,
  path: string,
): Promise<{ job?: string; logged?: Dive }> {
  const [isNamed, named = ''] = MEMBERSHIP.exec(await readFile(path, 'latin1').catch(() => '')) ?? [];
  try {
    const job = isNamed ? named : archive.lastSettings(dive).inspection?.job || undefined;
    return { job, logged: archive.open(dive) };
  } catch {
    return { job: isNamed ? named : undefined };
  }
}

/**
 * Reads the jobs and findings of version 1 into the store, in one edit. A damaged file is left as it is, and is tried
 * again at each start.
 */
export async function takeIn(store: Store, archive: Archive, folders: Folders): Promise<Damage[]> {
  const damage: Damage[] = [];
  const jobs = [] as JobOne[];
  const dives: { logged: Dive; said: DiveOne; isWhole: boolean }[] = [];
  const read: string[] = [];
  for (const id of (await namesIn(folders.jobs)).flatMap((name) => JOB_FILE.exec(name)?.[1] ?? [])) {
    const path = join(folders.jobs, `${id}.json`);
    const row = store.get('jobs', id);
    try {
      const job = await readOne(path, jobOneSchema);
      if (job) read.push(path);
      if (job && !row?.takenIn) jobs.push({ ...job, id });
    } catch (error) {
      if (!row?.takenIn && !row?.home) damage.push({ job: id, text: `${messageOf(error)} ${ADVICE}` });
    }
  }
  const names = new Set(await namesIn(folders.dives));
  for (const name of names) {
    const id = name.replace(/\.json$/, '');
    const path = join(folders.dives, name);
    const isTaken = store.get('dives', id)?.takenIn;
    if (id === name || !names.has(`${id}.mcap`)) continue;
    try {
      const said = await readOne(path, diveOneSchema);
      if (said && !isTaken) dives.push({ logged: archive.open(id), said, isWhole: true });
      if (said) read.push(path);
    } catch (error) {
      const text = `The dive ${id} is damaged, so what was found on it may be missing. ${messageOf(error)} ${ADVICE}`;
      if (isTaken) continue;
      const { job, logged } = await salvage(archive, id, path);
      damage.push({ dive: id, text, job });
      // Its markers keep their place in the job, so that the numbers of the other dives' findings stay as they were.
      if (job && logged && !store.get('dives', id))
        dives.push({ logged, said: diveOneSchema.parse({ version: 1, job }), isWhole: false });
    }
  }

  store.editPatiently(() => {
    for (const job of jobs) convertJob(store, job);
    for (const { logged, said, isWhole } of dives) {
      // A job whose own file is damaged keeps its dives, and has the names that their logs give it.
      const { title, client, site } = logged.job;
      if (!store.get('jobs', said.job) && damage.some(({ job, dive }) => !dive && job === said.job))
        store.put('jobs', said.job!, {
          ...NO_JOB,
          id: undefined,
          createdAt: logged.startedAt,
          title,
          client,
          site,
        });
      convertDive(store, archive, logged, said);
      if (isWhole) store.put('dives', logged.id, { takenIn: true });
    }
    numberAsReported(
      store,
      dives.map(({ logged }) => logged.id),
    );
  });
  if (store.writes && !store.flush()) for (const path of read) await retire(path, folders).catch(() => {});
  return damage;
}

/** A file of version 2 takes its place, so that an older Leadline refuses to work on what it would not see whole. */
async function retire(path: string, folders: Folders): Promise<void> {
  const copy = join(folders.kept, basename(path));
  if (!existsSync(copy)) await writeAtomically(copy, await readFile(path));
  await writeJson(path, { version: JOB_VERSION, id: basename(path, '.json') });
}
