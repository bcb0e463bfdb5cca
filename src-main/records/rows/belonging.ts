import { UserError } from '@shared/errors';
import { SEVERITIES, TYPE_LISTS } from '@shared/inspection/lists';
import { JOB_LIMITS, nameKey } from '@shared/inspection/names';
import { NO_JOB, present, type Job, type Part, type Row, type Term } from '@shared/inspection/rows';
import { sum } from '@shared/maths/scalar';
import { idOf } from '../store/ids';
import type { Store } from '../store/store';

// What it takes for a finding or a reading to be of a job: that job's own part and terms, and a number in it.

export type List = Term['list'] | 'parts';

/** The lists of every dive that is in no job. They are not stored. */
const STOCK_TERMS: Term[] = (['severities', 'types'] as const).flatMap((list) =>
  (list === 'types' ? TYPE_LISTS.pier : SEVERITIES).map((name, order) => ({
    ...{ id: idOf('', list, nameKey(name)), job: '', list, name, order },
  })),
);

export const termsOf = (store: Store, job: string): Term[] => [
  ...(job ? [] : STOCK_TERMS),
  ...store.of('terms', job),
];

export const listOf = (store: Store, job: string, list: List): (Part | Term)[] =>
  list === 'parts' ? store.of('parts', job) : termsOf(store, job).filter((term) => term.list === list);

export const entryOf = (store: Store, list: List, id?: string): Part | Term | undefined =>
  list === 'parts'
    ? store.get('parts', id)
    : (store.get('terms', id) ?? STOCK_TERMS.find((term) => term.id === id));

export const jobOfDive = (store: Store, dive: string): Job =>
  store.get('jobs', store.get('dives', dive)?.job) ?? NO_JOB;

export function needJob(store: Store, id: string): Job {
  const job = store.get('jobs', id);
  if (!job) throw new UserError('There is no such job.');
  return job;
}

/** The entry of that name. A name that the job's list lacks is added as removed, which keeps it only as a label. */
export function named(store: Store, job: string, list: List, name = '', order = -1): string | undefined {
  const key = nameKey(name);
  if (!key) return undefined;
  const alike = listOf(store, job, list).filter((entry) => nameKey(entry.name) === key);
  const id = (present(alike)[0] ?? alike[0])?.id ?? idOf(job, list, key);
  const label = { job, name, order, removed: true };
  if (entryOf(store, list, id)) return id;
  if (list === 'parts') store.put('parts', id, label);
  else store.put('terms', id, { ...label, list });
  return id;
}

/** The job's own entry for one that may be another job's. */
export function ownEntry(store: Store, job: string, list: List, id?: string): string | undefined {
  const entry = entryOf(store, list, id);
  return entry?.job === job ? id : named(store, job, list, entry?.name, entry?.order);
}

/**
 * A finding's numbers, with one for the job that its dive is now in. None is ever given twice. It is plain
 * only on the job's own computer, or with `isPlain`.
 */
export function numbered(
  store: Store,
  dive: string,
  numbers: Row<'findings'>['numbers'] = {},
  isPlain = false,
) {
  const job = jobOfDive(store, dive);
  const scope = job.id || dive;
  if (numbers[scope]) return numbers;
  const { name, series } = store.computer;
  const prefix = isPlain || job === NO_JOB || job.home === name ? '' : `${series}-`;
  const tally = `${scope}/${prefix}`;
  // Entries that damage has cost may have given numbers too, and the job's findings are then the better witness.
  const given = store.lostUpTo > 0 ? store.all('findings').map((each) => each.numbers[scope] ?? '') : [];
  const own = given.flatMap((text) => (text.startsWith(prefix) && Number(text.slice(prefix.length))) || []);
  const last = Math.max(store.get('tallies', tally)?.last ?? 0, ...own) + 1;
  store.put('tallies', tally, { job: job.id, last });
  return { ...numbers, [scope]: `${prefix}${last}` };
}

/** Why the job of these dives cannot take so many more, if it cannot. */
export function noRoom(store: Store, dives: string[], table: 'findings' | 'readings', more: number) {
  return sum(dives.map((dive) => store.count(table, dive))) + more > JOB_LIMITS[table]
    ? `A job holds at most ${JOB_LIMITS[table]} ${table}. Go on in a new job.`
    : undefined;
}

/** The dives whose findings are counted together with this one's. */
export function divesBeside(store: Store, dive: string): string[] {
  const { id } = jobOfDive(store, dive);
  return id ? present(store.of('dives', id)).map((each) => each.id) : [dive];
}

/** Within an edit. An empty `job` is none. */
export function moveInto(store: Store, dive: string, job: string): void {
  const others = present(store.of('dives', job)).flatMap(({ id }) => (id === dive ? [] : id));
  if (job && others.length >= JOB_LIMITS.dives)
    throw new UserError(`A job has at most ${JOB_LIMITS.dives} dives.`);
  for (const table of job ? (['findings', 'readings'] as const) : []) {
    const refusal = noRoom(store, others, table, store.count(table, dive));
    if (refusal) throw new UserError(refusal);
  }
  store.put('dives', dive, { job });
  for (const { id, part, type, severity, numbers } of store
    .of('findings', dive)
    .sort((a, b) => a.time - b.time))
    store.put('findings', id, {
      part: ownEntry(store, job, 'parts', part),
      type: ownEntry(store, job, 'types', type),
      severity: ownEntry(store, job, 'severities', severity),
      numbers: numbered(store, dive, numbers),
    });
  for (const { id, part } of store.of('readings', dive))
    store.put('readings', id, { part: ownEntry(store, job, 'parts', part) });
}
