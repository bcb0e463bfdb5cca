import { DEFAULT_SETTINGS } from '@shared/contract/settings';
import type { Context } from '../../context/context';
import { UserError } from '@shared/errors';
import type { RemoteRecords } from '../records';
import type { JobInHand } from './job-in-hand';

const TITLE = 'First lesson';
const PARTS = [
  { name: 'Quay wall', nominalMm: 12 },
  { name: 'Pile 1', nominalMm: 12 },
];
const INSTRUMENTS = ['oculus', 'ugps', 'cygnus'] as const;

/** What the first lesson borrows, and gives back. It is in the settings, so it outlasts a reload and a restart. */
export class Lesson {
  private isBeginning = false;

  constructor(
    private readonly context: Context,
    private readonly records: RemoteRecords,
    private readonly job: JobInHand,
  ) {
    // Before a real vehicle's first reply, so that no real dive is ever of the lesson.
    const leaveRealWork = () => {
      const { connection, inspection } = context.settings.current;
      if (connection.kind === 'vehicle' || inspection.lesson?.job !== inspection.job) void this.end();
    };
    context.settings.on('change', () => queueMicrotask(leaveRealWork));
    leaveRealWork();
  }

  async begin(): Promise<void> {
    const { settings, published } = this.context;
    if (this.isBeginning || settings.current.inspection.lesson) return;
    if (published.armed) throw new UserError('Disarm before you begin the lesson.');
    this.isBeginning = true;
    try {
      const own = this.ownInstruments;
      const lent = INSTRUMENTS.filter((kind) => !own.some((each) => each.kind === kind && each.on)).map(
        (kind) => ({
          ...{ kind, practice: true, address: '', on: true },
          mounting: DEFAULT_SETTINGS.rowe.mounting,
        }),
      );
      const job = await this.records.jobs.create({ title: TITLE }, PARTS);
      const { title, client, site } = settings.current.job;
      const lesson = { job, step: 0, before: { job: settings.current.inspection.job, title, client, site } };
      await settings.update({
        welcomed: true,
        connection: { kind: 'simulator' },
        instruments: [...own, ...lent],
      });
      await this.job.changeOver(job, { job: { title: TITLE, client: '', site: '' }, inspection: { lesson } });
    } finally {
      this.isBeginning = false;
    }
  }

  async end(): Promise<void> {
    const { settings } = this.context;
    const { lesson, job: chosen } = settings.current.inspection;
    if (!lesson) return;
    const { job, ...names } = lesson.before;
    const patch = { instruments: this.ownInstruments, inspection: { lesson: null } };
    await (chosen === lesson.job
      ? this.job.changeOver(job, { ...patch, job: names })
      : settings.update(patch).catch(() => {}));
  }

  private get ownInstruments() {
    return this.context.settings.current.instruments.filter(({ practice }) => !practice);
  }
}
