import type { Dive } from '@shared/contract/dive';
import { MAX_NOTE } from '@shared/inspection/finding';
import { nameKey } from '@shared/inspection/names';
import { NO_JOB } from '@shared/inspection/rows';
import type { Archive } from '../../log/archive';
import { jobOfDive, named, numbered } from '../rows/belonging';
import { findingOf, markerIds } from '../rows/logged-findings';
import { idOf } from '../store/ids';
import type { Store } from '../store/store';
import { FIRST_ADDED, type DiveOne, type JobOne } from './schemas';

// Each of these is called within an edit. Ids are made from what the files hold, so two computers make the same ones.

export function convertJob(store: Store, { id: job, parts, types, severities, ...rest }: JobOne): void {
  const { createdAt, follows, title, client, site, asset, conclusion, loss, ranges } = rest;
  const fields = { createdAt, follows, title, client, site, asset, conclusion, loss, ranges };
  const partId = (name: string) => idOf(job, 'parts', nameKey(name));
  const partIds = Object.fromEntries([
    ...parts.flatMap(({ name, formerly = [] }) =>
      formerly.map((old) => [nameKey(old), partId(name)] as const),
    ),
    ...parts.map(({ name }) => [nameKey(name), partId(name)] as const),
  ]);
  store.put('jobs', job, { ...NO_JOB, ...fields, id: undefined, partIds, takenIn: true });
  // Its dives may have been read while this file was damaged, when no former name was known.
  const heirs = new Map(Object.entries(partIds).map(([name, id]) => [partId(name), id]));
  for (const table of ['findings', 'readings'] as const)
    for (const { id, part = '' } of store.of('dives', job).flatMap((dive) => store.of(table, dive.id)))
      if (heirs.has(part)) store.put(table, id, { part: heirs.get(part) });
  for (const [list, names] of [['types', types] as const, ['severities', severities] as const])
    for (const [order, name] of names.entries())
      store.put('terms', idOf(job, list, nameKey(name)), { job, list, name, order, removed: null });
  for (const [order, { name, description, nominalMm, ticked }] of parts.entries()) {
    const part = { job, name, description, nominalMm, ticked, order, removed: null };
    store.put('parts', partId(name), part);
  }
}

/** Its findings are left without numbers, where they have none yet. */
export function convertDive(store: Store, archive: Archive, logged: Dive, said: DiveOne): void {
  const { id: dive, startedAt, utcOffset, simulated } = logged;
  const job = store.get('dives', dive)?.job ?? store.get('jobs', said.job)?.id ?? (said.job && '');
  const known = new Map(Object.entries(store.get('jobs', job)?.partIds ?? {}));
  const partNamed = (name = '') => known.get(nameKey(name)) ?? named(store, job ?? '', 'parts', name);
  const { title, postDive } = said;
  store.put('dives', dive, { job, startedAt, utcOffset, simulated, title: title?.slice(0, 1000), postDive });
  const markers = [
    ...markerIds(logged).map((id, key) => ({ id, key, marker: logged.markers[key]! })),
    ...said.added.map((marker, i) => ({
      ...{ id: idOf(startedAt, 'added', i, marker.time), key: FIRST_ADDED + i },
      marker: { ...marker, note: '' },
    })),
  ];
  for (const { id, key, marker } of markers) {
    const { part = marker.part, type, severity, omitted, shapes, drawn } = said.findings[key] ?? {};
    const finding = findingOf(archive, dive, marker);
    store.put('findings', id, {
      ...finding,
      pictures: finding.pictures!.map((each) => (each.kind === 'still' ? { ...each, shapes, drawn } : each)),
      note: said.notes[key]?.slice(0, MAX_NOTE) ?? finding.note,
      part: partNamed(part),
      type: named(store, job ?? '', 'types', type),
      severity: named(store, job ?? '', 'severities', severity),
      omitted,
      numbers: store.get('findings', id)?.numbers ?? {},
    });
  }
  for (const [i, { depth, heading, part, ...reading }] of said.readings.entries())
    store.put('readings', idOf(startedAt, 'reading', i, reading.time), {
      ...{ ...reading, dive, depth: depth ?? undefined, heading: heading ?? undefined },
      part: partNamed(part),
      placeError: reading.place && archive.whereabouts(dive, reading.time).placeError,
    });
}

/**
 * As reports of version 1 numbered them: by dive and time, without those left out. Those now come last. A dive whose
 * file was damaged at first makes its whole job be numbered afresh, unless a report has been issued since.
 */
export function numberAsReported(store: Store, converted: string[]): void {
  for (const scope of new Set(converted.map((dive) => jobOfDive(store, dive).id || dive))) {
    const job = store.get('jobs', scope);
    const isAfresh = job && store.count('issues', scope) === 0;
    if (isAfresh) store.put('tallies', `${scope}/`, { job: scope, last: 0 });
    const inTime = (job ? store.of('dives', scope) : [store.get('dives', scope)!])
      .sort((a, b) => a.startedAt.localeCompare(b.startedAt))
      .flatMap(({ id }) => store.of('findings', id).sort((a, b) => a.time - b.time));
    for (const { id, dive, numbers } of inTime.sort((a, b) => Number(!!a.omitted) - Number(!!b.omitted))) {
      const { [scope]: number, ...others } = numbers;
      if (!number || (isAfresh && Number(number)))
        store.put('findings', id, { numbers: numbered(store, dive, others, true) });
    }
  }
}
