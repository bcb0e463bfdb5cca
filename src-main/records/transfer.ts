import { UserError } from '@shared/errors';
import { JOB_LIMITS } from '@shared/inspection/names';
import { present, TABLE_NAMES, TABLES, type Change, type Table } from '@shared/inspection/rows';
import type { Edit, Store } from './store/store';

// A job's rows on their way to another computer.

function idsOf(store: Store, table: Table, job: string): string[] {
  if (table === 'jobs') return store.get('jobs', job) ? [job] : [];
  const parents = table === 'findings' || table === 'readings' ? idsOf(store, 'dives', job) : [job];
  return parents.flatMap((parent) => store.of(table, parent).map(({ id }) => id));
}

/** The last edit of each field, with when and where it was made. */
export function editsOf(store: Store, job: string): Edit[] {
  const edits = new Map<string, Edit>();
  for (const table of TABLE_NAMES)
    for (const id of idsOf(store, table, job).sort()) {
      const row = store.get(table, id) as Record<string, unknown>;
      for (const [field, { at, on }] of Object.entries(store.stampsOf(table, id))) {
        if (!edits.has(at + on)) edits.set(at + on, { at, on, puts: [] });
        const { puts } = edits.get(at + on)!;
        if (puts.at(-1)?.[1] !== id || puts.at(-1)![0] !== table) puts.push([table, id, {}]);
        puts.at(-1)![2][field] = row[field] ?? null;
      }
    }
  return [...edits.values()].sort((a, b) => a.at.localeCompare(b.at));
}

/** Within an edit. Throws unless every row is sound, and is of that job. */
export function receive(store: Store, job: string, edits: Edit[]): void {
  for (const { puts, ...stamp } of edits)
    for (const [table, id, fields] of puts) store.put(table, id, fields as Change<Table>, stamp);
  const own = new Set(TABLE_NAMES.flatMap((table) => idsOf(store, table, job).map((id) => `${table} ${id}`)));
  const dives = present(store.of('dives', job)).map(({ id }) => id);
  if (
    !store.get('jobs', job) ||
    edits.some(({ puts }) => puts.some(([table, id]) => !own.has(`${table} ${id}`)))
  )
    throw new UserError('holds records that are not of its job');
  if (dives.length > JOB_LIMITS.dives || present(store.of('parts', job)).length > JOB_LIMITS.parts)
    throw new UserError('holds more dives or parts than a job may have');
}

/** Whether taking `from`'s job would undo anything here, or take a row from another job. */
export function clash(store: Store, from: Store, job: string): 'none' | 'edits' | 'other job' {
  let found: 'none' | 'edits' = 'none';
  for (const table of TABLE_NAMES)
    for (const id of idsOf(from, table, job)) {
      const here = store.get(table, id) as { job?: string } | undefined;
      if (here?.job && here.job !== job) return table === 'dives' ? 'edits' : 'other job';
      const plain = (row: unknown) => JSON.stringify(TABLES[table].parse(row));
      if (here && store.get('jobs', job) && plain(here) !== plain(from.get(table, id))) found = 'edits';
    }
  return found;
}

/** Within an edit. Each of `from`'s rows takes the place of its own here. Rows that only this computer has stay. */
export function takeOver(store: Store, from: Store, job: string): void {
  const tallies = store.of('tallies', job);
  for (const table of TABLE_NAMES)
    for (const id of idsOf(from, table, job)) {
      const theirs = from.get(table, id)!;
      const ownAlone = Object.keys(store.get(table, id) ?? {}).filter(
        (field) => !(field in theirs) && field !== 'takenIn',
      );
      if (ownAlone.length > 0)
        store.put(table, id, Object.fromEntries(ownAlone.map((field) => [field, null])));
    }
  receive(store, job, editsOf(from, job));
  // A number that has been given here is never given again.
  for (const { id, last } of tallies)
    if (store.get('tallies', id)!.last < last) store.put('tallies', id, { last });
}
