import { EventEmitter } from 'node:events';
import { mkdir } from 'node:fs/promises';
import { toHex } from '@shared/bytes';
import type { RecordingState } from '@shared/contract/state';
import { messageOf, UserError } from '@shared/errors';
import { monotonic } from '../system/clock';
import { causeOf, fileStamp, freeBytes, namesIn } from '../system/files';
import { Backlog } from './backlog';
import type { Ffmpeg } from './ffmpeg';
import type { VideoTag } from './flv';
import { DISK_RESERVE_BYTES } from './media-folder';
import { Recording } from './recording';

const CAPTION_SECONDS = 1;
const DISK_FULL = 'Recording has stopped, because the disk is nearly full.';

interface RecorderEvents {
  state: [RecordingState];
  /** `time` is that of the first frame. */
  started: [name: string, time: number];
  finished: [name: string, time: number, duration: number];
  failed: [problem: string];
}

export interface RecorderParts {
  folder: string;
  ffmpeg(): Promise<Ffmpeg>;
  caption(): string;
  bitRate(): number | undefined;
  freeBytes?: typeof freeBytes;
}

/** Records for as long as it is asked to: across dropouts, and into a new file when the stream's format changes. */
export class Recorder extends EventEmitter<RecorderEvents> {
  private readonly backlog = new Backlog();
  private readonly timer = setInterval(() => void this.mind(), 1000 * CAPTION_SECONDS);
  private readonly finishing = new Set<Promise<void>>();
  private readonly stems = new Set<string>();
  /** Present while recording is wanted. */
  private ffmpeg: Ffmpeg | undefined;
  private recording: Recording | undefined;
  private frameAt = -Infinity;
  private lastSize = 0;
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
    const { folder } = this.parts;
    await mkdir(folder, { recursive: true }).catch((error: unknown) =>
      Promise.reject(new UserError(`Cannot record to ${folder}: ${causeOf(error)}.`)),
    );
    if ((await this.free()) < DISK_RESERVE_BYTES)
      throw new UserError('Cannot record: the disk is nearly full. Delete old dives or recordings.');
    this.taken = await namesIn(folder);
    this.ffmpeg = await this.parts.ffmpeg();
    this.begin();
    await this.mind();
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
    const timed = this.backlog.add(tag, monotonic());
    if (tag.kind !== 'config') this.frameAt = monotonic();
    else if (this.recording && toHex(tag.body) !== toHex(this.recording.config.body)) this.end();
    if (this.recording) this.recording.add(timed);
    else this.begin();
  }

  gap(): void {
    this.backlog.clear();
  }

  private free(): Promise<number> {
    return (this.parts.freeBytes ?? freeBytes)(this.parts.folder).catch(() => NaN);
  }

  private begin(): void {
    const {
      ffmpeg,
      backlog: { config, frames },
    } = this;
    if (!ffmpeg || this.recording || !config || !frames[0]) return;
    let stem = `recording_${fileStamp()}`;
    while (this.stems.has(stem) || this.taken.some((name) => name.startsWith(`${stem}.`))) stem += 'b';
    this.stems.add(stem);
    const recording = (this.recording = new Recording(
      ffmpeg,
      this.parts.folder,
      stem,
      config,
      frames[0].time,
    ));
    this.lastSize = 0;
    for (const frame of frames) recording.add(frame);
    recording.caption(this.parts.caption(), recording.startedAt, monotonic());
    this.emit('started', `${stem}.mkv`, recording.startedAt);
    void recording.run.ended.then(() => this.recover(recording));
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
    const done: Promise<void> = recording
      .finish()
      .finally(() => this.finishing.delete(done))
      .then(
        (name) => void this.emit('finished', name, recording.startedAt, recording.duration),
        (error: unknown) => void this.emit('failed', `${cause ?? ''} ${messageOf(error)}`.trim()),
      );
    this.finishing.add(done);
  }

  private async mind(): Promise<void> {
    const { recording, parts } = this;
    const now = monotonic();
    const dropout = now - this.frameAt > CAPTION_SECONDS;
    recording?.caption(
      `${parts.caption()}${dropout ? '  ·  No video from the camera' : ''}`,
      now,
      now + CAPTION_SECONDS,
    );
    const [free, size] = await Promise.all([this.free(), recording?.size() ?? 0]);
    const growing = size > this.lastSize && recording === this.recording;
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
      seconds: this.recording && Math.round(this.recording.duration),
      freeBytes: Math.round(free / 1e7) * 1e7,
      secondsLeft: bitRate ? Math.max(0, (8 * (free - DISK_RESERVE_BYTES)) / bitRate) : undefined,
    });
  }
}
