import CRC32 from 'crc-32';
import { round } from '../maths/scalar';
import { findingTitle, type Inspection } from './inspection';
import { ratingText } from './plan';
import { ANSWERS, kept, type Row } from './rows';

export type Issue = Row<'issues'>;
/** For each thing, by its id: what it is called, what was said of it in a word, and a digest of all the rest. */
type Said = Issue['said'];
export type Difference = [what: string, how: string];

const digest = (...facts: unknown[]) => (CRC32.str(JSON.stringify(facts)) >>> 0).toString(36);
const centimetres = (metres?: number) => metres && round(metres, 2);

export const lastIssue = (issues: readonly Issue[]): Issue | undefined =>
  [...issues].sort((a, b) => a.revision - b.revision || a.issuedAt.localeCompare(b.issuedAt)).at(-1);

/** It keeps no note or picture, so what is later left out cannot come back in a list of changes. */
export function saidOf({
  job,
  dives,
  parts,
  findings,
  readings,
  earlier,
  severities,
  records,
}: Inspection): Said {
  const said: Said = {};
  const texts = {
    Scope: job.scope,
    Method: job.method,
    Conclusion: job.conclusion,
    Recommendations: job.recommendations,
  };
  for (const [name, text] of Object.entries(texts)) said[name] = [name, '', digest(text)];
  said.names = ['The names of the job', '', digest(job.title, job.client, job.site, job.asset)];
  said.limits = [
    'The limits and severities',
    '',
    digest(
      job.loss,
      job.ranges,
      severities.map(({ name }) => name),
    ),
  ];
  said.dives = [
    'The dives',
    '',
    digest(
      dives.map(({ id, title }) => [id, title]),
      job.charts,
      !job.showsCrew,
    ),
  ];
  said.damage = ['Damage to the records', '', digest(records.problems.length)];
  for (const part of parts) {
    const { id, name, group, place, description, nominalMm, reason, lastTime } = part;
    said[id] = [
      `Part ${name}`,
      ratingText(part),
      digest(name, group, place, description, nominalMm, reason, lastTime && ratingText(lastTime)),
    ];
  }
  for (const finding of kept(findings)) {
    const { id, number, grade, note, pictures, elevation } = finding;
    const shown = pictures.map(({ name, drawn }) => drawn ?? name);
    said[id] = [
      `Finding ${number}`,
      grade.name,
      digest(findingTitle(finding), note, shown, centimetres(elevation), elevation && job.datum),
    ];
  }
  const taken = new Map<string, unknown[]>();
  for (const { part = '', name, value, station, elevation } of kept(readings))
    taken.set(part, [...(taken.get(part) ?? []), [name, value, station, centimetres(elevation)]]);
  for (const [part, own] of taken) {
    const name = records.parts.find(({ id }) => id === part)?.name ?? 'no part';
    said[`readings ${part}`] = [`The readings on ${name}`, '', digest(own)];
  }
  for (const { id, number, answer, grade, note } of earlier)
    said[id] = [
      `Earlier finding ${number}`,
      answer ? ANSWERS[answer] : 'Not answered',
      digest(grade.name, note),
    ];
  return said;
}

export function changesBetween(before: Said, now: Said): Difference[] {
  const changes = Object.entries(now).flatMap(([id, [what, word, rest]]): Difference[] => {
    const [, was, formerly] = before[id] ?? [];
    if (was === undefined) return [[what, word ? `Added: ${word}` : 'Added']];
    if (was !== word) return [[what, `Was ${was}, and is now ${word}`]];
    return formerly === rest ? [] : [[what, 'Revised']];
  });
  const gone = Object.entries(before).filter(([id]) => !(id in now));
  return [...changes, ...gone.map(([, [what]]): Difference => [what, 'Withdrawn'])];
}
