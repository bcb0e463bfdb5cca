import { groupedBy } from '../keyed';
import { sum } from '../maths/scalar';
import { severitiesOf, SKIPPED, SOUND, standingGrade, UNRATED, worstOf } from './grades';
import type { Evidence, Grade } from './grades';
import { elevationOf, waterLevel, type LevelAt } from './levels';
import { inNaturalOrder } from './names';
import { carriedOver, compared, type Earlier, type LastTime, type Past, type PastFinding } from './past';
import { isThickness, judge, THICKNESS, type Judgement, type VERDICTS } from './readings';
import { inOrder, kept, present, type Job, type Part, type Row, type Rows, type Term } from './rows';

/** A place that is known no better than this, in metres, could be taken for another part's. */
export const USELESS_ERROR = 10;

/** All that is stored of a job, or of one dive that is in none. */
export interface JobRecords extends Omit<Rows, 'jobs' | 'tallies'> {
  job: Job;
  past?: Past;
  /** What is damaged, and what to do. */
  problems: string[];
}

interface Placed {
  /** The dive's place in the job, from one. */
  diveNumber: number;
  utcMs: number;
  utcOffset?: number;
  /** Above the job's datum. */
  elevation?: number;
  partName?: string;
  /** Its severity, or the one that its verdict counts as. */
  grade: Grade;
}

export interface Finding extends Row<'findings'>, Placed {
  number: string;
  typeName?: string;
}

export interface Reading extends Row<'readings'>, Judgement, Placed {
  nominalMm?: number;
}

export interface PartState extends Part, Evidence {
  /** Without those that are left out. */
  findings: Finding[];
  readings: Reading[];
  earlier: Earlier[];
  /** The rating that stands. */
  grade: Grade;
  /** That, or for a part that nobody has rated or could inspect, what has been found on it all the same. */
  worst: Grade;
  least?: Reading;
  meanMm?: number;
  lastTime?: LastTime;
  /** Steel does not grow back, so last time's loss counts until the part is measured again. */
  oldLoss?: { loss: number; grade: Grade };
}

/** All that follows from a job's records. */
export interface Inspection {
  records: JobRecords;
  job: Job;
  /** Each without those that are removed. Severities are from the least. */
  severities: Grade[];
  types: Term[];
  dives: Row<'dives'>[];
  parts: PartState[];
  /** By number. */
  findings: Finding[];
  readings: Reading[];
  earlier: Earlier[];
  levelAt: LevelAt;
  countsAs: Record<keyof typeof VERDICTS, Grade>;
}

export const findingTitle = ({ partName, typeName }: Pick<Finding, 'partName' | 'typeName'>): string =>
  [partName, typeName].filter(Boolean).join(': ') || 'Finding';

export const worstFirst = <T extends { grade: Grade }>(entries: readonly T[]): T[] =>
  [...entries].sort((a, b) => b.grade.rank - a.grade.rank);

function byPart<T extends { part?: string }>(entries: readonly T[]): (part: Part) => T[] {
  const groups = groupedBy(entries, ({ part }) => part);
  return ({ id }) => groups.get(id) ?? [];
}

const isSteel = (reading: Reading) => isThickness(reading) && reading.verdict !== 'slip';

const byNumber = (a: Finding, b: Finding) =>
  Number(a.number) - Number(b.number) || inNaturalOrder(a.number, b.number);

export function inspect(records: JobRecords): Inspection {
  const { job } = records;
  const severities = severitiesOf(records.terms);
  const inUse = present(severities);
  const grades = new Map([SKIPPED, SOUND, ...severities].map((grade) => [grade.id, grade]));
  const gradeOf = (id = '') => grades.get(id) ?? UNRATED;
  const terms = new Map(records.terms.map((term) => [term.id, term]));
  const parts = new Map(records.parts.map((part) => [part.id, part]));
  const levelAt = waterLevel(job.datum, records.levels);
  const dives = present(records.dives).sort((a, b) => a.startedAt.localeCompare(b.startedAt));
  const starts = new Map(
    dives.map(({ id, startedAt, utcOffset }, i) => [
      id,
      { ms: Date.parse(startedAt), utcOffset, number: i + 1 },
    ]),
  );
  const inDives = <T extends { dive: string }>(rows: T[]) => rows.filter(({ dive }) => starts.has(dive));
  const placed = ({ dive, time, depth, part = '', place, placeError = 0 }: Row<'findings' | 'readings'>) => {
    const { ms, utcOffset, number: diveNumber } = starts.get(dive)!;
    const utcMs = ms + 1000 * time;
    return {
      diveNumber,
      utcMs,
      utcOffset,
      elevation: elevationOf(levelAt(utcMs), depth),
      partName: parts.get(part)?.name,
      place: placeError > USELESS_ERROR ? undefined : place,
    };
  };
  const findings = inDives(records.findings)
    .map((row): Finding =>
      Object.assign({}, row, placed(row), {
        number: row.numbers[job.id || row.dive] ?? '',
        typeName: terms.get(row.type ?? '')?.name,
        grade: gradeOf(row.severity),
        pictures: present(row.pictures),
      }),
    )
    .sort(byNumber);
  const countsAs = {
    alarm: inUse.find(({ id }) => id === job.alarmAs) ?? inUse.at(-2) ?? inUse[0] ?? UNRATED,
    caution: inUse.find(({ id }) => id === job.cautionAs) ?? inUse[0] ?? UNRATED,
    good: SOUND,
    slip: UNRATED,
  };
  const readings = inDives(records.readings)
    .map((row): Reading => {
      const nominalMm = isThickness(row) ? parts.get(row.part ?? '')?.nominalMm : undefined;
      const judgement = judge(row, job, nominalMm);
      return Object.assign({}, row, placed(row), {
        ...judgement,
        nominalMm,
        grade: countsAs[judgement.verdict ?? 'good'],
      });
    })
    .sort((a, b) => a.utcMs - b.utcMs || inNaturalOrder(b.name, a.name) || inNaturalOrder(a.id, b.id));

  const { earlier, lastTimeOf } = carriedOver(records.past, records, severities);
  const findingsOn = byPart(kept(findings));
  const readingsOn = byPart(kept(readings));
  const earlierOn = byPart(earlier);
  const lossOf = (value: number | undefined, { nominalMm }: Part): PartState['oldLoss'] => {
    const { loss, verdict } = value === undefined ? {} : judge({ ...THICKNESS, value }, job, nominalMm);
    return verdict === 'caution' || verdict === 'alarm'
      ? { loss: loss!, grade: countsAs[verdict] }
      : undefined;
  };
  const stateOf = (part: Part): PartState => {
    const own = { findings: findingsOn(part), readings: readingsOn(part), earlier: earlierOn(part) };
    const lasting = own.earlier.filter(({ answer }) => answer === 'worse' || answer === 'same');
    const steel = own.readings.filter(isSteel);
    const lastTime = compared(lastTimeOf(part), steel);
    const oldLoss = steel.length === 0 ? lossOf(lastTime?.leastMm, part) : undefined;
    const found = [...own.findings, ...own.readings, ...lasting, ...(oldLoss ? [oldLoss] : [])].map(
      ({ grade }) => grade,
    );
    const evidence = {
      proposed: worstOf(found),
      doubted: found.includes(UNRATED) || own.earlier.some(({ answer }) => !answer),
    };
    const grade = standingGrade(part, evidence, gradeOf);
    return Object.assign({}, part, own, {
      ...evidence,
      grade,
      worst: (grade.rank < 0 && evidence.proposed) || grade,
      least: steel.find(({ value }) => steel.every((other) => other.value >= value)),
      meanMm: steel.length > 0 ? sum(steel.map(({ value }) => value)) / steel.length : undefined,
      lastTime,
      oldLoss,
    });
  };
  return {
    ...{ records, job, dives, findings, readings, earlier, levelAt, countsAs },
    severities: inUse,
    types: inOrder(present(records.terms).filter(({ list }) => list === 'types')),
    parts: inOrder(present(records.parts)).map(stateOf),
  };
}

export function pastOf({ job, parts, findings, earlier }: Inspection): Past {
  const lasting: PastFinding[] = [
    ...earlier.filter(({ answer }) => answer !== 'repaired'),
    ...kept(findings),
  ];
  return {
    title: job.title,
    parts: parts.map(({ id, name, grade, worst, readings, lastTime }) => {
      const steel = readings.filter(isSteel);
      const own = steel.map(({ value, station, utcMs }) => ({ value, station, utcMs }));
      return { id, name, grade, worst, steel: own.length > 0 ? own : (lastTime?.steel ?? []) };
    }),
    findings: lasting.map(
      ({ id, number, part, partName, typeName, grade, note, pictures, utcMs, utcOffset }) => ({
        ...{ id, number, part, partName, typeName, grade, note, pictures, utcMs, utcOffset },
      }),
    ),
  };
}

/** How many have each grade, the worst first. Those of `always` are listed even with none. */
export function countsOf(entries: readonly { grade: Grade }[], always: readonly Grade[]): [Grade, number][] {
  const counts = new Map(always.map((grade) => [grade, 0]));
  for (const { grade } of entries) counts.set(grade, (counts.get(grade) ?? 0) + 1);
  return [...counts].sort(([a], [b]) => b.rank - a.rank);
}
