import { basename } from 'node:path';
import type { Dive } from '@shared/contract/dive';
import { messageOf } from '@shared/errors';
import type { Ffmpeg } from '../../system/ffmpeg';
import { choosePieces, inExport, type Choice, type Piece } from './pieces';

/** In seconds. */
const SHORTEST_STAY = 0.5;

/** One of a hand-over's videos: what one camera recorded during one dive. */
export interface Film {
  dive: string;
  label: string;
  /** Within the hand-over. */
  path: string;
  choice: Choice;
  pieces: Piece[];
}

/** A time in a file. */
export interface Cue {
  file: string;
  seconds: number;
}

/** It encodes nothing, so a report can name times in videos that are yet to be made. `numberOf` gives a dive's number. */
export async function planFilms(
  dives: Dive[],
  numberOf: (dive: string) => number,
  { mediaFolder, ffmpeg }: { mediaFolder: string; ffmpeg?: Ffmpeg },
): Promise<{ films: Film[]; missing: string[] }> {
  const films: Film[] = [];
  const missing: string[] = [];
  for (const dive of dives)
    for (const second of [false, true]) {
      if (!dive.media.some((entry) => entry.kind === 'video' && (entry.second ?? false) === second)) continue;
      if (!ffmpeg)
        return { films, missing: ['ffmpeg was not found, so no times in the video can be given.'] };
      const number = numberOf(dive.id);
      const label = `Dive ${number}${second ? ', second camera' : ''}`;
      // A recording may have run on into another dive, which may be another client's.
      const choice = { mediaFolder, second, from: 0, to: dive.duration };
      try {
        const chosen = await choosePieces(dive, choice, ffmpeg);
        const path = `videos/dive-${number}${second ? '-second-camera' : ''}.mp4`;
        films.push({ dive: dive.id, label, path, choice, pieces: chosen.pieces });
        missing.push(...chosen.missing.map((text) => `${label}: ${text}`));
      } catch (error) {
        missing.push(`${label}: ${messageOf(error)}`);
      }
    }
  return { films, missing };
}

/** In the first camera's film where that has it. With `raw`, in the recording that the film is made from. */
export function cueOf(films: Film[], dive: string, time: number, raw = false): Cue | undefined {
  for (const { path, pieces } of films.filter((film) => film.dive === dive)) {
    const shown = inExport(pieces, time);
    if (!shown) continue;
    const piece = pieces.findLast(({ from }) => from <= time)!;
    return raw
      ? { file: basename(piece.path), seconds: piece.seek + shown.at - shown.start }
      : { file: path, seconds: shown.at };
  }
  return undefined;
}

/** Where a film first shows each stay at a part. One that was only stepped past has none. */
export function staysIn({ parts = [], duration }: Dive, pieces: readonly Piece[]) {
  return parts.flatMap((visit, i) => {
    const end = parts[i + 1]?.time ?? duration;
    const starts = pieces.flatMap(({ from, seconds }) =>
      visit.time < from + seconds ? Math.max(from, visit.time) : [],
    );
    const time = starts.find((from) => from + SHORTEST_STAY <= end);
    return time === undefined ? [] : [{ ...visit, time, seconds: end - time }];
  });
}
