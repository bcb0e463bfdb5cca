import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Dive, DiveEntry, Visit } from '@shared/contract/dive';
import { UserError } from '@shared/errors';
import { filesOf, type Marker } from '@shared/inspection/finding';
import { USELESS_ERROR } from '@shared/inspection/inspection';
import { JOB_LIMITS, nameKey } from '@shared/inspection/names';
import { kept, present, type Row } from '@shared/inspection/rows';
import { sum } from '@shared/maths/scalar';
import type { Archive } from '../log/archive';
import { PRACTICE_BYTES } from '../log/sonar-log';
import { safeFileName } from '../system/files';
import { bringBack, takeAway } from '../system/removal';
import { jobOfDive, moveInto, named, needJob, numbered } from './rows/belonging';
import { findingOf, markerIds } from './rows/logged-findings';
import type { Store } from './store/store';

/** What a dive's row begins with. For the dive in progress it comes from memory, since a full disk may hold no log. */
export type DiveHead = Pick<Row<'dives'>, 'id' | 'startedAt' | 'utcOffset' | 'simulated'>;

/** The dive in progress, and the job that is chosen for it. */
export interface LiveDive extends DiveHead {
  job: string;
}

/** Dives as their users know them: each log, with what the records say of it. */
export class DiveBook {
  constructor(
    private readonly store: Store,
    private readonly archive: Archive,
    private readonly mediaFolder: string,
  ) {}

  async list(): Promise<DiveEntry[]> {
    const counted = new Set<string>();
    // A recording that runs through two dives takes its room once.
    const sizeOf = (name: string) =>
      counted.has(name) || !counted.add(name)
        ? 0
        : (statSync(join(this.mediaFolder, safeFileName(name)), { throwIfNoEntry: false })?.size ?? 0);
    const logged = (await this.archive.list()).map(({ media, ...entry }): DiveEntry => {
      const { title = entry.title, job } = this.store.get('dives', entry.id) ?? {};
      const pictures = this.store.of('findings', entry.id).flatMap((finding) => filesOf(finding.pictures));
      const bytes = entry.bytes + sum([...media.map(({ name }) => name), ...pictures].map(sizeOf));
      return { ...entry, title, bytes, ...(job && { inJob: job }) };
    });
    const ids = new Set(logged.map(({ id }) => id));
    const lost = present(this.store.all('dives')).filter(({ id, job }) => job && !ids.has(id));
    return [
      ...logged,
      ...lost.map(({ id, startedAt, title = id, job }) => ({
        ...this.archive.blankEntry(id, 'Its log is missing.'),
        ...{ startedAt, title, inJob: job },
      })),
    ];
  }

  /** Its markers are its findings, without those that are left out. */
  open(id: string): Dive {
    const { store } = this;
    const logged = this.archive.open(id);
    if (logged.markers.length > 0) store.editPatiently(() => this.adopt(logged));
    const row = store.get('dives', id);
    const { id: inJob, title, client, site, partIds } = jobOfDive(store, id);
    const findings = store.of('findings', id).sort((a, b) => a.time - b.time);
    const ofFindings = new Set(findings.flatMap(({ pictures }) => filesOf(pictures)));
    const markerOf = (finding: Row<'findings'>): Marker => ({
      ...{ id: finding.id, time: finding.time, note: finding.note },
      number: finding.numbers[inJob || id],
      depth: finding.depth ?? null,
      heading: finding.heading ?? null,
      ...((finding.placeError ?? 0) <= USELESS_ERROR && finding.place && { place: finding.place }),
    });
    const renamed = (visit: Visit): Visit => {
      const part = store.get('parts', visit.id ?? partIds?.[nameKey(visit.name)]);
      return part ? { ...visit, id: part.id, name: part.name } : visit;
    };
    const { checklist } = logged;
    return {
      ...logged,
      ...(inJob && { inJob, job: { ...logged.job, title, client, site } }),
      title: row?.title ?? (title || logged.title),
      markers: kept(findings).map(markerOf),
      parts: logged.parts?.map(renamed),
      media: logged.media.filter(({ name }) => !ofFindings.has(name)),
      checklist: checklist && { ...checklist, postDive: row?.postDive ?? checklist.postDive },
    };
  }

  change(id: string, change: Pick<Row<'dives'>, 'title' | 'postDive'>): void {
    this.store.edit(() => (this.enter(id), this.store.put('dives', id, change)));
  }

  move(id: string, job: string): void {
    const { store } = this;
    if (job) needJob(store, job);
    store.edit(() => (this.enter(id), moveInto(store, id, job)));
  }

  /** Puts the dive in progress into its job, unless a user has said where it belongs. Returns whether it is there. */
  claim({ job, ...head }: LiveDive): boolean {
    const { store } = this;
    store.editPatiently(() => {
      if (!store.get('dives', head.id)) this.begin(head);
      const isPractice =
        head.simulated && present(store.of('dives', job)).some(({ simulated }) => !simulated);
      const isFull = present(store.of('dives', job)).length >= JOB_LIMITS.dives;
      if (store.get('jobs', job) && store.get('dives', head.id)!.job === undefined && !isPractice && !isFull)
        moveInto(store, head.id, job);
    });
    return store.get('dives', head.id)!.job !== undefined;
  }

  /** Its recordings and stills stay in the gallery. */
  async remove(id: string): Promise<void> {
    const { store } = this;
    const files = this.archive.release(id);
    if (!existsSync(files[0]!) && !store.get('dives', id)) throw new UserError('There is no such dive.');
    // Deleting is how a full disk gets room.
    if (store.get('dives', id)) store.editPatiently(() => store.put('dives', id, { removed: true }));
    await takeAway(files);
  }

  async restore(id: string): Promise<void> {
    const { store } = this;
    await bringBack(this.archive.release(id));
    if (store.get('dives', id)) store.editPatiently(() => store.put('dives', id, { removed: null }));
  }

  /** Deletes the oldest simulated dives that nobody has marked, recorded, named or put in a job, past their share. */
  prunePractice(limits: { liveId?: string; mostBytes?: number }): Promise<void> {
    const { liveId, mostBytes = PRACTICE_BYTES } = limits;
    return this.archive.prunePractice(mostBytes, liveId, (id) => this.store.get('dives', id) !== undefined);
  }

  /** Within an edit: the dive has a row, and each of its markers a finding. */
  enter(id: string): void {
    if (!this.store.get('dives', id)) this.adopt(this.archive.open(id));
  }

  private begin({ id, startedAt, utcOffset, simulated }: DiveHead): void {
    this.store.put('dives', id, { startedAt, utcOffset, simulated });
  }

  /** For a log from elsewhere, or from before the records. */
  private adopt(logged: Dive): void {
    const { store } = this;
    const { id: dive } = logged;
    const row = store.get('dives', dive);
    if (!row) this.begin(logged);
    else if (row.removed) store.put('dives', dive, { removed: null });
    for (const [i, id] of markerIds(logged).entries()) {
      if (store.get('findings', id)) continue;
      const marker = logged.markers[i]!;
      store.put('findings', id, {
        ...findingOf(this.archive, dive, marker),
        part: named(store, jobOfDive(store, dive).id, 'parts', marker.part),
        numbers: numbered(store, dive),
      });
    }
  }
}
