import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { DIVE_COMMANDS, Handlers } from '@shared/contract/commands';
import { UserError } from '@shared/errors';
import type { ExportOrder } from '../dives/archive';
import { ArchiveThread } from '../dives/archive-thread';
import { monotonic } from '../system/clock';
import { causeOf, createNew, safeFileName } from '../system/files';
import { Checklist } from './checklist';
import { FOLDERS, type Context } from './context';
import type { Flying } from './flying';
import { Logging } from './logging';
import type { Media } from './media';
import type { Vehicles } from './vehicles';

const REPAIR_AFTER_MS = 4000;

/** Markers, checklists, and the dives that have been logged. */
export class Diving {
  private readonly archive: ArchiveThread;
  private readonly logging: Logging;
  private readonly checklist: Checklist;
  private readonly repairTimer: NodeJS.Timeout;
  private markers = { dive: '', count: 0 };
  private lastDive: string | undefined;

  readonly handlers: Handlers<typeof DIVE_COMMANDS> = {
    mark: ({ bytes }) => this.mark(bytes),
    noteMarker: async ({ dive, marker, note }) => {
      if (dive === this.context.board.state.dive) this.logging.log?.add('note', { marker, note });
      await this.archive.call('annotate', { id: dive, notes: { [marker]: note } });
    },
    tick: async ({ list, item, done }) => {
      const { board } = this.context;
      this.checklist.tick(list, item, done);
      // The vehicle is usually switched off and rinsed after the log has closed.
      if (!board.state.dive && this.lastDive && list === 'postDive')
        await this.archive.call('annotate', { id: this.lastDive, postDive: board.state.checklist.postDive });
    },
    listDives: () => this.archive.call('list', undefined),
    // The log in progress has no ending yet, and that is not damage.
    openDive: async ({ dive }) => ({
      ...(await this.archive.call('open', dive)),
      ...(dive === this.context.board.state.dive && { damage: [] }),
    }),
    readDive: ({ dive, from, to }) => this.archive.call('read', { id: dive, from, to }),
    renameDive: ({ dive, title }) =>
      this.archive.call('annotate', { id: dive, title }).then(() => this.changed()),
    deleteDive: async ({ dive }) => {
      if (dive === this.context.board.state.dive)
        throw new UserError('That dive is still being logged. Disconnect first.');
      await this.archive.call('remove', dive);
      this.changed();
    },
    exportCsv: ({ dive }) => this.export('Exporting the table', dive, 'csv', { kind: 'csv' }),
    exportReport: ({ dive }) => this.export('Writing the report', dive, 'html', { kind: 'report' }),
    exportClip: async ({ dive, from, to }) =>
      this.export('Making the clip', dive, 'mp4', {
        kind: 'clip',
        from,
        to,
        ffmpeg: await this.context.ffmpeg(),
      }),
  };

  constructor(
    private readonly context: Context,
    flying: Flying,
    private readonly media: Media,
    vehicles: Vehicles,
  ) {
    const folder = join(context.options.dataDir, FOLDERS.dives);
    this.archive = new ArchiveThread(folder);
    this.checklist = new Checklist(context, flying);
    this.logging = new Logging(context, flying, media, vehicles, (id) => {
      this.lastDive = id;
      this.changed();
    });
    const repair = () => this.archive.call('repair', context.board.state.dive ?? undefined);
    this.repairTimer = setTimeout(() => void repair().catch(() => {}), REPAIR_AFTER_MS);
  }

  async close(): Promise<void> {
    clearTimeout(this.repairTimer);
    this.checklist.close();
    await this.logging.finish();
    await this.archive.close();
  }

  private changed(): void {
    const { board } = this.context;
    board.set({ divesRevision: board.state.divesRevision + 1 });
  }

  /** A still that cannot be saved does not cost the marker. */
  private async mark(picture: Uint8Array): Promise<{ dive: string; marker: number }> {
    const [{ log }, { dive }, at] = [this.logging, this.context.board.state, monotonic()];
    if (!log || !dive) throw new UserError('There is no dive to mark. Connect to a vehicle first.');
    const still = await this.media.saveStill(picture).catch(() => undefined);
    log.add('marker', { still }, at);
    this.markers = { dive, count: this.markers.dive === dive ? this.markers.count + 1 : 1 };
    return { dive, marker: this.markers.count - 1 };
  }

  private export(label: string, id: string, extension: string, order: Partial<ExportOrder>): Promise<string> {
    const { jobs, options, settings, board } = this.context;
    const folder = join(options.dataDir, FOLDERS.exports);
    return jobs.run(label, async (work) => {
      const { file, name } = await createNew(folder, safeFileName(`${id}.${extension}`)).catch(
        (error: unknown) => Promise.reject(new UserError(`Cannot export: ${causeOf(error)}.`)),
      );
      await file.close();
      const output = join(folder, name);
      try {
        const damage = await this.archive.call(
          'export',
          {
            ...order,
            id,
            output,
            units: settings.current.units,
            mediaFolder: this.media.folder,
            live: id === board.state.dive,
          } as ExportOrder,
          work,
        );
        if (damage.length > 0 && id !== board.state.dive) board.notice(damage.join(' '));
        return `${FOLDERS.exports}/${name}`;
      } catch (error) {
        await rm(output, { force: true });
        throw error;
      }
    });
  }
}
