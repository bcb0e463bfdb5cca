import { join } from 'node:path';
import type { Asked } from '@shared/contract/commands';
import type { JobEntry } from '@shared/contract/job-commands';
import { UserError } from '@shared/errors';
import { inspect, pastOf, type JobRecords } from '@shared/inspection/inspection';
import { SEVERITIES, TYPE_LISTS } from '@shared/inspection/lists';
import { JOB_LIMITS, nameKey } from '@shared/inspection/names';
import { inOrder, NO_JOB, present, type Change, type GivenPart, type Job } from '@shared/inspection/rows';
import type { Row } from '@shared/inspection/rows';
import { namesIn } from '../system/files';
import { readVersioned, writeJson } from '../system/versioned-json';
import { jobOfDive, listOf, needJob, termsOf } from './rows/belonging';
import type { DiveBook } from './dive-book';
import type { Damage } from './format-one/take-in';
import { JOB_FILE, JOB_VERSION, jobFileSchema } from './rows/job-file';
import { addParts } from './parts';
import { newId } from './store/ids';
import type { Store } from './store/store';

const LOST_EDITS =
  'Both copies of the records were damaged, and some edits are lost. Import a pack of this job, or check it and press "I have checked it" under Report.';
const LOST_JOB =
  'The records of this job are lost. Import a pack of it, or bring back the folder "records" from a backup.';

type NewJob = Asked<'createJob'> & Partial<Pick<Job, 'client' | 'site' | 'asset'>>;

/** The jobs of a data folder. */
export class JobBook {
  constructor(
    private readonly store: Store,
    private readonly dives: DiveBook,
    private readonly folder: string,
    private readonly damage: Damage[],
  ) {}

  pathOf(id: string): string {
    return join(this.folder, `${id}.json`);
  }

  /** The newest first. */
  async list(): Promise<JobEntry[]> {
    const entries = this.store.all('jobs').map(({ id, title, client, createdAt, removed }): JobEntry => {
      const [problem] = this.problemsOf(id);
      return { id, title, client, createdAt, ...(removed && { removed }), ...(problem && { problem }) };
    });
    for (const id of (await namesIn(this.folder)).flatMap((name) => JOB_FILE.exec(name)?.[1] ?? []))
      if (!this.store.get('jobs', id)) {
        const problem = this.damage.find(({ job }) => job === id)?.text ?? LOST_JOB;
        entries.push({ id, title: id, client: '', createdAt: '', problem });
      }
    return entries.sort((a, b) => b.createdAt.localeCompare(a.createdAt));
  }

  /** Throws what is wrong with it, for one that has no records. */
  async get(id: string): Promise<Job> {
    const problem = !this.store.get('jobs', id) && (await this.list()).find((job) => job.id === id)?.problem;
    if (problem) throw new UserError(problem);
    return needJob(this.store, id);
  }

  async create({ kind = 'pier', again, ...fields }: NewJob, parts: GivenPart[] = [], dives: string[] = []) {
    const { store } = this;
    const id = newId(6);
    const createdAt = new Date().toISOString();
    store.edit(() => {
      const own = { ...fields, createdAt, vouchedAt: createdAt, home: store.computer.name };
      store.put('jobs', id, { ...NO_JOB, ...(again && this.repeat(again, id)), ...own, id: undefined });
      for (const list of again ? [] : (['severities', 'types'] as const))
        for (const name of list === 'types' ? TYPE_LISTS[kind] : SEVERITIES)
          this.addTerm({ job: id, list, name });
      addParts(store, id, parts);
      for (const dive of dives) this.dives.move(dive, id);
    });
    await this.writeFiles();
    return id;
  }

  addTerm({ job, list, name }: Asked<'addTerm'>): void {
    const { store } = this;
    const terms = listOf(store, needJob(store, job).id, list);
    if (present(terms).length >= JOB_LIMITS.list)
      throw new UserError(`A list has at most ${JOB_LIMITS.list} entries.`);
    const twin = terms.find((term) => nameKey(term.name) === nameKey(name));
    const order = twin?.order ?? 1 + Math.max(-1, ...terms.map((term) => term.order));
    store.edit(() => store.put('terms', twin?.id ?? newId(), { job, list, name, order, removed: null }));
  }

  answer({ job, finding, answer }: Asked<'answerFinding'>): void {
    needJob(this.store, job);
    this.store.edit(() =>
      this.store.put('answers', `${job}/${finding}`, { job, finding, answer: answer ?? null }),
    );
  }

  addIssue(issue: Omit<Row<'issues'>, 'id'>): void {
    const isTaken = ({ job, number }: Row<'issues'>) =>
      job !== issue.job && nameKey(number) === nameKey(issue.number);
    const other = this.store.all('issues').find(isTaken);
    if (other)
      throw new UserError(
        `${issue.number} is the number of the report of "${needJob(this.store, other.job).title}". Give another.`,
      );
    this.store.edit(() => this.store.put('issues', newId(), issue));
  }

  /** A dive that is in a job gives all of that job's. */
  open({ job, dive = '' }: Asked<'openRecords'>): JobRecords {
    const { store } = this;
    const own = job ? needJob(store, job) : jobOfDive(store, dive);
    const records = this.recordsOf(
      own,
      own.id ? store.of('dives', own.id) : [store.get('dives', dive) ?? []].flat(),
    );
    const ofDive = this.damage.flatMap((each) => (each.dive === dive && !own.id ? each.text : []));
    return { ...records, problems: [...records.problems, ...ofDive] };
  }

  /** The file by which the command line names each job. It holds nothing that the records do not. */
  async writeFiles(): Promise<void> {
    if (!this.store.writes) return;
    for (const { id, removed } of this.store.all('jobs')) {
      const isDamagedOriginal = this.damage.some(({ job, dive }) => job === id && !dive);
      const path = this.pathOf(id);
      if (
        removed ||
        isDamagedOriginal ||
        (await readVersioned(path, JOB_VERSION, jobFileSchema).catch(() => {}))
      )
        continue;
      // A job is whole without it.
      await writeJson(path, { version: JOB_VERSION, id }).catch(() => {});
    }
  }

  private recordsOf(job: Job, dives: Row<'dives'>[], later: string[] = []): JobRecords {
    const { store } = this;
    const ofDives = <T extends 'findings' | 'readings'>(table: T) =>
      dives.flatMap(({ id }) => store.of(table, id));
    const last = this.lastTime(job, later);
    // What was found last time stays found, though its dive has been deleted since.
    const lastDives = last && store.of('dives', last.id).map((dive) => ({ ...dive, removed: false }));
    return {
      job,
      dives,
      terms: termsOf(store, job.id),
      parts: store.of('parts', job.id),
      findings: ofDives('findings'),
      readings: ofDives('readings'),
      levels: present(store.of('levels', job.id)),
      answers: store.of('answers', job.id),
      issues: store.of('issues', job.id),
      past: last && pastOf(inspect(this.recordsOf(last, lastDives!, [...later, job.id]))),
      problems: job.id ? this.problemsOf(job.id) : [],
    };
  }

  /** The job that it follows, or else the last one before it of the same client's same asset. */
  private lastTime(job: Job, later: string[]): Job | undefined {
    const assetOf = ({ client, site, asset }: Job) => [client, site, asset].map(nameKey).join('\n');
    const isSame = (other: Job) =>
      job.asset !== '' && assetOf(other) === assetOf(job) && other.createdAt < job.createdAt;
    const hasWork = ({ id }: Job) => this.store.count('dives', id) > 0;
    return this.store
      .all('jobs')
      .filter((other) => (job.follows ? other.id === job.follows : isSame(other) && hasWork(other)))
      .filter(({ id }) => id !== job.id && !later.includes(id))
      .sort((a, b) => b.createdAt.localeCompare(a.createdAt))[0];
  }

  private problemsOf(id: string): string[] {
    const { store } = this;
    const { vouchedAt } = needJob(store, id);
    const vouchedIn = store.stampsOf('jobs', id).vouchedAt?.entry ?? 0;
    // A dive whose job is not known may be of any job that nobody has vouched for.
    const concerns = ({ job, dive }: Damage) => {
      const row = store.get('dives', dive);
      return !vouchedAt && !row?.removed && (row?.job ?? job ?? id) === id;
    };
    return [
      ...this.damage.filter(concerns).map(({ text }) => text),
      ...(store.lostUpTo > 0 && vouchedIn <= store.lostUpTo ? [LOST_EDITS] : []),
    ];
  }

  /** Copies a job's lists and parts into a new one, and returns the fields that it passes on. */
  private repeat(model: string, job: string): Change<'jobs'> {
    const { store } = this;
    const { client, site, asset, scope, method, loss, ranges, stations, datum, charts, ...rest } = needJob(
      store,
      model,
    );
    const heirs = new Map<string | undefined, string>();
    for (const { id: was, list, name, order } of present(store.of('terms', model)))
      store.put('terms', heirs.set(was, newId()).get(was)!, { job, list, name, order, was });
    for (const { id: was, name, group, place, description, nominalMm, order } of inOrder(
      present(store.of('parts', model)),
    ))
      store.put('parts', newId(), { job, name, group, place, description, nominalMm, order, was });
    return {
      ...{ client, site, asset, scope, method, loss, ranges, stations, datum, charts, follows: model },
      cautionAs: heirs.get(rest.cautionAs),
      alarmAs: heirs.get(rest.alarmAs),
    };
  }
}
