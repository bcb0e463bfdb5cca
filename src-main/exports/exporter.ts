import type { SavedFile } from '@shared/contract/command-fields';
import type { Asked, Command } from '@shared/contract/commands';
import type { TrackFormat } from '@shared/contract/dive';
import { PACK_ENDING } from '@shared/contract/job-commands';
import { chosenLayout } from '@shared/display/overlay-layout';
import { UserError } from '@shared/errors';
import { paletteFor } from '@shared/sonar/palettes';
import type { Context } from '../context/context';
import type { LiveLog } from '../log/live-log';
import type { Recordings } from '../media/recordings';
import { safeFileName } from '../system/files';
import { FOLDERS } from '../system/paths';
import type { Delivery, DiveExport } from './deliveries';
import { ExportFolder, stemOf } from './export-folder';
import type { PaperworkThread } from './paperwork-thread';

/** What a window asks to have exported. Each is made in the paperwork's thread, with the settings as they now stand. */
export class Exporter {
  private readonly folder: ExportFolder;

  constructor(
    private readonly context: Context,
    private readonly paperwork: PaperworkThread,
    private readonly log: LiveLog,
    private readonly recordings: Recordings,
  ) {
    this.folder = new ExportFolder(context);
  }

  table(dive: string): Promise<SavedFile> {
    const { csvSemicolons: semicolons } = this.context.settings.current;
    return this.ofDive('Exporting the table', dive, 'csv', { kind: 'csv', semicolons });
  }

  track(dive: string, format: TrackFormat): Promise<SavedFile> {
    return this.ofDive('Exporting the track', dive, format, { kind: format });
  }

  async video(command: Command<'exportClip' | 'exportVideo'>): Promise<SavedFile> {
    const { type, dive, restore, sonar, ...choice } = command;
    const settings = this.context.settings.current;
    return this.ofDive(type === 'exportClip' ? 'Making the clip' : 'Making the video', dive, 'mp4', {
      ...choice,
      kind: 'video',
      ffmpeg: await this.context.ffmpeg(),
      layout: chosenLayout(settings.overlay),
      logo: settings.overlay.logo,
      position: settings.position,
      restore: restore ? settings.restore.strength : undefined,
      sonar: sonar ? paletteFor({ sonar: settings.sonar, theme: 'dark' }) : undefined,
      keepsReserve: true,
    });
  }

  diveReport({ format = 'html', ...order }: Asked<'exportReport'>): Promise<SavedFile> {
    return this.folder.add(
      'Writing the report',
      safeFileName(order.dive),
      `.${format}`,
      async (output, work) =>
        this.paperwork.deliveries.diveReport({ ...(await this.delivery()), ...order, output, format }, work),
    );
  }

  async jobReport(order: Asked<'exportJobReport'>): Promise<SavedFile> {
    return this.folder.add(
      'Writing the report',
      await this.stemOf(order),
      `.${order.format}`,
      async (output, work) =>
        this.paperwork.deliveries.jobReport({ ...(await this.delivery()), ...order, output }, work),
    );
  }

  async issue(order: Asked<'issueReport'>): Promise<SavedFile> {
    await this.endDiveOf(order, 'issue the report');
    const { file, notes } = await this.context.longWork.run('Issuing the report', async (work) =>
      this.paperwork.deliveries.issue({ ...(await this.delivery()), ...order }, work),
    );
    this.folder.tell(notes);
    return `${FOLDERS.issued}/${file}`;
  }

  async handOver(order: Asked<'handOver'>): Promise<SavedFile> {
    await this.endDiveOf(order, 'hand the job over');
    return this.folder.add(
      'Making the folder for the client',
      await this.stemOf(order),
      '',
      async (output, work) =>
        this.paperwork.deliveries.handOver({ ...(await this.delivery()), ...order, output }, work),
    );
  }

  async pack(order: Asked<'packJob'>): Promise<SavedFile> {
    await this.endDiveOf(order, 'pack the job');
    return this.folder.add('Packing the job', await this.stemOf(order), PACK_ENDING, (output, work) =>
      this.paperwork.packs.pack({ ...order, output }, work),
    );
  }

  private ofDive(label: string, id: string, extension: string, what: DiveExport): Promise<SavedFile> {
    const { settings, published } = this.context;
    return this.folder.add(label, safeFileName(id), `.${extension}`, async (output, work) => {
      const { units } = settings.current;
      const { damage, notes } = await this.paperwork.deliveries.ofDive({ ...what, id, output, units }, work);
      if (damage.length > 0 && id !== published.state.dive) published.notice(damage.join(' '));
      return notes;
    });
  }

  /** A report can do without ffmpeg. */
  private async delivery(): Promise<Delivery> {
    const { settings, published } = this.context;
    const { units, position, report, overlay, csvSemicolons } = settings.current;
    const ffmpeg = await this.context.ffmpeg().catch(() => undefined);
    return {
      ffmpeg,
      live: published.state.dive,
      settings: { units, position, report, overlay, csvSemicolons },
    };
  }

  private async stemOf({ job }: { job: string }): Promise<string> {
    return stemOf((await this.paperwork.jobs.get(job)).title);
  }

  /** What is handed over must be finished, so the job's dive in progress ends here, and another begins. */
  private async endDiveOf({ job }: { job: string }, toDo: string): Promise<void> {
    const { published } = this.context;
    const { dive, recording } = published.state;
    const isLive =
      dive && ((await this.paperwork.store.get('dives', dive)) as { job?: string } | undefined)?.job === job;
    if (isLive) published.refuseWhileArmed(toDo);
    if (isLive && recording.phase !== 'off')
      throw new UserError(`Stop recording, and let the video be saved, before you ${toDo}.`);
    await this.recordings.saved();
    if (!isLive) return;
    await this.log.beginAnother();
  }
}
