import { inBatches } from '@shared/keyed';
import { SKIPPED, SOUND, UNRATED } from '@shared/inspection/grades';
import { countsOf, type Inspection, type PartState } from '@shared/inspection/inspection';
import { groupsOf, lettersOf, placesOf, type Group } from '@shared/inspection/plan';
import { COLOURS, type Block, type Cell, type TableBlock } from './document';

/** About so many letters fit across a page. */
const PAGE_LETTERS = 100;
const MOST_ACROSS = 20;

export const acrossFor = (labels: string[]): number =>
  Math.max(
    4,
    Math.min(MOST_ACROSS, Math.floor(PAGE_LETTERS / (2 + Math.max(...labels.map(({ length }) => length))))),
  );

const cellOf = (part: PartState, name = ''): Cell => ({
  text: [name, lettersOf(part)].filter(Boolean).join('\n'),
  colour: part.worst.wash ? part.worst.colour : COLOURS.paper,
  fill: part.worst.wash ?? part.worst.colour,
  part: part.id,
});

/** Every band is as wide as the first, so that its cells are of one size. */
function band(titles: string[], rows: Cell[][], across: number, labelShare: number): TableBlock {
  const padded = <T>(cells: T[], blank: T) => [...cells, ...Array<T>(1 + across - cells.length).fill(blank)];
  return {
    kind: 'table',
    isPlan: true,
    staysWhole: true,
    columns: padded(titles, '').map((title, i) => [title, i === 0 ? labelShare : 1]),
    rows: rows.map((row) => padded(row, '')),
  };
}

/** Groups run across the page, as bents do along a pier, and places run down it. */
function linedUp(groups: Group[], places: string[]): TableBlock[] {
  const across = Math.min(acrossFor(groups.map(({ name }) => name)), Math.max(10, groups.length));
  const labelShare = Math.max(
    1,
    (across * Math.min(20, 2 + Math.max(...places.map(({ length }) => length)))) / PAGE_LETTERS,
  );
  return inBatches(groups, across).map((own) => {
    const at = (place: string) => own.map(({ parts }) => parts.find((part) => part.place === place));
    const rows = places
      .filter((place) => at(place).some(Boolean))
      .map((place) => [place, ...at(place).map((part) => (part ? cellOf(part) : ''))]);
    return band(['', ...own.map(({ name }) => name)], rows, across, labelShare);
  });
}

/** Where places do not line up, each part has its name. */
function byName(groups: Group[]): TableBlock[] {
  if (groups.length === 0) return [];
  const across = acrossFor(groups.flatMap(({ parts }) => parts.map(({ name }) => name)));
  const rows = groups.flatMap(({ name, parts }) =>
    inBatches(parts, across).map((own, i) => [
      i === 0 ? name : '',
      ...own.map((part) => cellOf(part, part.name)),
    ]),
  );
  return [band([''], rows, across, groups.some(({ name }) => name) ? Math.max(1, across / 7) : 0)];
}

/** Every part, coloured and lettered by its rating. */
export function planBlocks({ parts, severities }: Inspection): Block[] {
  if (parts.length === 0) return [];
  const groups = groupsOf(parts);
  const named = groups.filter(({ name }) => name);
  const places = named.length > 0 ? placesOf(named) : undefined;
  const key = countsOf(parts, [...severities, SOUND, SKIPPED, UNRATED]).map(
    ([{ letters, name }]) => `${letters} ${name}`,
  );
  const doubt = parts.some((part) => lettersOf(part).endsWith('?'))
    ? ' A question mark shows that something was found on a part that has no such rating.'
    : '';
  const bands = places
    ? [...linedUp(named, places), ...byName(groups.filter(({ name }) => !name))]
    : byName(groups);
  bands.at(-1)!.keepsNext = true;
  return [
    ...bands,
    { kind: 'caption', text: `${key.join('  ·  ')}. It is a diagram, and not to scale.${doubt}` },
  ];
}
