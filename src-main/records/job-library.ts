import { randomBytes } from 'node:crypto';
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Asked } from '@shared/contract/commands';
import { messageOf, UserError } from '@shared/errors';
import { refusalOf } from '@shared/refusal';
import { byPart, inspect } from '@shared/inspection/inspection';
import type { Earlier, InspectedDive, OpenJob } from '@shared/inspection/inspection';
import {
  BLANK_JOB,
  JOB_LIMITS,
  JOB_VERSION,
  jobSchema,
  nameKey,
  withPartChanged,
  withParts,
  type Job,
  type JobEntry,
} from '@shared/inspection/job';
import { TYPE_LISTS } from '@shared/inspection/lists';
import { decodeText } from '@shared/text';
import { annotationsPath } from './annotations';
import type { Archive } from './archive';
import { namesIn } from '../system/files';
import { SerialQueue } from '../system/serial-queue';
import { readVersioned, writeJson } from '../system/versioned-json';
import { readParts } from './parts-table';

/** Found in the text, so that a dive whose annotations are damaged stays in its job, and is reported there. */
const MEMBERSHIP = /"job"\s*:\s*"([\da-f]{12})"/;

export async function readJob(path: string): Promise<Job> {
  const job = await readVersioned(path, JOB_VERSION, jobSchema);
  if (!job) throw new UserError(`There is no job at ${path}.`);
  return job;
}

/** The folder of jobs. A job's file holds its asset and lists; each dive says itself which job it is in. */
export class JobLibrary {
  private readonly edits = new SerialQueue();
  private readonly members = new Map<string, { stamp: string; job: string | undefined }>();
  private readonly inspected = new Map<
    string,
    { stamp: string; dive: InspectedDive & { simulated: boolean } }
  >();

  constructor(
    readonly folder: string,
    private readonly archive: Archive,
  ) {}

  pathOf(id: string): string {
    return join(this.folder, `${id}.json`);
  }

  async read(id: string): Promise<Job> {
    return { ...(await readJob(this.pathOf(id))), id };
  }

  /** The newest first. */
  async list(): Promise<JobEntry[]> {
    const entries: JobEntry[] = [];
    for (const id of await this.ids())
      entries.push(
        await this.read(id).then(
          ({ title, client, createdAt }) => ({ id, title, client, createdAt }),
          (error: unknown) => ({ id, title: id, client: '', createdAt: '', problem: messageOf(error) }),
        ),
      );
    return entries.sort((a, b) => b.createdAt.localeCompare(a.createdAt));
  }

  async create({ kind = 'pier', again, ...given }: Asked<'createJob'> & Partial<Job>): Promise<string> {
    const model = again ? await this.read(again) : { ...BLANK_JOB, types: TYPE_LISTS[kind] };
    const id = randomBytes(6).toString('hex');
    const createdAt = new Date().toISOString();
    const parts = model.parts.map((part) => ({ ...part, ticked: undefined }));
    await this.write({ ...model, parts, conclusion: '', follows: again, ...given, id, createdAt });
    return id;
  }

  change({ job, change }: Asked<'changeJob'>): Promise<void> {
    return this.edit(job, () => change);
  }

  async importParts({ job, bytes }: Asked<'importParts'>): Promise<number> {
    const added = readParts(bytes);
    await this.edit(job, ({ parts }) => ({ parts: withParts(parts, added) }));
    return added.length;
  }

  changePart({ job, part, change }: Asked<'changePart'>): Promise<void> {
    return this.edit(job, ({ parts }) => ({ parts: withPartChanged(parts, part, change) }));
  }

  async remove(job: string): Promise<void> {
    for (const dive of await this.diveIds(job)) await this.archive.edit(dive, () => ({ job: '' }));
    await this.edits.run(() => rm(this.pathOf(job), { force: true }));
  }

  async moveDive({ dive, job }: Asked<'moveDive'>): Promise<void> {
    await this.archive.open(dive);
    if (job) await this.checkRoom(job);
    await this.archive.edit(dive, () => ({ job: job ?? '' }));
  }

  /** For the dive in progress, unless a user has said where it belongs. Practice stays out of a job with real dives. */
  async claim({ dive, job, simulated }: { dive: string; job: string; simulated: boolean }): Promise<void> {
    if (simulated && (await this.divesOf(job)).dives.some((each) => !each.simulated)) return;
    await this.checkRoom(job);
    await this.archive.edit(dive, (present) => ({ job: present.job ?? job }));
  }

  async jobOf(dive: string): Promise<string | undefined> {
    const path = annotationsPath(this.archive.pathOf(dive));
    const stamp = this.archive.stampOf(dive);
    if (this.members.get(dive)?.stamp !== stamp)
      this.members.set(dive, {
        stamp,
        job: MEMBERSHIP.exec(
          await readFile(path)
            .then(decodeText)
            .catch(() => ''),
        )?.[1],
      });
    return this.members.get(dive)?.job;
  }

  async open(id: string): Promise<OpenJob> {
    const job = await this.read(id);
    const { dives, problems } = await this.divesOf(id);
    return { ...inspect(job, dives), earlier: await this.earlier(job), problems };
  }

  /** The job that a dive is judged by. One that cannot be read does not keep the dive from opening. */
  async jobFor({ inJob }: { inJob?: string }): Promise<{ job: Job; problems: string[] }> {
    if (!inJob || !(await this.ids()).includes(inJob)) return { job: BLANK_JOB, problems: [] };
    return this.read(inJob).then(
      (job) => ({ job, problems: [] }),
      (error: unknown) => ({ job: BLANK_JOB, problems: [messageOf(error)] }),
    );
  }

  async inspectDive(id: string): Promise<OpenJob> {
    const dive = await this.archive.open(id);
    const { job, problems } = await this.jobFor(dive);
    return { ...inspect(job, [dive]), earlier: [], problems };
  }

  /** In the order in which they were made. */
  async divesOf(job: string) {
    const dives = [] as (InspectedDive & { simulated: boolean })[];
    const problems = [] as string[];
    for (const id of await this.diveIds(job)) {
      try {
        dives.push(await this.inspectedDive(id));
      } catch (error) {
        problems.push(messageOf(error));
      }
    }
    return { dives: dives.sort((a, b) => a.startedAt.localeCompare(b.startedAt)), problems };
  }

  private async inspectedDive(id: string) {
    const stamp = this.archive.stampOf(id);
    if (this.inspected.get(id)?.stamp !== stamp) {
      const { startedAt, utcOffset, markers, readings, simulated } = await this.archive.open(id);
      this.inspected.set(id, { stamp, dive: { id, startedAt, utcOffset, markers, readings, simulated } });
    }
    return this.inspected.get(id)!.dive;
  }

  /** From the jobs that this one follows, and from older ones with the same site and asset. */
  private async earlier(job: Job): Promise<Earlier[]> {
    const others = (
      await Promise.all((await this.ids()).map((id) => this.read(id).catch(() => undefined)))
    ).flatMap((other) => other ?? []);
    const assetOf = ({ site, asset }: Job) => asset && nameKey(`${site}\0${asset}`);
    const found = new Map<string, Earlier>();
    const followed = new Set([job.follows]);
    for (const other of others.sort((a, b) => b.createdAt.localeCompare(a.createdAt))) {
      const isSame = job.asset !== '' && assetOf(other) === assetOf(job) && other.createdAt < job.createdAt;
      if (!followed.has(other.id) && !isSame) continue;
      followed.add(other.follows);
      const { findings, readings } = inspect(other, (await this.divesOf(other.id)).dives);
      const findingsOn = byPart(findings);
      const readingsOn = byPart(readings);
      for (const part of job.parts) {
        const own = { findings: findingsOn(part), readings: readingsOn(part) };
        if (!found.has(part.name) && own.findings.length + own.readings.length > 0)
          found.set(part.name, { ...own, part: part.name, title: other.title, severities: other.severities });
      }
    }
    return [...found.values()];
  }

  private async diveIds(job: string): Promise<string[]> {
    const ids = await this.archive.annotatedIds();
    const jobs: (string | undefined)[] = [];
    for (const id of ids) jobs.push(await this.jobOf(id));
    return ids.filter((_, i) => jobs[i] === job);
  }

  private async checkRoom(job: string): Promise<void> {
    await this.read(job);
    if ((await this.diveIds(job)).length >= JOB_LIMITS.dives)
      throw new UserError(`A job has at most ${JOB_LIMITS.dives} dives.`);
  }

  private async ids(): Promise<string[]> {
    return (await namesIn(this.folder)).flatMap((name) => /^([\da-f]{12})\.json$/.exec(name)?.[1] ?? []);
  }

  private edit(id: string, change: (job: Job) => Partial<Job>): Promise<void> {
    return this.edits.run(async () => {
      const job = await this.read(id);
      await this.write({ ...job, ...change(job) });
    });
  }

  private async write(job: Job): Promise<void> {
    const { data, error } = jobSchema.safeParse(job);
    if (error) throw new UserError(refusalOf(error));
    await writeJson(this.pathOf(job.id), data);
  }
}
