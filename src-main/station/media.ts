import { EventEmitter } from 'node:events';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Handlers, MEDIA_COMMANDS } from '@shared/contract/commands';
import { overlayText } from '@shared/contract/overlay';
import type { DiveMedia } from '@shared/dives/dive';
import { messageOf, UserError } from '@shared/errors';
import { monotonic } from '../system/clock';
import { fileStamp, namesIn, writeNew } from '../system/files';
import { kindOf, listMedia, UNFINISHED } from '../video/media-folder';
import { Recorder } from '../video/recorder';
import { finishRecording, sizeOf } from '../video/recording';
import { FOLDERS, type Context } from './context';
import type { Flying } from './flying';
import type { Picture } from './picture';

const STILL_GROWING_MS = 1000;

/** Recordings and stills on this computer. `media` events carry monotonic times. */
export class Media extends EventEmitter<{ media: [DiveMedia] }> {
  readonly folder: string;
  /** The recording in progress. */
  current: DiveMedia | undefined;
  private readonly recorder: Recorder;
  private repairs: Promise<void> | undefined;

  readonly handlers: Handlers<typeof MEDIA_COMMANDS> = {
    transcodeVideo: () => this.picture.transcode(),
    record: ({ on }) => {
      if (on && this.context.board.state.video.phase === 'off')
        throw new UserError('There is no video to record. Choose a source in Setup.');
      return on ? this.recorder.start() : this.recorder.stop();
    },
    saveStill: async ({ bytes }) => `${FOLDERS.media}/${await this.saveStill(bytes)}`,
    deleteMedia: async ({ name }) => {
      if (!this.context.board.state.media.some((entry) => entry.name === name))
        throw new UserError('There is no such recording or still.');
      await rm(join(this.folder, name), { force: true });
      await this.list();
    },
  };

  constructor(
    private readonly context: Context,
    private readonly picture: Picture,
    flying: Flying,
  ) {
    super();
    const { board, settings, options } = context;
    this.folder = join(options.dataDir, FOLDERS.media);
    this.recorder = new Recorder({
      folder: this.folder,
      ffmpeg: () => context.ffmpeg(),
      bitRate: () => board.state.video.bitRate,
      caption: () =>
        overlayText({
          utcMs: Date.now(),
          heading: flying.latest('heading'),
          depth: flying.latest('depth'),
          title: settings.current.job.title,
          units: settings.current.units,
        }),
    });
    picture.on('tag', (tag) => this.recorder.add(tag)).on('gap', () => this.recorder.gap());
    this.recorder
      .on('state', (recording) => board.set({ recording }))
      .on('failed', (problem) => board.raise('recording', 'alarm', problem))
      .on('started', (name, time) => this.emit('media', (this.current = { name, time, kind: 'video' })))
      .on('finished', (name, time, duration) => {
        if (this.current?.name === name) this.current = undefined;
        this.emit('media', { name, time, duration, kind: 'video' });
        void this.list();
      });
  }

  async open(): Promise<void> {
    await this.list();
    await (this.repairs = this.repair());
  }

  async close(): Promise<void> {
    await Promise.all([this.recorder.close(), this.repairs]);
  }

  async list(): Promise<void> {
    this.context.board.set({
      media: (await listMedia(this.folder)).filter(
        ({ name, partial }) => !(partial && this.recorder.owns(name)),
      ),
    });
  }

  /** For a file that has arrived from the camera. Its recordings are not in step with the dive, so only stills are logged. */
  async added(name: string): Promise<void> {
    if (kindOf(name) === 'still') this.emit('media', { name, time: monotonic(), kind: 'still' });
    await this.list();
  }

  async saveStill(bytes: Uint8Array): Promise<string> {
    if (bytes[0] !== 0xff || bytes[1] !== 0xd8) throw new UserError('There is no picture to save.');
    const name = await writeNew(this.folder, `still_${fileStamp()}.jpg`, bytes);
    await this.added(name);
    return name;
  }

  /** Finishes the recordings that a crash cut short. */
  private async repair(): Promise<void> {
    const suffix = `${UNFINISHED}.mkv`;
    for (const name of (await namesIn(this.folder)).filter((candidate) => candidate.endsWith(suffix))) {
      const size = await sizeOf(join(this.folder, name));
      await sleep(STILL_GROWING_MS);
      if (this.recorder.owns(name) || (await sizeOf(join(this.folder, name))) !== size) continue;
      try {
        this.context.board.notice(
          `Repaired ${await finishRecording(await this.context.ffmpeg(), this.folder, name.slice(0, -suffix.length))}, which was cut short.`,
        );
      } catch (error) {
        this.context.board.notice(`${name} could not be repaired. ${messageOf(error)}`);
      }
      await this.list();
    }
  }
}
