import { appendFile, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '@shared/errors';
import { sum } from '@shared/maths/scalar';
import { args, FfmpegRun, local, type Ffmpeg } from '../../system/ffmpeg';
import { flushFile, flushFolder, freeBytes, renamePatiently, sizeOf } from '../../system/files';
import { SerialQueue } from '../../system/serial-queue';
import { DISK_RESERVE_BYTES, UNFINISHED } from '../files/media-folder';
import { encodeTag, FLV_HEADER, type VideoTag } from '../video/flv';
import type { Timed } from './clock-tie';
import type { PlacedSound } from './sound';
import { SoundFile } from './sound-file';
import { subtitleCue } from './subtitles';

/** More than the lead-in can be. */
const MAX_BACKLOG_BYTES = 192e6;
const EMPTY_SOUND_BYTES = 1000;
const CLOSE_PATIENCE_MS = 10_000;

export const SOUND_SOURCES = ['microphone', 'camera'] as const;
export type SoundSource = (typeof SOUND_SOURCES)[number];

const pathsOf = (folder: string, stem: string) => ({
  video: join(folder, `${stem}${UNFINISHED}.mkv`),
  subtitles: join(folder, `${stem}${UNFINISHED}.srt`),
  sound: (source: SoundSource) => join(folder, `${stem}${UNFINISHED}.${source}.wav`),
  whole: join(folder, `${stem}.mkv`),
});

/** One file, by stream copy in an ffmpeg of its own, so that the live picture is never disturbed. */
export class Recording {
  readonly run: FfmpegRun;
  private readonly paths;
  private readonly writes = new SerialQueue();
  private readonly sounds = new Map<SoundSource, SoundFile>();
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
    const copying = args`-analyzeduration 100000 -fpsprobesize 0 -f flv -i pipe:0
      -c copy -flush_packets 1 -cluster_time_limit 100 -f matroska -n ${local(this.paths.video)}`;
    // If Leadline is killed, this one writes what it has been given, and ends with its input.
    this.run = new FfmpegRun({ ...ffmpeg, leash: [] }, copying);
    this.run.child.stdin.write(Buffer.concat([FLV_HEADER, encodeTag(config.body, 0)]));
  }

  get duration(): number {
    return Math.max(0, this.lastMs / 1000);
  }

  size(): Promise<number> {
    return sizeOf(this.paths.video);
  }

  /** A gap in the frames stays a gap in the file, so that its time is always the dive's. */
  add({ item: tag, time }: Timed<VideoTag>): void {
    const { stdin } = this.run.child;
    this.needsKeyframe =
      stdin.writableLength > MAX_BACKLOG_BYTES || (this.needsKeyframe && tag.kind !== 'key');
    if (this.needsKeyframe) return;
    this.lastMs = Math.max(this.lastMs + 1, Math.round(1000 * (time - this.startedAt)));
    stdin.write(encodeTag(tag.body, this.lastMs));
  }

  /** Sound waits in files of its own too, so that none of it can hold up the picture. */
  addSound(source: SoundSource, piece: PlacedSound): void {
    if (!this.sounds.has(source))
      this.sounds.set(source, new SoundFile(this.paths.sound(source), this.startedAt));
    this.sounds.get(source)!.add(piece);
  }

  /** ffmpeg cannot take subtitles as they come, so they wait in a file beside the video until it is finished. */
  caption(text: string, from: number, to: number): void {
    const cue = subtitleCue(++this.cues, Math.max(0, from - this.startedAt), to - this.startedAt, text);
    this.writes.run(() => appendFile(this.paths.subtitles, cue)).catch(() => {});
  }

  async finish(): Promise<string> {
    this.run.child.stdin.end();
    await Promise.race([this.run.ended, sleep(CLOSE_PATIENCE_MS, undefined, { ref: false })]);
    await Promise.all([
      this.run.kill(),
      this.writes.idle(),
      ...[...this.sounds.values()].map((file) => file.close()),
    ]);
    return finishRecording(this.ffmpeg, this.folder, this.stem);
  }
}

/**
 * Copies a recording, its sound and its subtitles into one indexed file, and returns its name. It is the same after a
 * stop and after a crash. Without room for the copy, they are kept as they are, under names that players pair up.
 */
export async function finishRecording(ffmpeg: Ffmpeg, folder: string, stem: string): Promise<string> {
  const { video, subtitles, sound, whole } = pathsOf(folder, stem);
  const parts = [subtitles, ...SOUND_SOURCES.map(sound)];
  const [size = 0, ...sizes] = await Promise.all([video, ...parts].map(sizeOf));
  const discard = () => Promise.all([video, ...parts].map((path) => rm(path, { force: true })));
  if (size === 0) {
    await discard();
    throw new UserError(`No video reached ${stem}.mkv, so it was not kept.`);
  }
  const present = parts.filter((path, i) => sizes[i]! > (path === subtitles ? 0 : EMPTY_SOUND_BYTES));
  const copy = `${whole}.tmp`;
  const hasRoom = (await freeBytes(folder)) > size + sum(sizes) + DISK_RESERVE_BYTES / 2;
  const copied = hasRoom && (await new FfmpegRun(ffmpeg, joiningArguments(video, present, copy)).ended);
  // A copy that came out much smaller has lost something.
  const isWhole = copied && (await sizeOf(copy)) > 0.8 * size - 100e3;
  // A full disk may refuse only now.
  if (
    isWhole &&
    (await flushFile(copy).then(
      () => true,
      () => false,
    ))
  )
    await renamePatiently(copy, whole);
  else {
    await rm(copy, { force: true });
    await renamePatiently(video, whole);
    for (const path of present)
      await renamePatiently(path, join(folder, basename(path).replace(UNFINISHED, '')));
  }
  await flushFolder(folder);
  await discard();
  return `${stem}.mkv`;
}

/** The two sounds become one track, since a player plays only one. FLAC loses nothing, and takes seconds for an hour. */
function joiningArguments(video: string, parts: string[], output: string): string[] {
  const sounds = parts.filter((path) => path.endsWith('.wav'));
  const subtitles = parts.filter((path) => path.endsWith('.srt'));
  return [
    ...['-i', local(video)],
    ...sounds.flatMap((path) => ['-f', 'wav', '-ignore_length', '1', '-i', local(path)]),
    ...subtitles.flatMap((path) => ['-f', 'srt', '-i', local(path)]),
    ...['-map', '0:v', '-c:v', 'copy'],
    // amix halves each sound. The limiter puts that back, without clipping.
    ...(sounds.length === 2
      ? args`-filter_complex [1:a][2:a]amix=2:longest,alimiter=level_in=2:level=0[sound] -map [sound] -sample_fmt s16`
      : sounds.flatMap(() => ['-map', '1:a'])),
    ...sounds.slice(0, 1).flatMap(() => ['-c:a', 'flac']),
    ...subtitles.flatMap(() => ['-map', `${1 + sounds.length}:s`, '-c:s', 'copy']),
    ...['-f', 'matroska', '-y', local(output)],
  ];
}
