import { EventEmitter } from 'node:events';
import { mkdir } from 'node:fs/promises';
import { toHex } from '@shared/bytes';
import type { RecordingState } from '@shared/contract/state';
import { messageOf, UserError } from '@shared/errors';
import { recordOf } from '@shared/keyed';
import { FramePace } from '@shared/video/frame-pace';
import { monotonic } from '../../system/clock';
import type { Ffmpeg } from '../../system/ffmpeg';
import { causeOf, fileStamp, freeBytes, namesIn } from '../../system/files';
import { DISK_RESERVE_BYTES } from '../files/media-folder';
import type { VideoTag } from '../video/flv';
import { Backlog, LEAD_IN } from './backlog';
import { Recording, SOUND_SOURCES, type SoundSource } from './recording';
import { SoundLine } from './sound';

const CAPTION_SECONDS = 1;
const DISK_FULL = 'Recording has stopped, because the disk is nearly full. Make room on it.';

interface RecorderEvents {
  state: [RecordingState];
  /** `time` is that of the first frame. */
  started: [name: string, time: number];
  /** No more is added to it. It has yet to be `finished`. */
  ended: [name: string, duration: number];
  finished: [name: string, time: number, duration: number];
  failed: [problem: string];
}

export interface RecorderParts {
  folder: string;
  ffmpeg(): Promise<Ffmpeg>;
  caption(): string;
  /** Of all that is written while it records. */
  bitRate(): number | undefined;
  /** Follows the time in each file's name. */
  suffix?: string;
  freeBytes?: typeof freeBytes;
}

/** Records for as long as it is asked to: across dropouts, and into a new file when the stream's format changes. */
export class Recorder extends EventEmitter<RecorderEvents> {
  private readonly backlog = new Backlog();
  private readonly timer = setInterval(() => (this.caption(), void this.mind()), 1000 * CAPTION_SECONDS);
  readonly finishing = new Set<Promise<void>>();
  private readonly stems = new Set<string>();
  /** Present while recording is wanted. */
  private ffmpeg: Ffmpeg | undefined;
  private recording: Recording | undefined;
  private readonly sounds = recordOf(SOUND_SOURCES, () => new SoundLine());
  private readonly captions: { text: string; at: number }[] = [];
  private readonly pace = new FramePace();
  private frameAt = -Infinity;
  private lastSize = 0;
  private grewAt = -Infinity;
  private askedAt = 0;
  /** The end of the last file, where the recording that is wanted goes on in another. */
  private recordedUntil = -Infinity;
  /** The names in the folder when recording was asked for. */
  private taken: string[] = [];

  constructor(private readonly parts: RecorderParts) {
    super();
  }

  /** Whether a file is being written or finished by this recorder. */
  owns(name: string): boolean {
    return (
      [...this.stems].some((stem) => name.startsWith(`${stem}.`)) &&
      (this.recording !== undefined || this.finishing.size > 0)
    );
  }

  async start(): Promise<void> {
    if (this.ffmpeg) return;
    const ffmpeg = await this.prepare();
    if (this.ffmpeg) return;
    this.ffmpeg = ffmpeg;
    this.askedAt = monotonic();
    this.recordedUntil = -Infinity;
    this.begin();
    await this.mind();
  }

  /** Saves the last half minute as a recording of its own, unless it is being recorded anyway. */
  async keep(): Promise<void> {
    if (this.ffmpeg || this.backlog.frames(monotonic()).length === 0) return;
    const recording = this.open(await this.prepare(), -Infinity);
    if (recording) await this.finish(recording);
  }

  private async prepare(): Promise<Ffmpeg> {
    const { folder } = this.parts;
    await mkdir(folder, { recursive: true }).catch((error: unknown) =>
      Promise.reject(new UserError(`Cannot record to ${folder}: ${causeOf(error)}.`)),
    );
    if ((await this.free()) < DISK_RESERVE_BYTES)
      throw new UserError('Cannot record: the disk is nearly full. Delete old dives or recordings.');
    this.taken = await namesIn(folder);
    return this.parts.ffmpeg();
  }

  async stop(): Promise<void> {
    this.ffmpeg = undefined;
    this.end();
    await this.mind();
    await Promise.all(this.finishing);
    await this.mind();
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    await this.stop();
  }

  add(tag: VideoTag): void {
    const now = monotonic();
    const frames = this.backlog.add(tag, now);
    if (tag.kind !== 'config') this.pace.add((this.frameAt = now));
    else if (this.recording && toHex(tag.body) !== toHex(this.recording.config.body)) this.end();
    if (this.recording) for (const frame of frames) this.recording.add(frame);
    else this.begin();
  }

  /** `from` and `to` are on the sound's own clock. */
  addSound(source: SoundSource, samples: Int16Array, from: number, to: number): void {
    for (const piece of this.sounds[source].add(samples, from, to, monotonic()))
      this.recording?.addSound(source, piece);
  }

  /** Another camera has been chosen. */
  forget(): void {
    this.backlog.clear();
  }

  /** Nothing from before this moment is in any file that is begun after it. A recording goes on from the next keyframe. */
  cut(): void {
    this.end();
    this.backlog.clear();
    this.captions.length = 0;
  }

  private free(): Promise<number> {
    return (this.parts.freeBytes ?? freeBytes)(this.parts.folder).catch(() => NaN);
  }

  private begin(): void {
    const recording = this.ffmpeg && !this.recording && this.open(this.ffmpeg, this.recordedUntil);
    if (!recording) return;
    this.recording = recording;
    this.lastSize = 0;
    this.grewAt = -Infinity;
    void recording.run.ended.then(() => this.recover(recording));
  }

  /** A new file, with what has been kept of the time from the last keyframe before `since`. */
  private open(ffmpeg: Ffmpeg, since: number): Recording | undefined {
    const { config } = this.backlog;
    const kept = this.backlog.frames(monotonic());
    const frames = kept.slice(
      Math.max(
        0,
        kept.findLastIndex(({ item, time }) => item.kind === 'key' && time <= since),
      ),
    );
    if (!config || !frames[0]) return undefined;
    let stem = `recording_${fileStamp()}${this.parts.suffix ?? ''}`;
    while (this.stems.has(stem) || this.taken.some((name) => name.startsWith(`${stem}.`))) stem += 'b';
    this.stems.add(stem);
    const recording = new Recording(ffmpeg, this.parts.folder, stem, config, frames[0].time);
    for (const frame of frames) recording.add(frame);
    for (const source of SOUND_SOURCES)
      for (const piece of this.sounds[source].kept) recording.addSound(source, piece);
    const captions = this.captions.filter(({ at }) => at + CAPTION_SECONDS > recording.startedAt);
    for (const { text, at } of captions) recording.caption(text, at, at + CAPTION_SECONDS);
    this.emit('started', `${stem}.mkv`, recording.startedAt);
    return recording;
  }

  /** A disk that fills at once ends ffmpeg before `mind` has seen it. */
  private async recover(recording: Recording): Promise<void> {
    const full = (await this.free()) < DISK_RESERVE_BYTES;
    if (this.recording !== recording) return;
    // One that never wrote anything would fail in the same way again.
    if (full || this.lastSize === 0) this.ffmpeg = undefined;
    const sequel = this.ffmpeg ? ' It goes on in a new file.' : '';
    this.end(
      full
        ? DISK_FULL
        : `The recording was interrupted (${recording.run.lastLine || 'ffmpeg ended'}).${sequel}`,
    );
  }

  /** Each failure replaces the last on the screen, so one in finishing the file repeats the `cause`. */
  private end(cause?: string): void {
    if (cause) this.emit('failed', cause);
    const { recording } = this;
    if (!recording) return;
    this.recording = undefined;
    this.recordedUntil = recording.startedAt + recording.duration;
    void this.finish(recording, cause);
  }

  private finish(recording: Recording, cause = ''): Promise<void> {
    this.emit('ended', `${recording.stem}.mkv`, recording.duration);
    const done: Promise<void> = recording
      .finish()
      .finally(() => this.finishing.delete(done))
      .then(
        (name) => void this.emit('finished', name, recording.startedAt, recording.duration),
        (error: unknown) => void this.emit('failed', `${cause} ${messageOf(error)}`.trim()),
      );
    this.finishing.add(done);
    return done;
  }

  private caption(): void {
    const at = monotonic();
    const dropout = at - this.frameAt > this.pace.patience(CAPTION_SECONDS);
    const text = `${this.parts.caption()}${dropout ? '  ·  No video from the camera' : ''}`;
    this.captions.splice(0, this.captions.push({ text, at }) - (2 * LEAD_IN) / CAPTION_SECONDS);
    this.recording?.caption(text, at, at + CAPTION_SECONDS);
  }

  private async mind(): Promise<void> {
    const { recording, parts } = this;
    const [free, size] = await Promise.all([this.free(), recording?.size() ?? 0]);
    if (size > this.lastSize && recording === this.recording) this.grewAt = monotonic();
    const growing = this.recording && monotonic() - this.grewAt < this.pace.patience(CAPTION_SECONDS / 2);
    this.lastSize = size;
    if (this.ffmpeg && free < DISK_RESERVE_BYTES) {
      this.end(DISK_FULL);
      return this.stop();
    }
    const bitRate = parts.bitRate();
    this.emit('state', {
      phase: this.ffmpeg
        ? growing
          ? 'recording'
          : 'waiting'
        : this.finishing.size > 0
          ? 'finishing'
          : 'off',
      seconds: this.recording && Math.round(monotonic() - this.askedAt),
      freeBytes: Math.round(free / 1e7) * 1e7,
      secondsLeft: bitRate ? Math.max(0, (8 * (free - DISK_RESERVE_BYTES)) / bitRate) : undefined,
    });
  }
}
