import { UserError } from '@shared/errors';
import { TABLE_NAMES, TABLES, type Change, type Row, type Rows, type Table } from '@shared/inspection/rows';
import { recordOf } from '@shared/keyed';
import { refusalOf } from '@shared/refusal';
import { causeOf } from '../../system/files';
import type { Computer } from './computer';
import { Journal } from './journal';

const RETRY_MS = 500;

type Fields = Record<string, unknown>;

/** When an edit was made, and on which computer. */
export interface Stamp {
  at: string;
  on: string;
}

export interface Edit extends Stamp {
  puts: [table: Table, id: string, fields: Fields][];
}

interface Held {
  row: Fields;
  /** Of each field's last edit, with the number of its entry in the journal. */
  stamps: Record<string, Stamp & { entry: number }>;
}

const parentOf = (row: Fields | undefined) => (row?.dive ?? row?.job) as string | undefined;

/**
 * The rows of a data folder, in memory, over a journal of their edits. A row is never changed, only replaced, so
 * whatever has been read stays as it was at that moment.
 */
export class Store {
  /** It is told the rows that each edit has changed, and the names of the fields. */
  onChange: (rows: Partial<Rows>, fields: string[]) => void = () => {};
  private readonly tables = recordOf(TABLE_NAMES, () => new Map<string, Held>());
  private readonly children = recordOf(TABLE_NAMES, () => new Map<string | undefined, Set<string>>());
  private readonly journal: Journal | undefined;
  private open: { edits: Edit[]; before: [Table, string, Held | undefined][]; stamp: Stamp } | undefined;
  /** Entries that are in force, and that the disk has refused so far. */
  private readonly waiting: Edit[][] = [];
  private retry: NodeJS.Timeout | undefined;

  /** With no folder it begins empty. Unless it `writes`, its edits stay in memory. */
  constructor(
    readonly computer: Computer,
    folder?: string,
    readonly writes = false,
  ) {
    const replay = (edits: unknown, entry: number) => {
      for (const { puts, ...stamp } of edits as Edit[]) {
        const made = { ...stamp, entry };
        for (const put of puts) this.apply(...put, made);
      }
    };
    this.journal = folder === undefined ? undefined : new Journal(folder, replay);
    // A row whose first edit is lost has too few fields to be used.
    for (const table of this.lostUpTo > 0 ? TABLE_NAMES : [])
      for (const [id, { row }] of this.tables[table])
        if (!TABLES[table].safeParse(row).success) this.hold(table, id, undefined);
    try {
      if (writes) this.journal!.mend();
    } catch {
      // The next edit tries again.
    }
  }

  /** The last entry that damage has cost, or zero. */
  get lostUpTo(): number {
    return this.journal?.lostUpTo ?? 0;
  }

  get<T extends Table>(table: T, id: string | undefined): Row<T> | undefined {
    return this.tables[table].get(id ?? '')?.row as Row<T> | undefined;
  }

  all<T extends Table>(table: T): Row<T>[] {
    return [...this.tables[table].values()].map(({ row }) => row as Row<T>);
  }

  /** The findings or readings of a dive, or any other rows of a job. */
  of<T extends Table>(table: T, parent: string): Row<T>[] {
    return [...(this.children[table].get(parent) ?? [])].map((id) => this.get(table, id)!);
  }

  count(table: Table, parent: string): number {
    return this.children[table].get(parent)?.size ?? 0;
  }

  stampsOf(table: Table, id: string): Held['stamps'] {
    return this.tables[table].get(id)?.stamps ?? {};
  }

  /** Within `edit`. A stamp is given for what was edited elsewhere. */
  put<T extends Table>(table: T, id: string, change: Change<T>, stamp = this.open!.stamp): void {
    const { edits, before } = this.open!;
    const fields = Object.fromEntries(Object.entries(change).filter(([, value]) => value !== undefined));
    if (edits.at(-1)?.at !== stamp.at || edits.at(-1)?.on !== stamp.on) edits.push({ ...stamp, puts: [] });
    edits.at(-1)!.puts.push([table, id, fields]);
    before.push([table, id, this.tables[table].get(id)]);
    this.apply(table, id, fields, { ...stamp, entry: (this.journal?.length ?? 0) + this.waiting.length + 1 });
  }

  /** All that `work` puts is on the disk when this returns. If it throws, nothing has changed. */
  edit<T>(work: () => T): T {
    return this.transact(work, false);
  }

  /** For what cannot be done again, such as a mark. If the disk refuses it, it is in force and waits for room. */
  editPatiently<T>(work: () => T): T {
    return this.transact(work, true);
  }

  /** Returns why something is still not written, if it is not. */
  flush(): string | undefined {
    clearTimeout(this.retry);
    try {
      if (this.writes && this.waiting.length > 0) this.journal!.append(this.waiting);
      this.waiting.length = 0;
      return undefined;
    } catch (error) {
      this.retry = setTimeout(() => this.flush(), RETRY_MS).unref();
      return causeOf(error);
    }
  }

  close(): void {
    this.flush();
    clearTimeout(this.retry);
    this.journal?.close();
  }

  private transact<T>(work: () => T, patient: boolean): T {
    if (this.open) return work();
    const { edits, before } = (this.open = {
      edits: [] as Edit[],
      before: [] as [Table, string, Held | undefined][],
      stamp: { at: new Date().toISOString(), on: this.computer.name },
    });
    const rows: Record<string, Fields[]> = {};
    let result;
    try {
      result = work();
      if (edits.length === 0) return result;
      for (const table of new Set(before.map(([name]) => name))) {
        const ids = new Set(before.flatMap(([name, id]) => (name === table ? id : [])));
        rows[table] = [...ids].map((id) => this.checked(table, id));
      }
      this.waiting.push(edits);
      const refusal = this.flush();
      if (refusal && !patient) {
        this.waiting.pop();
        throw new UserError(`That is not saved: ${refusal}. Mend that, and do it again.`);
      }
    } catch (error) {
      for (const held of before.reverse()) this.hold(...held);
      throw error;
    } finally {
      this.open = undefined;
    }
    const fields = edits.flatMap(({ puts }) =>
      puts.flatMap(([table, , own]) => Object.keys(own).map((key) => `${table}.${key}`)),
    );
    this.onChange(rows, [...new Set(fields)]);
    return result;
  }

  /** What is written must open again. */
  private checked(table: Table, id: string): Fields {
    const { row } = this.tables[table].get(id)!;
    const { error } = TABLES[table].safeParse(row);
    if (error) throw new UserError(refusalOf(error));
    return row;
  }

  private apply(table: Table, id: string, fields: Fields, stamp: Held['stamps'][string]): void {
    const held = this.tables[table].get(id);
    const row: Fields = { ...held?.row, id };
    const stamps = { ...held?.stamps };
    for (const [key, value] of Object.entries(fields)) {
      if (value === null) delete row[key];
      else row[key] = value;
      stamps[key] = stamp;
    }
    this.hold(table, id, { row, stamps });
  }

  private hold(table: Table, id: string, held: Held | undefined): void {
    const families = this.children[table];
    const from = parentOf(this.tables[table].get(id)?.row);
    const to = parentOf(held?.row);
    if (from !== to) families.get(from)?.delete(id);
    if (to !== undefined && !families.get(to)?.add(id)) families.set(to, new Set([id]));
    if (held) this.tables[table].set(id, held);
    else this.tables[table].delete(id);
  }
}
