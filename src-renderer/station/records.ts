import { useEffect } from 'react';
import { create } from 'zustand';
import type { Asked } from '@shared/contract/commands';
import { messageOf } from '@shared/errors';
import { inspect, type Inspection, type JobRecords } from '@shared/inspection/inspection';
import type { Rows } from '@shared/inspection/rows';
import { listenForRecords, request } from './connection';
import { useConnection, useStation } from './store';

// The window's copies of the records that it shows. Each is read once, and then follows the rows that edits change.

type Scope = Asked<'openRecords'>;

interface Copy {
  inspection?: Inspection;
  error?: string;
}

const useCopies = create<Record<string, Copy | undefined>>(() => ({}));
const wanted = new Map<string, number>();
const NOTHING: Copy = {};

async function read(key: string): Promise<void> {
  const copy = await request({ type: 'openRecords', ...(JSON.parse(key) as Scope) }).then(
    (records) => ({ inspection: inspect(records) }),
    (error: unknown) => ({ error: messageOf(error) }),
  );
  if (wanted.has(key)) useCopies.setState({ [key]: copy });
}

function withRows(records: JobRecords, { jobs = [], ...changed }: Partial<Rows>): JobRecords {
  const { id } = records.job;
  const dives = new Set(records.dives.map((dive) => dive.id));
  const isOwn = (table: string, row: { id: string; job?: string; dive?: string }) =>
    table === 'dives' || row.dive ? dives.has(row.dive ?? row.id) : row.job === id;
  const merged = Object.entries(changed).flatMap(([table, rows]: [string, { id: string }[]]) => {
    const before = records[table as keyof typeof records] as { id: string }[] | undefined;
    const own = rows.filter((row) => isOwn(table, row));
    if (!before || own.length === 0) return [];
    return [[table, [...new Map([...before, ...own].map((row) => [row.id, row])).values()]] as const];
  });
  const job = jobs.find((each) => each.id === id);
  return job || merged.length > 0
    ? { ...records, ...Object.fromEntries(merged), job: job ?? records.job }
    : records;
}

listenForRecords((rows) => {
  for (const [key, { inspection } = NOTHING] of Object.entries(useCopies.getState())) {
    const records = inspection && withRows(inspection.records, rows);
    if (records && records !== inspection.records)
      useCopies.setState({ [key]: { inspection: inspect(records) } });
  }
});

const readAll = () => wanted.forEach((_, key) => void read(key));
useStation.subscribe((now, before) => now.jobsRevision !== before.jobsRevision && readAll());
useConnection.subscribe((now, before) => now.connected && !before.connected && readAll());

export function useInspection(scope: Scope | undefined): Copy {
  const key = scope && JSON.stringify(scope);
  useEffect(() => {
    if (!key) return;
    if (wanted.set(key, (wanted.get(key) ?? 0) + 1).get(key) === 1 && !useCopies.getState()[key])
      void read(key);
    return () => {
      wanted.set(key, wanted.get(key)! - 1);
      // The next page may be about to want the same.
      setTimeout(
        () => wanted.get(key) === 0 && wanted.delete(key) && useCopies.setState({ [key]: undefined }),
      );
    };
  }, [key]);
  return useCopies((copies) => copies[key ?? '']) ?? NOTHING;
}

export function useChosenJob(): Copy {
  const job = useStation(({ chosenJob }) => chosenJob?.id);
  return useInspection(job ? { job } : undefined);
}

/** By its job, or by the stock lists where it has none. */
export function useDiveInspection(dive: string | null): Inspection | undefined {
  const { inspection: chosen } = useChosenJob();
  const isChosen = chosen?.dives.some(({ id }) => id === dive);
  const { inspection } = useInspection(dive && !isChosen ? { dive } : undefined);
  return isChosen ? chosen : inspection;
}

/** For what is no component. The live picture keeps this copy wanted. */
export const chosenInspection = (): Inspection | undefined =>
  useCopies.getState()[JSON.stringify({ job: useStation.getState().chosenJob?.id })]?.inspection;
