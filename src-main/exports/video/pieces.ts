import { join } from 'node:path';
import type { Dive } from '@shared/contract/dive';
import { clockText } from '@shared/display/texts';
import { UserError } from '@shared/errors';
import { sum } from '@shared/maths/scalar';
import { FfmpegRun, local, type Ffmpeg } from '../../system/ffmpeg';
import { safeFileName, sizeOf } from '../../system/files';
import { lastPictureTime } from './last-picture';

/** Anything shorter is an overlap's rounding. */
const SHORTEST = 0.1;
/** A mark ends the recording that it keeps, and may lie this far past its last frame. */
const GRACE = 1;
/** Sound and subtitles may run so much longer than the pictures in a recording that has lost nothing. */
const SLACK = 1;

export interface Recorded {
  path: string;
  width: number;
  height: number;
  frameRate: number;
  hasSound: boolean;
  /** BT.601, where it says so or is of standard definition. */
  oldColours: boolean;
}

/** A stretch of one recording. Its `frameRate` is the export's, and its `seconds` are whole frames of that. */
export interface Piece extends Recorded {
  /** In the dive, and in the file. */
  from: number;
  seek: number;
  seconds: number;
}

/** Where a time of the dive is in the pieces end to end, and where its own piece begins and ends there. */
export function inExport(
  pieces: readonly Piece[],
  time: number,
): Record<'at' | 'start' | 'end', number> | undefined {
  const index = pieces.findLastIndex(({ from, seconds }) => time >= from && time <= from + seconds + GRACE);
  if (index < 0) return undefined;
  const { from, seconds } = pieces[index]!;
  const start = sum(pieces.slice(0, index).map((piece) => piece.seconds));
  return { at: Math.max(0, start + Math.min(time - from, seconds - SHORTEST)), start, end: start + seconds };
}

/** The package has no ffprobe, so this reads what ffmpeg says of its input. */
async function probe(
  ffmpeg: Ffmpeg,
  path: string,
): Promise<(Recorded & { duration: number; picturesEnd: number }) | undefined> {
  const run = new FfmpegRun(ffmpeg, ['-loglevel', 'info', '-f', 'matroska', '-i', local(path)]);
  const [last] = await Promise.all([lastPictureTime(path).catch(() => undefined), run.ended]);
  const video = /Stream .*Video: .*/.exec(run.log)?.[0] ?? '';
  const [, width, height] = /, (\d{2,5})x(\d{2,5})/.exec(video) ?? [];
  const [, hours, minutes, seconds] = /Duration: (\d+):(\d+):([\d.]+)/.exec(run.log) ?? [];
  if (!width || !height || last === undefined) return undefined;
  const frameRate = Number(/([\d.]+) tbr/.exec(video)?.[1] ?? 25);
  return {
    path,
    width: Number(width),
    height: Number(height),
    frameRate,
    hasSound: /Stream .*Audio: /.test(run.log),
    oldColours: /bt470|smpte170m/.test(video) || (!video.includes('bt709') && Number(height) < 720),
    duration: 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds),
    picturesEnd: last + 1 / frameRate,
  };
}

/** In whole frames of one rate, so that sound and chapters stay in step over any number of pieces. */
function inWholeFrames(pieces: Piece[]): Piece[] {
  const own = pieces.reduce((longest, piece) =>
    piece.seconds > longest.seconds ? piece : longest,
  ).frameRate;
  const frameRate = own > 27 && own < 100 && Math.round(own) !== 50 ? 30 : 25;
  return pieces.map((piece) => ({
    ...piece,
    frameRate,
    seconds: Math.round(piece.seconds * frameRate) / frameRate,
  }));
}

export interface Choice {
  mediaFolder: string;
  from?: number;
  to?: number;
  /** One recording, by its name. */
  recording?: string;
  second?: boolean;
}

/** The recorded stretches between two times, in order and without overlaps, and a word on each that is missing. */
export async function choosePieces(
  dive: Dive,
  choice: Choice,
  ffmpeg: Ffmpeg,
): Promise<{ pieces: Piece[]; missing: string[] }> {
  const { from = -Infinity, to = Infinity, recording, second = false } = choice;
  const wanted = dive.media
    .filter(
      (entry) =>
        entry.kind === 'video' && (recording ? entry.name === recording : (entry.second ?? false) === second),
    )
    .filter(({ time, duration = Infinity }) => time < to && time + duration > from)
    .sort((a, b) => a.time - b.time);
  const pieces = [] as Piece[];
  const missing = [] as string[];
  let reached = from;
  for (const { name, time, duration } of wanted) {
    const path = join(choice.mediaFolder, safeFileName(name));
    const present = (await sizeOf(path)) > 0;
    const found = present ? await probe(ffmpeg, path) : undefined;
    if (!found) {
      missing.push(present ? `${name} is damaged.` : `${name} is still being recorded, or has been deleted.`);
      continue;
    }
    // `||`: a length that is not known is absent, zero or NaN.
    const claimed = duration || found.duration || found.picturesEnd;
    const start = Math.max(reached, time);
    const end = Math.min(to, time + Math.min(claimed, found.picturesEnd));
    const lost = { from: Math.max(start, end), to: Math.min(to, time + claimed) };
    if (claimed - found.picturesEnd > SLACK && lost.to > lost.from)
      missing.push(
        `${name} is cut short: it has no pictures from ${clockText(Math.max(0, lost.from))} to ${clockText(Math.max(0, lost.to))} of the dive.`,
      );
    if (end - start < SHORTEST) continue;
    pieces.push({ ...found, from: start, seek: start - time, seconds: end - start });
    reached = end;
  }
  if (pieces.length > 0) return { pieces: inWholeFrames(pieces), missing };
  if (missing.length > 0) throw new UserError(missing.join(' '));
  if (recording) throw new UserError(`This dive has no recording ${recording}.`);
  const by = second ? ' by the second camera' : '';
  throw new UserError(
    `Nothing was recorded${by} ${Number.isFinite(from) || Number.isFinite(to) ? 'between those two times' : 'on this dive'}.`,
  );
}
