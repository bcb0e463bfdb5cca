import { EventEmitter } from 'node:events';
import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Handlers, MEDIA_COMMANDS } from '@shared/contract/commands';
import { overlayText } from '@shared/contract/overlay';
import { readPlace } from '@shared/contract/position';
import { SOUND_RATE } from '@shared/contract/sound';
import type { DiveMedia } from '@shared/dives/dive';
import { messageOf, UserError } from '@shared/errors';
import { monotonic } from '../system/clock';
import { fileStamp, namesIn, safeFileName, writeNew } from '../system/files';
import { exifIn, exifOf, withExif } from '../recording/exif';
import { kindOf, listMedia, UNFINISHED } from '../recording/media-folder';
import { Recorder } from '../recording/recorder';
import { finishRecording, sizeOf } from '../recording/recording';
import type { CameraFeed } from './wiring/camera-feed';
import type { Context } from './wiring/context';
import { FOLDERS } from '../system/paths';
import type { VehicleLink } from './wiring/vehicle-link';
import type { VideoCommands } from './video-commands';

const STILL_GROWING_MS = 1000;
/** So that what follows a lost link, or a moment's disarm, is in the same file. */
const AFTER_DISARM_MS = 5000;
const LOG_BIT_RATE = 750_000;

/** Recordings and stills on this computer. `media` events carry monotonic times. */
export class MediaCommands extends EventEmitter<{ media: [DiveMedia] }> {
  readonly folder: string;
  /** The recordings in progress. */
  current: DiveMedia[] = [];
  /** Of what else fills the disk. */
  otherBitRate = (): number => 0;
  private readonly recorders: [main: Recorder, second: Recorder];
  private recordsSecond = false;
  private repairs: Promise<void> | undefined;
  /** Present while it records only because the vehicle is or was armed. */
  private automatic: { ending?: NodeJS.Timeout } | undefined;

  readonly handlers: Handlers<typeof MEDIA_COMMANDS> = {
    record: ({ on }) => {
      if (on && this.video.main.state.phase === 'off')
        throw new UserError('There is no video to record. Choose a source in Setup.');
      clearTimeout(this.automatic?.ending);
      this.automatic = undefined;
      return this.record(on);
    },
    saveStill: async ({ bytes, copyOf }) => `${FOLDERS.media}/${await this.saveStill(bytes, copyOf)}`,
    deleteMedia: async ({ name }) => {
      if (!this.context.published.state.media.some((entry) => entry.name === name))
        throw new UserError('There is no such recording or still.');
      await rm(join(this.folder, name), { force: true });
      await this.list();
    },
  };

  constructor(
    private readonly context: Context,
    private readonly video: VideoCommands,
    private readonly vehicleLink: VehicleLink,
  ) {
    super();
    const { published, clients } = context;
    this.folder = join(context.options.dataDir, FOLDERS.media);
    this.recorders = [this.recorderFor(video.main), this.recorderFor(video.second)];
    this.recorders[0].on('state', (recording) => {
      published.set({ recording });
      // The second camera follows the first, whichever of them started or stopped first.
      const wanted = ['recording', 'waiting'].includes(recording.phase) && video.second.state.phase !== 'off';
      if (wanted !== this.recordsSecond) void this.recordSecond(wanted);
    });
    clients.on('sound', ({ bytes, from, to }) => {
      const samples = new Int16Array(new Uint8Array(bytes.subarray(0, bytes.length & ~1)).buffer);
      for (const recorder of this.recorders) recorder.addSound('microphone', samples, from, to);
    });
    let armed = false;
    published.on('patch', () => armed !== vehicleLink.armed && this.followArming((armed = !armed)));
  }

  /** For a marker: the half minute before it is saved, if it is not being recorded anyway. */
  keepLeadIn(): void {
    for (const recorder of this.recorders)
      recorder
        .keep()
        .catch((error: unknown) => this.context.published.raise('recording', 'caution', messageOf(error)));
  }

  private async record(on: boolean): Promise<void> {
    const [main] = this.recorders;
    await Promise.all([on ? main.start() : main.stop(), on || this.recordSecond(false)]);
  }

  private async recordSecond(on: boolean): Promise<void> {
    const [, second] = this.recorders;
    this.recordsSecond = on;
    await (on ? second.start() : second.stop()).catch((error: unknown) =>
      this.context.published.raise('recording', 'alarm', `Second camera: ${messageOf(error)}`),
    );
  }

  private followArming(armed: boolean): void {
    const { settings, published } = this.context;
    const fail = (error: unknown) => published.raise('recording', 'alarm', messageOf(error));
    clearTimeout(this.automatic?.ending);
    if (!armed && this.automatic) {
      this.automatic.ending = setTimeout(() => {
        this.automatic = undefined;
        this.record(false).catch(fail);
      }, AFTER_DISARM_MS);
    }
    const idle = !['recording', 'waiting'].includes(published.state.recording.phase);
    if (!armed || !idle || !settings.current.recording.whenArmed || this.video.main.state.phase === 'off')
      return;
    this.automatic = {};
    this.record(true).catch(fail);
  }

  private recorderFor(feed: CameraFeed): Recorder {
    const { context, vehicleLink, video } = this;
    const { published, settings } = context;
    const camera = feed === video.second ? { second: true } : {};
    const recorder = new Recorder({
      folder: this.folder,
      suffix: camera.second ? '_second' : '',
      ffmpeg: () => context.ffmpeg(),
      bitRate: () =>
        video.main.state.bitRate &&
        video.main.state.bitRate +
          (video.second.state.bitRate ?? 0) +
          this.otherBitRate() +
          (published.state.dive ? LOG_BIT_RATE : 0),
      caption: () =>
        overlayText({
          utcMs: Date.now(),
          heading: vehicleLink.latest('heading'),
          depth: vehicleLink.latest('depth'),
          title: settings.current.job.title,
          units: settings.current.units,
        }),
    });
    feed
      .on('tag', (tag) => recorder.add(tag))
      .on('changed', () => recorder.forget())
      .on('sound', (samples, to) =>
        recorder.addSound('camera', samples, to - samples.length / SOUND_RATE, to),
      );
    return recorder
      .on('failed', (problem) => published.raise('recording', 'alarm', problem))
      .on('started', (name, time) => {
        const entry: DiveMedia = { name, time, kind: 'video', ...camera };
        this.current = [...this.current, entry];
        this.emit('media', entry);
      })
      .on('finished', (name, time, duration) => {
        this.current = this.current.filter((entry) => entry.name !== name);
        this.emit('media', { name, time, duration, kind: 'video', ...camera });
        void this.list();
      });
  }

  private isBeingWritten(name: string): boolean {
    return this.recorders.some((recorder) => recorder.owns(name));
  }

  async open(): Promise<void> {
    await this.list();
    await (this.repairs = this.repair());
  }

  async close(): Promise<void> {
    clearTimeout(this.automatic?.ending);
    await Promise.all([...this.recorders.map((recorder) => recorder.close()), this.repairs]);
  }

  async list(): Promise<void> {
    this.context.published.set({
      media: (await listMedia(this.folder)).filter(
        ({ name, partial }) => !(partial && this.isBeingWritten(name)),
      ),
    });
  }

  /** For a file that has arrived from the camera. Its recordings are not in step with the dive, so only stills are logged. */
  async added(name: string): Promise<void> {
    if (kindOf(name) === 'still') this.emit('media', { name, time: monotonic(), kind: 'still' });
    await this.list();
  }

  async saveStill(bytes: Uint8Array, copyOf?: string, stem = 'still'): Promise<string> {
    if (bytes[0] !== 0xff || bytes[1] !== 0xd8) throw new UserError('There is no picture to save.');
    const exif = copyOf
      ? await readFile(join(this.folder, safeFileName(copyOf))).then(exifIn, () => undefined)
      : this.geotag();
    const name = await writeNew(this.folder, `${stem}_${fileStamp()}.jpg`, withExif(bytes, exif));
    await this.added(name);
    return name;
  }

  private geotag(): Uint8Array | undefined {
    const read = (channel: string) => this.vehicleLink.latest(channel);
    const place = readPlace(read);
    return (
      place &&
      exifOf({
        place,
        utcMs: Date.now(),
        depth: read('depth'),
        trueHeading: read('trueHeading'),
        radius: read('positionRadius'),
      })
    );
  }

  /** Finishes the recordings that a crash cut short. */
  private async repair(): Promise<void> {
    const suffix = `${UNFINISHED}.mkv`;
    for (const name of (await namesIn(this.folder)).filter((candidate) => candidate.endsWith(suffix))) {
      const size = await sizeOf(join(this.folder, name));
      await sleep(STILL_GROWING_MS);
      if (this.isBeingWritten(name) || (await sizeOf(join(this.folder, name))) !== size) continue;
      try {
        this.context.published.notice(
          `Repaired ${await finishRecording(await this.context.ffmpeg(), this.folder, name.slice(0, -suffix.length))}, which was cut short.`,
        );
      } catch (error) {
        this.context.published.notice(`${name} could not be repaired. ${messageOf(error)}`);
      }
      await this.list();
    }
  }
}
