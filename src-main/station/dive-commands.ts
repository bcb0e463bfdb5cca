import { EventEmitter } from 'node:events';
import type { Command, DIVE_COMMANDS, Handlers } from '@shared/contract/commands';
import { readPlace } from '@shared/contract/position';
import { UserError } from '@shared/errors';
import { FIRST_ADDED } from '@shared/inspection/finding';
import { along, displaced } from '@shared/navigation/geodesy';
import { paletteFor } from '@shared/sonar/palettes';
import { chosenLayout } from '@shared/video/overlay-layout';
import type { ExportOrder } from '../dives/archive';
import { ArchiveThread } from '../dives/archive-thread';
import { monotonic } from '../system/clock';
import type { Checklist } from './wiring/checklist';
import type { Context } from './wiring/context';
import type { VehicleLink } from './wiring/vehicle-link';
import { DiveLogging } from './wiring/dive-logging';
import { Exports } from './wiring/exports';
import { SonarFeed } from './wiring/sonar-feed';
import type { InstrumentCommands } from './instrument-commands';
import type { MediaCommands } from './media-commands';
import type { VehicleCommands } from './vehicle-commands';

const REPAIR_AFTER_MS = 4000;

/** Markers, checklists, and the dives that have been logged. */
export class DiveCommands extends EventEmitter<{ marked: []; noted: [] }> {
  readonly archive: ArchiveThread;
  readonly logging: DiveLogging;
  readonly exports: Exports;
  private readonly sonar: SonarFeed;
  private readonly repairTimer: NodeJS.Timeout;
  private markers = { dive: '', count: 0 };
  private lastDive: string | undefined;

  readonly handlers: Handlers<typeof DIVE_COMMANDS> = {
    mark: (command) => this.mark(command),
    noteMarker: async ({ dive, marker, note }) => {
      if (dive === this.context.published.state.dive && marker < FIRST_ADDED)
        this.logging.log?.add('note', { marker, note });
      await this.archive.call('annotate', { id: dive, notes: { [marker]: note } });
      this.emit('noted');
    },
    tick: async ({ list, item, done }) => {
      const { published } = this.context;
      this.checklist.tick(list, item, done);
      // The vehicle is usually switched off and rinsed after the log has closed.
      if (!published.state.dive && this.lastDive && list === 'postDive')
        await this.archive.call('annotate', {
          id: this.lastDive,
          postDive: published.state.checklist.postDive,
        });
    },
    listDives: () => this.archive.call('list', undefined),
    // The log in progress has no ending yet, and that is not damage.
    openDive: async ({ dive }) => ({
      ...(await this.archive.call('open', dive)),
      ...(dive === this.context.published.state.dive && { damage: [] }),
    }),
    readDive: ({ dive, from, to }) => this.archive.call('read', { id: dive, from, to }),
    readSonar: ({ dive, from, to }) => this.archive.call('readSonar', { id: dive, from, to }),
    renameDive: ({ dive, title }) =>
      this.archive.call('annotate', { id: dive, title }).then(() => this.changed()),
    deleteDive: async ({ dive }) => {
      if (dive === this.context.published.state.dive)
        throw new UserError('That dive is still being logged. Disconnect first.');
      await this.archive.call('remove', dive);
      this.changed();
    },
    exportCsv: ({ dive }) =>
      this.export('Exporting the table', dive, 'csv', {
        kind: 'csv',
        semicolons: this.context.settings.current.csvSemicolons,
      }),
    exportReport: ({ dive, format = 'html' }) =>
      this.exports.file('Writing the report', `${dive}.${format}`, async (draft, work) =>
        this.archive.deliveries(
          'diveReport',
          { ...(await this.exports.delivery(draft)), dive, format },
          work,
        ),
      ),
    exportTrack: ({ dive, format }) => this.export('Exporting the track', dive, format, { kind: format }),
    exportClip: (command) => this.exportVideo('Making the clip', command),
    exportVideo: (command) => this.exportVideo('Making the video', command),
  };

  constructor(
    private readonly context: Context,
    private readonly vehicleLink: VehicleLink,
    private readonly media: MediaCommands,
    vehicles: VehicleCommands,
    instruments: InstrumentCommands,
    private readonly checklist: Checklist,
  ) {
    super();
    this.archive = new ArchiveThread(context.options.dataDir);
    this.exports = new Exports(context);
    this.logging = new DiveLogging(context, vehicleLink, media, vehicles, instruments, (id) => {
      this.lastDive = id;
      this.changed();
    });
    this.sonar = new SonarFeed(context, vehicleLink, instruments, () => this.logging.log);
    media.otherBitRate = () => this.sonar.bitRate;
    const tidy = async () => {
      await this.archive.call('repair', context.published.state.dive ?? undefined);
      await this.archive.call('prunePractice', { liveId: context.published.state.dive ?? undefined });
    };
    this.repairTimer = setTimeout(() => void tidy().catch(() => {}), REPAIR_AFTER_MS);
  }

  async close(): Promise<void> {
    clearTimeout(this.repairTimer);
    this.checklist.close();
    await Promise.all([this.logging.finish(), this.sonar.close()]);
    await this.archive.close();
  }

  /** Ends the dive in progress, and goes on in a new one. */
  beginAnother(): Promise<void> {
    const finished = this.logging.finish();
    this.logging.begin();
    return finished;
  }

  changed(): void {
    const { published } = this.context;
    published.set({ divesRevision: published.state.divesRevision + 1 });
  }

  /** A still that cannot be saved does not cost the marker. */
  private async mark({
    bytes,
    sonarFrom = bytes.length,
    ageS = 0,
    target,
  }: Command<'mark'>): Promise<{ dive: string; marker: number }> {
    const [{ log }, { dive }, at] = [this.logging, this.context.published.state, monotonic() - ageS];
    if (!log || !dive) throw new UserError('There is no dive to mark. Connect to a vehicle first.');
    const read = (channel: string) => this.vehicleLink.latest(channel);
    const [own, part] = [readPlace(read), this.context.settings.current.inspection.part || undefined];
    const place = target && own && displaced(own, along(target.bearing + read('declination'), target.range));
    this.media.keepLeadIn();
    const still = await this.media.saveStill(bytes.subarray(0, sonarFrom)).catch(() => undefined);
    const sonar = await this.media
      .saveStill(bytes.subarray(sonarFrom), undefined, 'sonar')
      .catch(() => undefined);
    log.add('marker', { still, sonar, ...(place && { place }), part }, at);
    this.emit('marked');
    this.markers = { dive, count: this.markers.dive === dive ? this.markers.count + 1 : 1 };
    return { dive, marker: this.markers.count - 1 };
  }

  private async exportVideo(
    label: string,
    { dive, restore, sonar, ...choice }: Command<'exportClip' | 'exportVideo'>,
  ): Promise<string> {
    const {
      overlay,
      position,
      restore: { strength },
    } = this.context.settings.current;
    return this.export(label, dive, 'mp4', {
      ...choice,
      kind: 'video',
      ffmpeg: await this.context.ffmpeg(),
      layout: chosenLayout(overlay),
      logo: overlay.logo,
      position,
      restore: restore ? strength : undefined,
      sonar: sonar ? paletteFor({ ...this.context.settings.current, theme: 'dark' }) : undefined,
      keepsReserve: true,
    });
  }

  private export(label: string, id: string, extension: string, order: Partial<ExportOrder>): Promise<string> {
    const { settings, published } = this.context;
    return this.exports.file(label, `${id}.${extension}`, async (output, work) => {
      const common = { id, output, units: settings.current.units, mediaFolder: this.media.folder };
      const { damage, notes } = await this.archive.call(
        'export',
        { ...order, ...common } as ExportOrder,
        work,
      );
      if (damage.length > 0 && id !== published.state.dive) published.notice(damage.join(' '));
      return notes;
    });
  }
}
