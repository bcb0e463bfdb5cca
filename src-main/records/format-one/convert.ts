import type { Dive } from '@shared/contract/dive';
import { MAX_NOTE } from '@shared/inspection/finding';
import { nameKey } from '@shared/inspection/names';
import { NO_JOB } from '@shared/inspection/rows';
import type { Archive } from '../../log/archive';
import { jobOfDive, named, numbered } from '../belonging';
import { findingOf, markerIds } from '../logged-findings';
import { idOf } from '../store/ids';
import type { Store } from '../store/store';
import { FIRST_ADDED, type DiveOne, type JobOne } from './schemas';

// Each of these is called within an edit. Ids are made from what the files hold, so two computers make the same ones.

export function convertJob(store: Store, { id: job, parts, types, severities, ...rest }: JobOne): void {
  const { createdAt, follows, title, client, site, asset, conclusion, loss, ranges } = rest;
  const fields = { createdAt, follows, title, client, site, asset, conclusion, loss, ranges };
  store.put('jobs', job, { ...NO_JOB, ...fields, id: undefined, takenIn: true });
  for (const [list, names] of [['types', types] as const, ['severities', severities] as const])
    for (const [order, name] of names.entries())
      store.put('terms', idOf(job, list, nameKey(name)), { job, list, name, order, removed: null });
  for (const [order, { name, description, nominalMm, ticked }] of parts.entries()) {
    const part = { job, name, description, nominalMm, ticked, order, removed: null };
    store.put('parts', idOf(job, 'parts', nameKey(name)), part);
  }
}

/** Its findings are left without numbers, where they have none yet. */
export function convertDive(
  store: Store,
  archive: Archive,
  logged: Dive,
  said: DiveOne,
  model?: JobOne,
): void {
  const { id: dive, startedAt, utcOffset, simulated } = logged;
  const job = store.get('dives', dive)?.job ?? store.get('jobs', said.job)?.id ?? (said.job && '');
  const names = new Map([
    ...(model?.parts ?? []).flatMap(({ name, formerly = [] }) =>
      formerly.map((old) => [nameKey(old), name] as const),
    ),
    ...(model?.parts ?? []).map(({ name }) => [nameKey(name), name] as const),
  ]);
  const ids = new Map<string, string | undefined>();
  const partNamed = (name = '') => {
    const key = nameKey(name);
    if (!ids.has(key)) ids.set(key, named(store, job ?? '', 'parts', names.get(key) ?? name));
    return ids.get(key);
  };
  const visited = (job ? (logged.parts ?? []) : []).filter(({ name }) => name);
  store.put('dives', dive, {
    ...{ job, startedAt, utcOffset, simulated, title: said.title?.slice(0, 1000), postDive: said.postDive },
    partIds: Object.fromEntries(visited.map(({ name }) => [nameKey(name), partNamed(name)!])),
  });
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

/** As reports of version 1 numbered them: by dive and time, without those left out. Those now come last. */
export function numberAsReported(store: Store, dives: string[]): void {
  const inTime = dives
    .map((id) => store.get('dives', id)!)
    .sort((a, b) => a.startedAt.localeCompare(b.startedAt))
    .flatMap(({ id }) => store.of('findings', id).sort((a, b) => a.time - b.time));
  for (const { id, dive, numbers } of inTime.sort((a, b) => Number(!!a.omitted) - Number(!!b.omitted)))
    if (!numbers[jobOfDive(store, dive).id || dive])
      store.put('findings', id, { numbers: numbered(store, dive, numbers, true) });
}
