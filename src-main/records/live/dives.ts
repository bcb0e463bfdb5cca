import type { Asked } from '@shared/contract/commands';
import type { Dive } from '@shared/contract/dive';
import { UserError } from '@shared/errors';
import type { Context } from '../../context/context';
import type { Checklist } from '../../link/checklist';
import type { LiveLog } from '../../log/live-log';
import type { RemoteRecords } from '../records';

const REPAIR_AFTER_MS = 4000;

/** The dives that have been logged, and what a user adds to them as a whole. */
export class Dives {
  private readonly repairTimer = setTimeout(() => void this.tidy().catch(() => {}), REPAIR_AFTER_MS);

  constructor(
    private readonly context: Context,
    private readonly records: RemoteRecords,
    private readonly log: LiveLog,
    private readonly checklist: Checklist,
  ) {}

  /** The log in progress has no ending yet, and that is not damage. */
  async open(id: string): Promise<Dive> {
    const dive = await this.records.dives.open(id);
    return id === this.context.published.state.dive ? { ...dive, damage: [] } : dive;
  }

  async rename(id: string, title: string): Promise<void> {
    await this.records.dives.change(id, { title });
  }

  move(id: string, job: string): Promise<void> {
    return this.records.dives.move(id, job);
  }

  async restore(id: string): Promise<void> {
    await this.records.dives.restore(id);
    this.context.published.revise('divesRevision');
  }

  async remove(id: string): Promise<void> {
    const { published } = this.context;
    if (id === published.state.dive)
      throw new UserError('That dive is still being logged. Disconnect first.');
    await this.records.dives.remove(id);
    published.revise('divesRevision');
  }

  /** The vehicle is usually switched off and rinsed after the log has closed, so those ticks go beside it. */
  async tick({ list, item, done }: Asked<'tick'>): Promise<void> {
    this.checklist.tick(list, item, done);
    const { dive, checklist } = this.context.published.state;
    if (!dive && this.log.lastDive && list === 'postDive')
      await this.records.dives.change(this.log.lastDive, { postDive: checklist.postDive });
  }

  close(): void {
    clearTimeout(this.repairTimer);
  }

  private async tidy(): Promise<void> {
    const { published } = this.context;
    await this.records.archive.repair(this.log.begun);
    await this.records.dives.prunePractice({ liveId: published.state.dive ?? undefined });
  }
}
