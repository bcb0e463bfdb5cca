import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { DiveMedia } from '@shared/contract/dive';
import { SOUND_RATE } from '@shared/contract/sound';
import { overlayText } from '@shared/display/texts';
import { messageOf, UserError } from '@shared/errors';
import type { Context } from '../context/context';
import type { LiveLog } from '../log/live-log';
import { namesIn, sizeOf } from '../system/files';
import type { CameraFeed } from './camera-feed';
import { UNFINISHED } from './files/media-folder';
import type { Gallery } from './gallery';
import type { LiveVideo } from './live-video';
import { Recorder } from './recording/recorder';
import { finishRecording } from './recording/recording';

const STILL_GROWING_MS = 1000;
/** So that what follows a lost link, or a moment's disarm, is in the same file. */
const AFTER_DISARM_MS = 5000;
const LOG_BIT_RATE = 750_000;

/** Records both cameras: by hand, while armed, or before a marker. */
export class Recordings {
  /** The recordings in progress, with monotonic times. */
  private current: DiveMedia[] = [];
  private readonly recorders: [main: Recorder, second: Recorder];
  private recordsSecond = false;
  private repairs: Promise<void> | undefined;
  /** Present while it records only because the vehicle is or was armed. */
  private automatic: { ending?: NodeJS.Timeout } | undefined;

  constructor(
    private readonly context: Context,
    private readonly video: LiveVideo,
    private readonly gallery: Gallery,
    private readonly log: LiveLog,
    /** Of what else fills the disk. */
    private readonly otherBitRate: () => number,
  ) {
    const { published, clients } = context;
    this.recorders = [this.recorderFor(video.main), this.recorderFor(video.second)];
    gallery.recorders.push(...this.recorders);
    log.on('began', () => this.current.forEach((entry) => log.addMedia(entry)));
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
    published.on('patch', () => armed !== published.armed && this.followArming((armed = !armed)));
  }

  setByHand(on: boolean): Promise<void> {
    if (on && this.video.main.state.phase === 'off')
      throw new UserError('There is no video to record. Choose a source in Setup.');
    clearTimeout(this.automatic?.ending);
    this.automatic = undefined;
    return this.record(on);
  }

  /** For a marker: the half minute before it is saved, if it is not being recorded anyway. */
  keepLeadIn(): void {
    for (const recorder of this.recorders)
      recorder.keep().catch((error: unknown) => this.fail(error, 'caution'));
  }

  /** Between two jobs, which share no second of video. */
  cut(): void {
    for (const recorder of this.recorders) recorder.cut();
  }

  /** Resolves once every recording that has ended is in its file. */
  async saved(): Promise<void> {
    await Promise.all(this.recorders.flatMap((recorder) => [...recorder.finishing]));
  }

  private fail(error: unknown, level: 'alarm' | 'caution' = 'alarm'): void {
    const advice = 'Press Record if the status bar does not say Recording.';
    this.context.published.raise('recording', level, `${messageOf(error)} ${advice}`);
  }

  private async record(on: boolean): Promise<void> {
    const [main] = this.recorders;
    await Promise.all([on ? main.start() : main.stop(), on || this.recordSecond(false)]);
  }

  private async recordSecond(on: boolean): Promise<void> {
    const [, second] = this.recorders;
    this.recordsSecond = on;
    await (on ? second.start() : second.stop()).catch((error: unknown) =>
      this.fail(`Second camera: ${messageOf(error)}`),
    );
  }

  private followArming(armed: boolean): void {
    const { settings, published } = this.context;
    const fail = (error: unknown) => this.fail(error);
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
    const { context, video } = this;
    const { published, settings } = context;
    const camera = feed === video.second ? { second: true } : {};
    const recorder = new Recorder({
      folder: this.gallery.folder,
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
          heading: published.read('heading'),
          depth: published.read('depth'),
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
      .on('failed', (problem) => this.fail(problem))
      .on('started', (name, time) => {
        const entry: DiveMedia = { name, time, kind: 'video', ...camera };
        this.current = [...this.current, entry];
        this.log.addMedia(entry);
      })
      .on('ended', (name, duration) => {
        this.log.addMedia({ ...this.current.find((entry) => entry.name === name)!, duration });
        this.current = this.current.filter((entry) => entry.name !== name);
      })
      .on('finished', () => void this.gallery.list());
  }

  async open(): Promise<void> {
    await this.gallery.list();
    await (this.repairs = this.repair());
  }

  async close(): Promise<void> {
    clearTimeout(this.automatic?.ending);
    await Promise.all([...this.recorders.map((recorder) => recorder.close()), this.repairs]);
  }

  /** Finishes the recordings that a crash cut short. */
  private async repair(): Promise<void> {
    const suffix = `${UNFINISHED}.mkv`;
    for (const name of (await namesIn(this.gallery.folder)).filter((candidate) =>
      candidate.endsWith(suffix),
    )) {
      const size = await sizeOf(join(this.gallery.folder, name));
      await sleep(STILL_GROWING_MS);
      if (this.gallery.isBeingWritten(name) || (await sizeOf(join(this.gallery.folder, name))) !== size)
        continue;
      try {
        this.context.published.notice(
          `Repaired ${await finishRecording(await this.context.ffmpeg(), this.gallery.folder, name.slice(0, -suffix.length))}, which was cut short.`,
        );
      } catch (error) {
        this.context.published.notice(`${name} could not be repaired. ${messageOf(error)}`);
      }
      await this.gallery.list();
    }
  }
}
