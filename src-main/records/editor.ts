import { UserError } from '@shared/errors';
import { SKIPPED, SOUND } from '@shared/inspection/grades';
import { JOB_LIMITS, nameKey } from '@shared/inspection/names';
import { present, type Change, type Part, type Table, type Term } from '@shared/inspection/rows';
import { entryOf, jobOfDive, listOf, type List } from './rows/belonging';
import type { Store } from './store/store';

/** The fields that hold the id of an entry in one of the job's lists. */
const REFERENCES: Record<string, List> = {
  part: 'parts',
  type: 'types',
  severity: 'severities',
  rating: 'severities',
  over: 'severities',
  cautionAs: 'severities',
  alarmAs: 'severities',
};

/** Changes what a user may change of any row. */
export class Editor {
  constructor(private readonly store: Store) {}

  change(table: Table, id: string, change: Change<Table> & Record<string, unknown>): void {
    const { store } = this;
    const row = store.get(table, id) as { id: string; job?: string; dive?: string } | undefined;
    if (!row) throw new UserError(`That is not among the ${table} here.`);
    const job = row.dive ? jobOfDive(store, row.dive).id : (row.job ?? row.id);
    for (const [field, value] of Object.entries(change as Record<string, string>)) {
      const list = REFERENCES[field];
      const isStock = field === 'rating' && [SOUND.id, SKIPPED.id].includes(value);
      if (list && value && !isStock && entryOf(store, list, value)?.job !== job)
        throw new UserError(`That is not among this job's ${list}.`);
    }
    store.edit(() => {
      store.put(table, id, change);
      if (table !== 'parts' && table !== 'terms') return;
      const entry = store.get(table, id) as Part | Term;
      if ('rating' in entry && entry.rating === SKIPPED.id && !entry.reason?.trim())
        throw new UserError('Say why it was not inspected.');
      if ('name' in change || 'removed' in change) this.checkPlace(entry);
    });
  }

  private checkPlace(entry: Part | Term): void {
    const list = 'list' in entry ? entry.list : 'parts';
    const entries = present(listOf(this.store, entry.job, list));
    const most = list === 'parts' ? JOB_LIMITS.parts : JOB_LIMITS.list;
    if (entries.length > most) throw new UserError(`A job has at most ${most} ${list}.`);
    if (
      !entry.removed &&
      entries.some(({ id, name }) => id !== entry.id && nameKey(name) === nameKey(entry.name))
    )
      throw new UserError(`There is a "${entry.name}" already.`);
  }
}
