import type { Marker } from './finding';
import { nameKey, partFinder, type Job, type Part } from './job';
import { UNRATED } from './lists';
import { judge, type Judgement, type Reading } from './readings';

export interface InspectedDive {
  id: string;
  startedAt: string;
  /** Minutes east of UTC, where it was made. */
  utcOffset?: number;
  markers: Marker[];
  readings?: Reading[];
}

interface InDive {
  dive: string;
  /** The dive's place in the job, from one. */
  diveNumber: number;
  utcMs: number;
  /** Minutes east of UTC, where the dive was made. */
  utcOffset?: number;
}

export interface Finding extends Marker, InDive {
  id: number;
  /** As reports number it. One that is left out has none. */
  number?: number;
}

export interface JudgedReading extends Reading, Judgement, InDive {
  /** Its place among the dive's readings. */
  id: number;
  nominalMm?: number;
}

export interface PartState extends Part {
  findings: number;
  readings: number;
  /** The severity of its worst finding. */
  worst?: string;
  inspected: boolean;
}

/** A job and all that was found on its dives. */
export interface Inspection {
  job: Job;
  parts: PartState[];
  findings: Finding[];
  readings: JudgedReading[];
}

/** What the last job to have found anything on a part found there. */
export interface Earlier extends Pick<Inspection, 'findings' | 'readings'> {
  part: string;
  title: string;
  severities: string[];
}

export interface OpenJob extends Inspection {
  earlier: Earlier[];
  /** Dives that could not be read. */
  problems: string[];
}

export const kept = <T extends { omitted?: boolean }>(entries: readonly T[]): T[] =>
  entries.filter(({ omitted }) => !omitted);

export const findingTitle = ({ part, type }: Marker): string =>
  [part, type].filter(Boolean).join(': ') || 'Finding';

export const worstFirst = (findings: readonly Finding[], severities: readonly string[]): Finding[] =>
  [...findings].sort((a, b) => severities.indexOf(b.severity ?? '') - severities.indexOf(a.severity ?? ''));

/** In a few words, for the picture. */
export function earlierText({ findings, severities }: Earlier): string {
  const [worst] = worstFirst(findings, severities);
  return worst ? [worst.severity, worst.type].filter(Boolean).join(', ') || 'a finding' : 'readings';
}

export function inspect(job: Job, dives: readonly InspectedDive[]): Inspection {
  const partNamed = partFinder(job.parts);
  const placed = <T extends Marker | Reading>(entriesOf: (dive: InspectedDive) => readonly T[]) =>
    dives.flatMap((dive, i) =>
      entriesOf(dive)
        .map((entry, id) => ({
          id,
          ...entry,
          part: partNamed(entry.part)?.name ?? entry.part,
          ...{ dive: dive.id, diveNumber: i + 1, utcOffset: dive.utcOffset },
          utcMs: Date.parse(dive.startedAt) + 1000 * entry.time,
        }))
        .sort((a, b) => a.time - b.time),
    );
  let number = 0;
  const findings = placed(({ markers }) => markers).map((finding): Finding =>
    finding.omitted ? finding : { ...finding, number: ++number },
  );
  const readings = placed((dive) => dive.readings ?? []).map((reading): JudgedReading => {
    const judgement = judge(reading, job, partNamed(reading.part)?.nominalMm);
    return {
      ...reading,
      ...judgement,
      ...(judgement.loss !== undefined && { nominalMm: partNamed(reading.part)?.nominalMm }),
    };
  });
  const findingsOn = byPart(findings);
  const readingsOn = byPart(readings);
  const parts = job.parts.map((part): PartState => {
    const own = findingsOn(part);
    const taken = readingsOn(part).length;
    const worst = worstFirst(own, job.severities)[0]?.severity;
    return {
      ...part,
      findings: own.length,
      readings: taken,
      worst,
      inspected: part.ticked === true || own.length + taken > 0,
    };
  });
  return { job, parts, findings, readings };
}

/** Gives those that are on a part, under any name that it has had, and not left out. */
export function byPart<T extends { part?: string; omitted?: boolean }>(
  entries: readonly T[],
): (part: Part) => T[] {
  const groups = new Map<string, T[]>();
  for (const entry of kept(entries)) {
    const key = nameKey(entry.part ?? '');
    if (!groups.get(key)?.push(entry)) groups.set(key, [entry]);
  }
  return ({ name, formerly = [] }) =>
    [name, ...formerly].map((each) => groups.get(nameKey(each))).find(Boolean) ?? [];
}

/** Every severity of the list, the worst first, and then any other that a finding has. */
export function countsBySeverity({
  job,
  findings,
}: Pick<Inspection, 'job' | 'findings'>): [severity: string, count: number][] {
  const counts = new Map(job.severities.map((severity) => [severity, 0] as [string, number]).reverse());
  for (const { severity } of kept(findings))
    counts.set(severity || UNRATED, (counts.get(severity || UNRATED) ?? 0) + 1);
  return [...counts];
}

export interface Filter {
  words: string;
  /** Empty for any. */
  severity: string;
  type: string;
  part: string;
}

const searchable = (text: string) =>
  nameKey(text)
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '');

/** Every word must be there, whatever its case and accents. A word that is only digits must be a whole number there. */
export function filtered(findings: readonly Finding[], { words, severity, type, part }: Filter): Finding[] {
  const wanted = searchable(words).split(' ').filter(Boolean);
  return findings.filter((finding) => {
    const text = searchable([finding.part, finding.type, finding.severity, finding.note].join(' '));
    return (
      (!severity || (finding.severity || UNRATED) === severity) &&
      (!type || finding.type === type) &&
      (!part || finding.part === part) &&
      wanted.every((word) => (/^\d+$/.test(word) ? text.match(/\d+/g)?.includes(word) : text.includes(word)))
    );
  });
}
