import { groupedBy } from '../keyed';
import type { PartState } from './inspection';
import { inNaturalOrder } from './names';

/** A group's parts, such as a bent's piles. Parts that have no group are in one with no name. */
export interface Group {
  name: string;
  parts: PartState[];
}

export function groupsOf(parts: readonly PartState[]): Group[] {
  const groups = groupedBy(parts, ({ group = '' }) => group);
  return [...groups].map(([name, own]) => ({ name, parts: own }));
}

/** The places along which these groups line up, such as rows A to F. Nothing, where they do not. */
export function placesOf(groups: readonly Group[]): string[] | undefined {
  const ownPlaces = groups.map(({ parts }) => new Set(parts.flatMap(({ place }) => place || [])));
  if (groups.some(({ parts }, i) => ownPlaces[i]!.size < parts.length)) return undefined;
  const places = [...new Set(ownPlaces.flatMap((own) => [...own]))].sort(inNaturalOrder);
  return places.length <= 2 * Math.max(...ownPlaces.map(({ size }) => size)) ? places : undefined;
}

/** A question mark says that something was found, and nobody has rated it so. */
export const lettersOf = ({ grade, worst, doubted }: PartState): string =>
  worst !== grade ? `${worst.letters}?` : !grade.id && doubted ? '?' : grade.letters;

/** Nothing, unless a person has rated it better than what was found. */
export const overrulingText = ({ grade, proposed, reason }: PartState): string | undefined =>
  proposed && grade.rank >= 0 && grade.rank < proposed.rank
    ? `Rated better than ${proposed.name}: ${reason}`
    : undefined;

export const ratingText = ({ grade, worst }: Pick<PartState, 'grade' | 'worst'>): string =>
  worst.id === grade.id
    ? grade.name
    : grade.id
      ? `${grade.name}; ${worst.name} seen`
      : `${worst.name}, proposed`;
