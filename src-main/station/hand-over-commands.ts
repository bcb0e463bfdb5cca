import { join } from 'node:path';
import type { Handlers } from '@shared/contract/commands';
import { PACK_ENDING, type HAND_OVER_COMMANDS } from '@shared/contract/job-commands';
import { UserError } from '@shared/errors';
import { WORK_PREFIX } from '../delivery/work-prefix';
import { PACK_LIMITS } from '../jobs/pack-format';
import { checkRoom } from '../recording/media-folder';
import { JOBS_FOLDER } from '../system/paths';
import { SerialQueue } from '../system/serial-queue';
import type { DiveCommands } from './dive-commands';
import type { JobCommands } from './job-commands';
import type { MediaCommands } from './media-commands';
import type { Context } from './wiring/context';
import { Upload } from './wiring/upload';
import type { VehicleLink } from './wiring/vehicle-link';

/** A job's report, its folder for the client, and its move to another computer. */
export class HandOverCommands {
  private readonly upload: Upload;
  private readonly importing = new SerialQueue();

  readonly handlers: Handlers<typeof HAND_OVER_COMMANDS> = {
    exportJobReport: async ({ job, format }) =>
      this.dives.exports.file(
        'Writing the report',
        `${await this.stemOf(job)}.${format}`,
        async (draft, work) =>
          this.deliveries('jobReport', { ...(await this.dives.exports.delivery(draft)), job, format }, work),
      ),
    handOver: async ({ job }) => {
      await this.endDiveOf(job, 'hand the job over');
      return this.dives.exports.newFolder(
        'Making the folder for the client',
        await this.stemOf(job),
        async (draft, work) =>
          this.deliveries('handOver', { ...(await this.dives.exports.delivery(draft)), job }, work),
      );
    },
    packJob: async ({ job }) => {
      await this.endDiveOf(job, 'pack the job');
      return this.dives.exports.file(
        'Packing the job',
        `${await this.stemOf(job)}${PACK_ENDING}`,
        (output, work) => this.deliveries('pack', { job, output }, work),
      );
    },
    uploadJob: (piece) =>
      this.importing.run(async () => {
        this.vehicleLink.refuseWhileArmed('import a job');
        if (piece.size > PACK_LIMITS.bytes)
          throw new UserError(`That file is larger than ${PACK_LIMITS.bytes / 1e9} GB.`);
        // It is there twice while it is unpacked.
        if (piece.offset === 0) await checkRoom(this.context.options.dataDir, 2 * piece.size);
        await this.upload.receive({ ...piece, name: 'The job' });
      }),
    importJob: ({ replace = false }) => this.importing.run(() => this.import(replace)),
  };

  constructor(
    private readonly context: Context,
    private readonly vehicleLink: VehicleLink,
    private readonly dives: DiveCommands,
    private readonly jobs: JobCommands,
    private readonly media: MediaCommands,
  ) {
    this.upload = new Upload(join(context.options.dataDir, JOBS_FOLDER, `${WORK_PREFIX}upload`));
  }

  close(): Promise<void> {
    return this.importing.run(() => this.upload.discard());
  }

  private get deliveries() {
    return this.dives.archive.deliveries;
  }

  private async stemOf(job: string): Promise<string> {
    const { title } = await this.dives.archive.jobs('read', job);
    return [...title.replace(/[\\/]/g, '-')].slice(0, 50).join('').trim() || 'Job';
  }

  /** What is handed over must be finished, so the job's dive in progress ends here, and another begins. */
  private async endDiveOf(job: string, toDo: string): Promise<void> {
    const { state } = this.context.published;
    if (!state.dive || (await this.dives.archive.jobs('jobOf', state.dive)) !== job) return;
    this.vehicleLink.refuseWhileArmed(toDo);
    if (state.recording.phase !== 'off' || this.media.current.length > 0)
      throw new UserError(`Stop recording, and let the video be saved, before you ${toDo}.`);
    await this.dives.beginAnother();
  }

  /** The file is kept for as long as the user has yet to say whether it replaces the job that is here. */
  private async import(replace: boolean) {
    const { upload } = this;
    if (!upload.whole) throw new UserError('No whole job has arrived. Import it again.');
    const result = await this.context.longWork
      .run('Unpacking the job', (work) => this.deliveries('import', { path: upload.path, replace }, work))
      .catch(async (error: unknown) => {
        await upload.discard();
        throw error;
      });
    if (result.isHere) return result;
    await Promise.all([upload.discard(), this.media.list()]);
    await this.jobs.choose(result.job);
    this.dives.changed();
    return result;
  }
}
