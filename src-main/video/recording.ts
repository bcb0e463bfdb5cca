import { appendFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '@shared/errors';
import { freeBytes, renamePatiently } from '../system/files';
import { SerialQueue } from '../system/serial-queue';
import type { TimedTag } from './backlog';
import { FfmpegRun, type Ffmpeg } from './ffmpeg';
import { encodeTag, FLV_HEADER, type VideoTag } from './flv';
import { DISK_RESERVE_BYTES, UNFINISHED } from './media-folder';
import { subtitleCue } from './subtitles';

const MAX_BACKLOG_BYTES = 64e6;
const CLOSE_PATIENCE_MS = 10_000;

const pathsOf = (folder: string, stem: string) => ({
  video: join(folder, `${stem}${UNFINISHED}.mkv`),
  subtitles: join(folder, `${stem}${UNFINISHED}.srt`),
  whole: join(folder, `${stem}.mkv`),
});

export const sizeOf = (path: string): Promise<number> =>
  stat(path).then(
    ({ size }) => size,
    () => 0,
  );

/** One file, by stream copy in an ffmpeg of its own, so that the live picture is never disturbed. */
export class Recording {
  readonly run: FfmpegRun;
  private readonly paths;
  private readonly writes = new SerialQueue();
  private lastMs = -1;
  private cues = 0;
  private needsKeyframe = true;

  /** `startedAt` is the time of the first frame. */
  constructor(
    private readonly ffmpeg: Ffmpeg,
    private readonly folder: string,
    readonly stem: string,
    readonly config: VideoTag,
    readonly startedAt: number,
  ) {
    this.paths = pathsOf(folder, stem);
    // Short clusters, flushed at once, are what survives a crash.
    const output = [
      '-c',
      'copy',
      '-flush_packets',
      '1',
      '-cluster_time_limit',
      '100',
      '-f',
      'matroska',
      '-n',
      `file:${this.paths.video}`,
    ];
    this.run = new FfmpegRun(ffmpeg, [
      '-analyzeduration',
      '100000',
      '-fpsprobesize',
      '0',
      '-f',
      'flv',
      '-i',
      'pipe:0',
      ...output,
    ]);
    this.run.child.stdin.write(Buffer.concat([FLV_HEADER, encodeTag(config.body, 0)]));
  }

  get duration(): number {
    return Math.max(0, this.lastMs / 1000);
  }

  size(): Promise<number> {
    return sizeOf(this.paths.video);
  }

  /** A gap in the frames stays a gap in the file, so that its time is always the dive's. */
  add({ tag, time }: TimedTag): void {
    const { stdin } = this.run.child;
    this.needsKeyframe =
      tag.kind === 'config' ||
      stdin.writableLength > MAX_BACKLOG_BYTES ||
      (this.needsKeyframe && tag.kind !== 'key');
    if (this.needsKeyframe) return;
    this.lastMs = Math.max(this.lastMs + 1, Math.round(1000 * (time - this.startedAt)));
    stdin.write(encodeTag(tag.body, this.lastMs));
  }

  /** ffmpeg cannot take subtitles as they come, so they wait in a file beside the video until it is finished. */
  caption(text: string, from: number, to: number): void {
    const cue = subtitleCue(++this.cues, Math.max(0, from - this.startedAt), to - this.startedAt, text);
    this.writes.run(() => appendFile(this.paths.subtitles, cue)).catch(() => {});
  }

  async finish(): Promise<string> {
    this.run.child.stdin.end();
    await Promise.race([this.run.ended, sleep(CLOSE_PATIENCE_MS, undefined, { ref: false })]);
    await Promise.all([this.run.kill(), this.writes.idle()]);
    return finishRecording(this.ffmpeg, this.folder, this.stem);
  }
}

/**
 * Copies a recording and its subtitles into one indexed file, and returns its name. It is the same after a stop and
 * after a crash. Without room for the copy, the two are kept as they are, under names that players pair up.
 */
export async function finishRecording(ffmpeg: Ffmpeg, folder: string, stem: string): Promise<string> {
  const { video, subtitles, whole } = pathsOf(folder, stem);
  const size = await sizeOf(video);
  if (size === 0) {
    await Promise.all([video, subtitles].map((path) => rm(path, { force: true })));
    throw new UserError(`No video reached ${stem}.mkv, so it was not kept.`);
  }
  const copy = `${whole}.tmp`;
  const captions = (await sizeOf(subtitles)) > 0 ? ['-f', 'srt', '-i', `file:${subtitles}`] : [];
  const hasRoom = (await freeBytes(folder)) > size + DISK_RESERVE_BYTES / 2;
  const copied =
    hasRoom &&
    (await new FfmpegRun(ffmpeg, [
      '-i',
      `file:${video}`,
      ...captions,
      '-c',
      'copy',
      '-f',
      'matroska',
      '-y',
      `file:${copy}`,
    ]).ended);
  // A copy that came out much smaller has lost something.
  if (copied && (await sizeOf(copy)) > 0.8 * size - 100e3) {
    await renamePatiently(copy, whole);
    await Promise.all([video, subtitles].map((path) => rm(path, { force: true })));
  } else {
    await rm(copy, { force: true });
    await renamePatiently(video, whole);
    if (captions.length > 0) await renamePatiently(subtitles, join(folder, `${stem}.srt`));
  }
  return `${stem}.mkv`;
}
