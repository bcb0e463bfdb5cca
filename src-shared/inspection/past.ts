import { UNRATED, type Grade } from './grades';
import { nameKey } from './names';
import { present, type Part, type Row, type Rows } from './rows';

const YEAR_MS = 365.25 * 86_400_000;
/** Over less than this many years, the gauge's own scatter would pass for a rate. */
const SHORTEST_SPAN = 0.2;

interface Thickness extends Pick<Row<'readings'>, 'value' | 'station'> {
  utcMs: number;
}

export interface PastFinding extends Pick<Row<'findings'>, 'id' | 'part' | 'note' | 'pictures'> {
  number: string;
  partName?: string;
  typeName?: string;
  grade: Grade;
  utcMs: number;
  utcOffset?: number;
}

interface PastPart extends Pick<Part, 'id' | 'name'> {
  grade: Grade;
  worst: Grade;
  /** From the last job in which it was measured. */
  steel: Thickness[];
}

/** What one job leaves to the next. */
export interface Past {
  title: string;
  parts: PastPart[];
  /** Its own, and every older one that it did not find repaired. */
  findings: PastFinding[];
}

/** Its part and its grade are this job's, where this job has them. */
export interface Earlier extends PastFinding {
  answer?: Row<'answers'>['answer'];
}

export const isUnseen = ({ answer = 'unseen' }: Earlier): boolean => answer === 'unseen';

export interface LastTime extends Pick<PastPart, 'grade' | 'worst' | 'steel'> {
  leastMm?: number;
  lostMmAYear?: number;
}

/** Finds what a thing of the last job has become: the one that was made from it, or else the one with its name. */
function heirs<T extends { name: string; was?: string }>(rows: readonly T[], pastIds: Set<string>) {
  const byId = new Map(rows.map((row) => [row.was, row]));
  const byName = new Map(
    rows.filter(({ was = '' }) => !pastIds.has(was)).map((row) => [nameKey(row.name), row]),
  );
  return (id = '', name = '') => byId.get(id) ?? byName.get(nameKey(name));
}

export function carriedOver(
  past: Past | undefined,
  { parts, terms, answers }: Pick<Rows, 'parts' | 'terms' | 'answers'>,
  severities: readonly Grade[],
) {
  if (!past) return { earlier: [], lastTimeOf: () => undefined };
  const idsOf = (rows: { id: string }[]) => new Set(rows.map(({ id }) => id));
  const partFor = heirs(present(parts), idsOf(past.parts));
  const termFor = heirs(
    terms.filter(({ list }) => list === 'severities'),
    idsOf([...past.parts.map(({ worst }) => worst), ...past.findings.map(({ grade }) => grade)]),
  );
  const gradeFor = (old: Grade) =>
    old.rank > 0 ? (severities.find(({ id }) => id === termFor(old.id, old.name)?.id) ?? old) : old;
  const answerTo = new Map(answers.map(({ finding, answer }) => [finding, answer]));
  const before = new Map(past.parts.map((part) => [partFor(part.id, part.name)?.id, part]));
  return {
    earlier: past.findings.map((finding): Earlier => {
      const part = partFor(finding.part, finding.partName);
      return {
        ...finding,
        part: part?.id,
        partName: part?.name ?? finding.partName,
        grade: finding.grade.rank > 0 ? gradeFor(finding.grade) : UNRATED,
        answer: answerTo.get(finding.id),
      };
    }),
    lastTimeOf: ({ id }: Part): PastPart | undefined => {
      const part = before.get(id);
      return part && { ...part, grade: gradeFor(part.grade), worst: gradeFor(part.worst) };
    },
  };
}

const leastOf = (steel: readonly Thickness[]) => [...steel].sort((a, b) => a.value - b.value)[0];

function lossRate(before: readonly Thickness[], now: readonly Thickness[]): number[] {
  const from = leastOf(before);
  const to = leastOf(now);
  const years = from && to ? (to.utcMs - from.utcMs) / YEAR_MS : 0;
  return years < SHORTEST_SPAN ? [] : [(from!.value - to!.value) / years];
}

/** The rate is that of the fastest station. Where no station was measured both times, the least readings give it. */
export function compared(past: PastPart | undefined, steel: readonly Thickness[]): LastTime | undefined {
  if (!past) return undefined;
  const at = (station: string, all: readonly Thickness[]) =>
    all.filter((each) => nameKey(each.station ?? '') === station);
  const stations = new Set(steel.map(({ station = '' }) => nameKey(station)));
  const alike = [...stations].flatMap((station) => lossRate(at(station, past.steel), at(station, steel)));
  const rates = alike.length > 0 ? alike : lossRate(past.steel, steel);
  return {
    grade: past.grade,
    worst: past.worst,
    steel: past.steel,
    leastMm: leastOf(past.steel)?.value,
    lostMmAYear: rates.length > 0 ? Math.max(...rates) : undefined,
  };
}
