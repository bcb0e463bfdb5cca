import { NO_BYTES } from '@shared/bytes';
import type { Asked, ResultOf } from '@shared/contract/commands';
import { readPlace } from '@shared/contract/position';
import { UserError } from '@shared/errors';
import { displaced } from '@shared/navigation/geodesy';
import { along } from '@shared/navigation/offset';
import type { Context } from '../context/context';
import type { LiveLog } from '../log/live-log';
import type { Gallery } from '../media/gallery';
import type { Recordings } from '../media/recordings';
import { monotonic } from '../system/clock';
import type { JobInHand } from './job-in-hand';
import type { RemoteRecords } from './records';

/** Setting markers, and saying what they are. */
export class Markers {
  constructor(
    private readonly context: Context,
    private readonly records: RemoteRecords,
    private readonly log: LiveLog,
    private readonly job: JobInHand,
    private readonly gallery: Gallery,
    private readonly recordings: Recordings,
  ) {}

  /** Resolves once the log has the marker, with the number that the log gave it. A lost still does not cost the marker. */
  async mark(asked: Asked<'mark'>): Promise<ResultOf<'mark'>> {
    const { note, bytes = NO_BYTES, sonarFrom = bytes.length, ageS = 0, target } = asked;
    const { published, settings } = this.context;
    const { dive } = published.state;
    const log = this.log.current;
    const at = monotonic() - ageS;
    if (!log || !dive) throw new UserError('There is no dive to mark. Connect to a vehicle first.');
    const own = readPlace(published.read);
    const place =
      target && own && displaced(own, along(target.bearing + published.read('declination'), target.range));
    const part = settings.current.inspection.part || undefined;
    const save = (picture: Uint8Array, stem: string) =>
      this.gallery.saveStill(picture, undefined, stem).catch(() => undefined);
    this.recordings.keepLeadIn();
    const withStills = async () => {
      const still = await save(bytes.subarray(0, sonarFrom), 'still');
      return { note, still, sonar: await save(bytes.subarray(sonarFrom), 'sonar'), place, part };
    };
    const marker = await log.mark(withStills(), at);
    // The pilot does not wait for the paperwork.
    void this.job.after(this.job.claim());
    return { dive, marker };
  }

  /** A note that is typed during the dive goes into its log as well, so that a log which is copied alone has it. */
  edit(edit: Asked<'editFinding'>): Promise<void> {
    const { dive, marker, change } = edit;
    const isLive =
      dive === this.context.published.state.dive && marker <= (this.log.current?.lastMarker ?? -1);
    if (isLive && change.note !== undefined) this.log.add('note', { marker, note: change.note });
    return this.job.after(this.records.findings.edit(edit, isLive));
  }

  add(finding: Asked<'addFinding'>): Promise<number> {
    return this.withStill(this.records.findings.add(finding));
  }

  draw(drawing: Asked<'drawFinding'>): Promise<void> {
    return this.withStill(this.records.findings.draw(drawing));
  }

  private async withStill<T>(change: Promise<T>): Promise<T> {
    const result = await this.job.after(change);
    await this.gallery.list();
    return result;
  }
}
