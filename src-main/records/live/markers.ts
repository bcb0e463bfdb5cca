import type { Asked, ResultOf } from '@shared/contract/commands';
import { messageOf, UserError } from '@shared/errors';
import { displaced } from '@shared/navigation/geodesy';
import { along } from '@shared/navigation/offset';
import type { SmartCamera } from '../../camera/smart-camera';
import type { Context } from '../../context/context';
import type { LiveLog } from '../../log/live-log';
import { geotag } from '../../media/files/exif';
import type { Gallery } from '../../media/gallery';
import type { Recordings } from '../../media/recordings';
import { monotonic } from '../../system/clock';
import type { RemoteRecords } from '../records';
import { newId } from '../store/ids';
import type { JobInHand } from './job-in-hand';

/** Marking findings during a dive. Each goes into its log as well, so that a log which is copied alone has it. */
export class Markers {
  /** The findings of the dive in progress, each with the kinds of picture that its log names. */
  private logged = new Map<string, Set<string>>();

  constructor(
    private readonly context: Context,
    private readonly records: RemoteRecords,
    private readonly log: LiveLog,
    private readonly job: JobInHand,
    private readonly gallery: Gallery,
    private readonly recordings: Recordings,
    private readonly camera: SmartCamera,
  ) {
    log.on('began', () => (this.logged = new Map()));
  }

  /** All of it is of this moment. It resolves once the finding is on the disk, and its pictures follow. */
  async mark({ note = '', target }: Asked<'mark'>): Promise<ResultOf<'mark'>> {
    const { published } = this.context;
    const at = monotonic();
    const pressing = this.job.press('There is no dive to mark. Connect to a vehicle first.', at);
    const log = this.log.current!;
    const offset = target && along(target.bearing + published.read('declination'), target.range);
    const id = newId();
    this.logged.set(id, new Set());
    this.recordings.keepLeadIn();
    if (published.state.camera?.connected)
      this.camera.snapshot(undefined, (name) => this.records.pictures.attach(id, { name, kind: 'snapshot' }));

    const marking = pressing.then(async ({ where, ...press }) => {
      const place = offset ? where.place && displaced(where.place, offset) : where.place;
      const { depth = null, heading = null } = where;
      const marker = {
        id,
        note,
        place,
        depth,
        heading,
        part: press.part && published.state.chosenJob?.part?.name,
      };
      const kept = await this.records.findings
        .mark(id, { ...press, where: { ...where, place } }, note)
        .catch((error: unknown) => ({ failure: messageOf(error) }));
      if ('refusal' in kept) throw new UserError(kept.refusal);
      return {
        marker: { ...marker, ...('number' in kept && { number: kept.number }) },
        kept,
        dive: press.dive.id,
      };
    });
    await log.mark(
      marking.then(({ marker }) => marker),
      at,
    );
    const { kept, dive } = await marking;
    if ('failure' in kept) throw new UserError(`It is marked only in the dive's log. ${kept.failure}`);
    if (kept.unsaved)
      throw new UserError(
        `Finding ${kept.number} is not saved yet, and its still is not saved: ${kept.unsaved}. Mend that before you quit, and the finding is kept.`,
      );
    return { dive, finding: id, number: kept.number };
  }

  async edit({ id, change }: Asked<'editFinding'>): Promise<void> {
    await this.records.editor.change('findings', id, change);
    if (this.logged.has(id) && typeof change.note === 'string')
      this.log.add('note', { marker: id, note: change.note });
  }

  async addPicture(picture: Asked<'addPicture'>): Promise<void> {
    const { finding, kind } = picture;
    const exif = kind === 'snapshot' ? undefined : geotag(this.context.published.read, Date.now());
    const name = await this.records.pictures.add(picture, exif).catch((error: unknown) => {
      throw new UserError(
        `The ${kind === 'sonar' ? "sonar's picture" : kind} is not saved. ${messageOf(error)}`,
      );
    });
    const named = this.logged.get(finding);
    if (kind !== 'snapshot' && named?.size !== named?.add(kind).size)
      this.log.add('note', { marker: finding, [kind]: name });
    await this.gallery.added(name);
  }

  async draw(drawing: Asked<'drawOnPicture'>): Promise<void> {
    await this.records.pictures.draw(drawing);
    await this.gallery.list();
  }
}
