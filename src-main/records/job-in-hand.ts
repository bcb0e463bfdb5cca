import type { Asked } from '@shared/contract/commands';
import { messageOf, UserError } from '@shared/errors';
import { earlierText, type OpenJob } from '@shared/inspection/inspection';
import { partFinder } from '@shared/inspection/job';
import { differs, type Context } from '../context/context';
import type { LiveLog } from '../log/live-log';
import { monotonic } from '../system/clock';
import { SerialQueue } from '../system/serial-queue';
import type { RemoteRecords } from './records';

/** Stepping on from a part ticks it off, after so many seconds armed at it. */
const LOOKED_AT = 10;

/** Jobs and their parts. The chosen job gives the overlay its fields, and takes each dive that is flown. */
export class JobInHand {
  private readonly changes = new SerialQueue();
  private chosen: OpenJob | undefined;
  /** The dive in progress, once it has been flown, marked or recorded; and the job that it was offered to. */
  private used: { dive: string; job?: string } | undefined;
  /** Since when the vehicle has been armed at this part. */
  private armedAt = Infinity;
  private closed = false;

  constructor(
    private readonly context: Context,
    private readonly records: RemoteRecords,
    private readonly log: LiveLog,
  ) {
    const { published, settings } = context;
    published.on('patch', ({ flight, recording, divesRevision }) => {
      const { armed } = published;
      this.armedAt = armed ? Math.min(this.armedAt, monotonic()) : Infinity;
      if ((flight && armed) || recording?.phase === 'recording') void this.claim();
      if (divesRevision !== undefined && this.chosen) void this.changed();
    });
    settings.on(
      'change',
      (now, before) => now.inspection.job !== before.inspection.job && void this.changed(),
    );
    if (settings.current.inspection.job) void this.changed();
  }

  async create({ title, kind, again }: Asked<'createJob'>): Promise<string> {
    const { job: typed, inspection } = this.context.settings.current;
    const fields = again || inspection.job ? {} : { client: typed.client, site: typed.site };
    const id = await this.jobs.create({ title, kind, again, ...fields });
    await this.choose(id);
    return id;
  }

  change(change: Asked<'changeJob'>): Promise<void> {
    return this.after(this.jobs.change(change));
  }

  async remove(job: string): Promise<void> {
    await this.jobs.remove(job);
    await (job === this.chosen?.job.id ? this.choose('') : this.changed());
    this.context.published.revise('divesRevision');
  }

  async moveDive(move: Asked<'moveDive'>): Promise<void> {
    await this.after(this.jobs.moveDive(move));
    this.context.published.revise('divesRevision');
  }

  importParts(parts: Asked<'importParts'>): Promise<number> {
    return this.after(this.jobs.importParts(parts));
  }

  changePart(change: Asked<'changePart'>): Promise<void> {
    return this.after(this.jobs.changePart(change));
  }

  choosePart(part: string): Promise<void> {
    return this.changes.run(() => {
      if (part && !this.chosen?.job.parts.some(({ name }) => name === part))
        throw new UserError(`There is no part "${part}".`);
      return this.goTo(part);
    });
  }

  stepPart(by: 1 | -1): Promise<string> {
    return this.changes.run(() => this.step(by));
  }

  private get jobs() {
    return this.records.jobs;
  }

  /** Resolves with the result, once windows have been told of the change. */
  async after<T>(change: Promise<T>): Promise<T> {
    const result = await change;
    await this.changed();
    return result;
  }

  /** Puts the dive in progress into the chosen job, once. */
  async claim(): Promise<void> {
    const { published, settings } = this.context;
    const { dive, connection } = published.state;
    const { job } = settings.current.inspection;
    if (!dive || (this.used?.dive === dive && this.used.job === job)) return;
    this.used = { dive, job };
    if (!job || this.closed) return;
    try {
      await this.jobs.claim({ dive, job, simulated: connection.simulated });
      published.revise('divesRevision');
    } catch (error) {
      if (!this.closed)
        published.raise(
          'job',
          'caution',
          `This dive is in no job. ${messageOf(error)} Put it in one on the Dives page.`,
        );
    }
  }

  /** A dive is of one job, so one that is already in another ends here and the next begins. */
  async choose(job: string): Promise<void> {
    const { published, settings } = this.context;
    if (job) await this.jobs.read(job);
    const { dive } = published.state;
    const before = settings.current.inspection.job;
    if (job === before) return this.changed();
    const inJob = dive && (await this.jobs.jobOf(dive));
    if (inJob && inJob !== job) await this.log.beginAnother();
    await settings.update({
      inspection: { job, part: '' },
      ...(before && { job: { title: '', client: '', site: '' } }),
    });
    if (this.used?.dive === published.state.dive) await this.claim();
    await this.changed();
  }

  close(): Promise<void> {
    this.closed = true;
    return this.changes.idle();
  }

  private changed(): Promise<void> {
    return this.changes.run(() => this.reload());
  }

  /** It never fails: a job that cannot be read is a caution, and flight goes on. */
  private async reload(): Promise<void> {
    if (this.closed) return;
    const { published, settings } = this.context;
    const { job: id, part } = settings.current.inspection;
    let problem: string | false = false;
    this.chosen = id
      ? await this.jobs.open(id).catch((error: unknown) => void (problem = messageOf(error)))
      : undefined;
    published.alarm(
      'job file',
      'caution',
      problem &&
        `The job cannot be opened. ${String(problem)} Mend that, or choose another job on the Dives page.`,
    );
    if (this.chosen && id === settings.current.inspection.job) {
      const { title, client, site, parts } = this.chosen.job;
      const { job, inspection } = settings.current;
      const patch = {
        job: { ...job, title, client, site },
        inspection: { job: id, part: partFinder(parts)(part)?.name ?? '' },
      };
      if (differs(patch, { job, inspection })) await settings.update(patch).catch(() => {});
    }
    this.publish();
    published.revise('jobsRevision');
  }

  private publish(): void {
    const { published, settings } = this.context;
    if (!this.chosen) return published.set({ chosenJob: null });
    const { job, earlier } = this.chosen;
    const { id, loss, ranges, parts } = job;
    const { part: name } = settings.current.inspection;
    const at = parts.findIndex((part) => part.name === name);
    const before = earlier.find(({ part }) => part === name);
    const part = parts[at] && {
      name,
      nominalMm: parts[at].nominalMm,
      number: at + 1,
      earlier: before && earlierText(before),
    };
    published.set({ chosenJob: { id, loss, ranges, parts: parts.length, part } });
  }

  private async goTo(part: string): Promise<void> {
    const saved = this.context.settings.update({ inspection: { part } });
    if (this.armedAt < Infinity) this.armedAt = monotonic();
    this.publish();
    await saved;
  }

  private async step(by: 1 | -1): Promise<string> {
    const { chosen } = this;
    if (!chosen?.parts.length)
      throw new UserError('There are no parts to step through. Choose a job with parts, under Dives.');
    const { parts, job } = chosen;
    const at = parts.findIndex(({ name }) => name === this.context.settings.current.inspection.part);
    const left = parts[at];
    const next = at < 0 ? parts.at(by > 0 ? 0 : -1) : parts[at + by];
    const ticks = left && !left.inspected && by > 0 && monotonic() - this.armedAt >= LOOKED_AT;
    await this.goTo(next?.name ?? '');
    if (ticks)
      await this.jobs
        .changePart({ job: job.id, part: left.name, change: { ticked: true } })
        .then(() => this.reload());
    const open = this.chosen?.parts.filter(({ inspected }) => !inspected).length;
    return [
      ticks && `${left.name} is inspected.`,
      !next && `That is the end of the list. Not yet inspected: ${open}.`,
    ]
      .filter(Boolean)
      .join(' ');
  }
}
