import { markersInTime, type Dive } from '@shared/contract/dive';
import { staysIn } from './films';
import { inExport, type Piece } from './pieces';

/** MP4 holds 255 bytes of a title. */
const TITLE_BYTES = 250;

const escaped = (text: string) => text.replace(/\p{Cc}+/gu, ' ').replace(/[=;#\\]/g, '\\$&');

function fitted(title: string): string {
  let letters = [...title].slice(0, TITLE_BYTES);
  while (Buffer.byteLength(letters.join('')) > TITLE_BYTES) letters = letters.slice(0, -1);
  // ffmpeg takes a backslash at the end of a line, even an escaped one, as joining it to the next.
  return letters.join('').replace(/\\$/, '\\ ');
}

/** The title of an export, and its parts and markers as chapters, in ffmpeg's metadata format. */
export function metadataOf(tags: Record<string, string>, dive: Dive, pieces: readonly Piece[]): string {
  const total = Math.round(1000 * pieces.reduce((sum, { seconds }) => sum + seconds, 0));
  const stays = staysIn(dive, pieces).map(({ time, name }) => ({ time, title: name || 'Between parts' }));
  const moments = [...stays, ...markersInTime(dive.markers)].sort((a, b) => a.time - b.time);
  const chapters = moments.flatMap(({ time, title }) => {
    const shown = inExport(pieces, time);
    return shown ? [{ at: Math.round(1000 * shown.at), title }] : [];
  });
  // An MP4's chapters cover the whole of it, so without this the first marker would be moved to the start.
  if (chapters[0]?.at) chapters.unshift({ at: 0, title: 'Start' });
  chapters.forEach((chapter, i) => (chapter.at = Math.max(chapter.at, (chapters[i - 1]?.at ?? -1) + 1)));
  return [
    ';FFMETADATA1',
    ...Object.entries(tags).flatMap(([key, text]) => (text ? [`${key}=${escaped(fitted(text))}`] : [])),
    ...chapters.flatMap(({ at, title }, i) => [
      '[CHAPTER]',
      'TIMEBASE=1/1000',
      `START=${at}`,
      `END=${Math.max(at + 1, chapters[i + 1]?.at ?? total)}`,
      `title=${escaped(fitted(title))}`,
    ]),
    '',
  ].join('\n');
}
