import type { Dive } from '@shared/contract/dive';
import { MAX_NOTE, type FindingPicture, type Marker } from '@shared/inspection/finding';
import type { Change } from '@shared/inspection/rows';
import { round } from '@shared/maths/scalar';
import type { Archive } from '../../log/archive';
import { idOf } from '../store/ids';

/** A marker of an old log is known by when it was set, which damage to another marker does not change. */
export function markerIds({ startedAt, markers }: Pick<Dive, 'startedAt' | 'markers'>): string[] {
  const seen = new Map<number, number>();
  return markers.map(({ id, time }) => {
    const ms = Math.round(1000 * time);
    seen.set(ms, (seen.get(ms) ?? 0) + 1);
    return id ?? idOf(startedAt, ms, seen.get(ms));
  });
}

/** How far off a logged place may be. */
const errorAt = (archive: Archive, dive: string, { time, place }: Pick<Marker, 'time' | 'place'>) =>
  place && archive.whereabouts(dive, time).placeError;

/** All of a marker's finding but its number and what is a job's own. */
export function findingOf(archive: Archive, dive: string, marker: Marker): Change<'findings'> {
  const { time, depth, heading, place, note, still, sonar } = marker;
  const pictures: FindingPicture[] = [
    ...(still ? [{ name: still, kind: 'still' } as const] : []),
    ...(sonar ? [{ name: sonar, kind: 'sonar' } as const] : []),
  ];
  return {
    ...{
      dive,
      time: round(time, 3),
      depth: depth ?? undefined,
      heading: heading ?? undefined,
      place,
      pictures,
    },
    note: note.slice(0, MAX_NOTE),
    placeError: errorAt(archive, dive, marker),
  };
}
