import { memo, useEffect, useMemo, useRef, type CSSProperties, type MouseEvent } from 'react';
import { SKIPPED, SOUND, UNRATED, type Grade } from '@shared/inspection/grades';
import { countsOf, type Inspection, type PartState } from '@shared/inspection/inspection';
import { groupsOf, lettersOf, placesOf, ratingText } from '@shared/inspection/plan';
import { inBatches } from '@shared/keyed';

/** Only the rows that are in sight are laid out, so none is very long. */
const LONGEST_ROW = 40;

type Cell = [id: string, label: string, letters: string, name: string, style?: CSSProperties] | null;

const styleOf = ({ colour, wash }: Grade) => ({ color: wash ? colour : '#fff', background: wash ?? colour });

const cellOf = (part: PartState, label: string): Cell => [
  part.id,
  label,
  lettersOf(part),
  `${part.name}: ${ratingText(part)}`,
  part.worst === UNRATED ? {} : styleOf(part.worst),
];

/** Its cells come as text, so that it is drawn again only when one of them has changed. */
const Row = memo(function Row({
  title,
  cells,
  current,
}: {
  title?: string;
  cells: string;
  current?: string;
}) {
  return (
    <div className="plan-row">
      {title !== undefined && <bdi>{title}</bdi>}
      <div>
        {(JSON.parse(cells) as Cell[]).map((cell, i) => {
          if (!cell) return <i key={i} />;
          const [id, label, letters, name, style] = cell;
          return (
            <button
              key={id}
              type="button"
              value={id}
              aria-label={name}
              aria-current={id === current}
              style={style}
            >
              <bdi>{label}</bdi>
              <b>{letters}</b>
            </button>
          );
        })}
      </div>
    </div>
  );
});

function rowsOf(parts: PartState[]) {
  const groups = groupsOf(parts);
  const named = groups.filter(({ name }) => name);
  const places = named.length > 0 ? placesOf(named) : undefined;
  return groups.flatMap(({ name, parts: own }) => {
    const byPlace = new Map(own.map((part) => [part.place, part]));
    const cells =
      name && places
        ? places.map((place) => (byPlace.has(place) ? cellOf(byPlace.get(place)!, place) : null))
        : own.map((part) => cellOf(part, part.name));
    return inBatches(cells, LONGEST_ROW).map((batch, i) => ({
      key: `${i} ${name}`,
      title: named.length > 0 ? name : undefined,
      ids: batch.map((cell) => cell?.[0]),
      cells: JSON.stringify(batch),
    }));
  });
}

interface Props {
  inspection: Inspection;
  /** The part that the pilot is at. It is kept in sight. */
  current?: string;
  onChoose: (part: string) => unknown;
}

/** Every part by its group and place, coloured and lettered by its rating. It needs no position. */
export function PartPlan({ inspection: { parts, severities }, current, onChoose }: Props) {
  const rows = useMemo(() => rowsOf(parts), [parts]);
  const plan = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const own = plan.current!;
    const row = own.querySelector('[aria-current=true]')?.closest<HTMLElement>('.plan-row');
    // Only the plan scrolls: the buttons above it must stay under the finger.
    if (
      row &&
      (row.offsetTop < own.scrollTop || row.offsetTop + row.offsetHeight > own.scrollTop + own.clientHeight)
    )
      own.scrollTop = row.offsetTop - own.clientHeight / 3;
  }, [current]);
  const choose = ({ target }: MouseEvent) => {
    const id = (target as Element).closest('button')?.value;
    if (id) onChoose(id);
  };
  return (
    <>
      <div className="part-plan" role="group" aria-label="Plan of the parts" ref={plan} onClick={choose}>
        {rows.map(({ key, ids, ...row }) => (
          <Row key={key} {...row} current={ids.includes(current) ? current : undefined} />
        ))}
      </div>
      <p className="quiet">
        {countsOf(parts, [...severities, SOUND, SKIPPED, UNRATED])
          .map(([{ letters, name }, count]) => `${name} (${letters}): ${count}`)
          .join(' · ')}
      </p>
    </>
  );
}
