import type { SavedFile } from '@shared/contract/command-fields';
import type { Command } from '@shared/contract/commands';
import type { TrackFormat } from '@shared/contract/dive';
import { PACK_ENDING, type ReportFormat } from '@shared/contract/job-commands';
import { chosenLayout } from '@shared/display/overlay-layout';
import { UserError } from '@shared/errors';
import { paletteFor } from '@shared/sonar/palettes';
import type { Context } from '../context/context';
import type { LiveLog } from '../log/live-log';
import type { Recordings } from '../media/recordings';
import type { Delivery, DiveExport } from './deliveries';
import { ExportFolder } from './export-folder';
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

  diveReport(dive: string, format: ReportFormat = 'html'): Promise<SavedFile> {
    return this.folder.file('Writing the report', `${dive}.${format}`, async (draft, work) =>
      this.paperwork.deliveries.diveReport({ ...(await this.delivery(draft)), dive, format }, work),
    );
  }

  async jobReport(job: string, format: ReportFormat): Promise<SavedFile> {
    return this.folder.file(
      'Writing the report',
      `${await this.stemOf(job)}.${format}`,
      async (draft, work) =>
        this.paperwork.deliveries.jobReport({ ...(await this.delivery(draft)), job, format }, work),
    );
  }

  async handOver(job: string): Promise<SavedFile> {
    await this.endDiveOf(job, 'hand the job over');
    return this.folder.newFolder(
      'Making the folder for the client',
      await this.stemOf(job),
      async (draft, work) =>
        this.paperwork.deliveries.handOver({ ...(await this.delivery(draft)), job }, work),
    );
  }

  async pack(job: string): Promise<SavedFile> {
    await this.endDiveOf(job, 'pack the job');
    return this.folder.file('Packing the job', `${await this.stemOf(job)}${PACK_ENDING}`, (output, work) =>
      this.paperwork.deliveries.pack({ job, output }, work),
    );
  }

  private ofDive(label: string, id: string, extension: string, what: DiveExport): Promise<SavedFile> {
    const { settings, published } = this.context;
    return this.folder.file(label, `${id}.${extension}`, async (output, work) => {
      const { units } = settings.current;
      const { damage, notes } = await this.paperwork.deliveries.ofDive({ ...what, id, output, units }, work);
      if (damage.length > 0 && id !== published.state.dive) published.notice(damage.join(' '));
      return notes;
    });
  }

  /** A report can do without ffmpeg. */
  private async delivery(output: string): Promise<Delivery> {
    const { settings, published } = this.context;
    const { units, position, report, overlay, csvSemicolons } = settings.current;
    const ffmpeg = await this.context.ffmpeg().catch(() => undefined);
    return {
      output,
      ffmpeg,
      live: published.state.dive,
      settings: { units, position, report, overlay, csvSemicolons },
    };
  }

  private async stemOf(job: string): Promise<string> {
    const { title } = await this.paperwork.jobs.read(job);
    return [...title.replace(/[\\/]/g, '-')].slice(0, 50).join('').trim() || 'Job';
  }

  /** What is handed over must be finished, so the job's dive in progress ends here, and another begins. */
  private async endDiveOf(job: string, toDo: string): Promise<void> {
    const { published } = this.context;
    const { dive, recording } = published.state;
    if (!dive || (await this.paperwork.jobs.jobOf(dive)) !== job) return;
    published.refuseWhileArmed(toDo);
    if (recording.phase !== 'off' || this.recordings.current.length > 0)
      throw new UserError(`Stop recording, and let the video be saved, before you ${toDo}.`);
    await this.log.beginAnother();
  }
}
