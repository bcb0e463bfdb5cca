import { existsSync, statSync } from 'node:fs';
import { rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { concatBytes } from '@shared/bytes';
import type { Command, ResultOf } from '@shared/contract/commands';
import type { Dive, DiveEntry, ReplayWindow } from '@shared/contract/dive';
import { messageOf, UserError } from '@shared/errors';
import { DiveReader } from '../log/reader';
import { copyIndexed } from '../log/repair';
import { openSonarLog, pingsBetween, PRACTICE_BYTES, sonarLogPath } from '../log/sonar-log';
import { namesIn, renamePatiently, safeFileName } from '../system/files';
import { SerialQueue } from '../system/serial-queue';
import { annotate, annotationsPath, describeDive, type Annotations } from './annotations';
import { EntryCache } from './entry-cache';

const LONGEST_WINDOW = 60;
const OPEN_READERS = 3;
/** A log that changed more lately than this may belong to another Leadline that is still running. */
const ABANDONED_MS = 3000;

/** The folder of dives. Reading blocks, so the station keeps this in a thread of its own. */
export class Archive {
  private readonly readers = new Map<string, DiveReader>();
  private readonly entries: EntryCache;
  private sonar: { id: string; reader: DiveReader | undefined } | undefined;
  private readonly edits = new SerialQueue();

  constructor(
    private readonly folder: string,
    cachePath?: string,
  ) {
    this.entries = new EntryCache(cachePath);
  }

  async list(): Promise<DiveEntry[]> {
    const stamps = (await this.ids()).map((id): [string, string] => [id, this.stampOf(id)]);
    const entries = await this.entries.list(stamps, async (id) => ({
      entry: await this.entry(id),
      finished: this.readers.get(id)?.finished ?? false,
    }));
    return entries.sort((a, b) => b.startedAt.localeCompare(a.startedAt));
  }

  open(id: string): Promise<Dive> {
    return describeDive(this.reader(id), this.pathOf(id), id);
  }

  read({ id, from, to }: { id: string; from: number; to: number }): ReplayWindow {
    return this.reader(id).window(from, Math.min(to, from + LONGEST_WINDOW));
  }

  readSonar(asked: Omit<Command<'readSonar'>, 'type' | 'dive'> & { id: string }): ResultOf<'readSonar'> {
    const { id, from, to } = asked;
    if (this.sonar?.id !== id) this.sonar?.reader?.close();
    const reader = (this.sonar?.id === id && this.sonar.reader) || openSonarLog(this.pathOf(id));
    this.sonar = { id, reader };
    reader?.refresh();
    const pings = reader ? pingsBetween(reader, from, to) : [];
    return {
      pings: pings.map((ping) => ({ ...ping, bytes: undefined })),
      bytes: concatBytes(pings.map(({ bytes }) => bytes)),
    };
  }

  async annotate({ id, notes, ...rest }: { id: string } & Partial<Annotations>): Promise<void> {
    await this.edit(id, (present) => ({ ...rest, notes: { ...present.notes, ...notes } }));
  }

  edit(id: string, change: (present: Annotations) => Partial<Annotations>): Promise<Annotations> {
    return this.edits.run(() => annotate(this.pathOf(id), change));
  }

  /** No dive's annotations change while `read` runs. */
  betweenEdits<T>(read: () => Promise<T>): Promise<T> {
    return this.edits.run(read);
  }

  /** It changes whenever the log or its annotations do. */
  stampOf(id: string): string {
    const log = join(this.folder, `${id}.mcap`);
    return [log, annotationsPath(log)]
      .map((path) => statSync(path, { throwIfNoEntry: false }))
      .map((info) => (info ? `${info.size} ${info.mtimeMs} ${info.ino}` : ''))
      .join();
  }

  async annotatedIds(): Promise<string[]> {
    const names = new Set(await namesIn(this.folder));
    return (await this.ids()).filter((id) => names.has(`${id}.json`) && safeFileName(id) === id);
  }

  /** Its recordings and stills stay in the gallery. */
  async remove(id: string): Promise<void> {
    this.forget(id);
    await rm(this.pathOf(id));
    for (const beside of [annotationsPath, sonarLogPath]) await rm(beside(this.pathOf(id)), { force: true });
  }

  private forget(id: string): void {
    this.sonar?.reader?.close();
    this.sonar = undefined;
    this.readers.get(id)?.close();
    this.readers.delete(id);
  }

  /**
   * Deletes the oldest simulated dives that nobody has marked, recorded, named or put in a job, once they pass their
   * share of the disk. Logs of format 1 were kept under a promise that nothing is deleted unasked.
   */
  async prunePractice(limits: { liveId?: string; mostBytes?: number }): Promise<void> {
    const { liveId, mostBytes = PRACTICE_BYTES } = limits;
    let bytes = 0;
    for (const { id, simulated, bytes: own } of await this.list()) {
      if (!simulated || id === liveId || (bytes += own) <= mostBytes) continue;
      const { header, summary, finished } = this.reader(id);
      const isKept =
        summary.markers.length + summary.media.length > 0 || existsSync(annotationsPath(this.pathOf(id)));
      if (finished && header.version > 1 && !isKept) await this.remove(id);
    }
  }

  /** Gives an index to each log that a crash cut short. One with any other damage is left exactly as it is. */
  async repair(liveId?: string): Promise<void> {
    for (const id of (await this.ids()).filter((each) => each !== liveId)) {
      const path = this.pathOf(id);
      const copy = `${this.pathOf(id)}.tmp`;
      try {
        if (Date.now() - (await stat(path)).mtimeMs < ABANDONED_MS || !(await copyIndexed(path, copy)))
          continue;
        this.forget(id);
        await renamePatiently(copy, path);
      } catch {
        // Unrepaired, it still opens; only more slowly.
        await rm(copy, { force: true });
      }
    }
  }

  private async ids(): Promise<string[]> {
    return (await namesIn(this.folder))
      .filter((name) => name.endsWith('.mcap'))
      .map((name) => name.slice(0, -'.mcap'.length));
  }

  pathOf(id: string): string {
    if (safeFileName(id) !== id) throw new UserError(`"${id}" is not the name of a dive.`);
    return join(this.folder, `${id}.mcap`);
  }

  private reader(id: string): DiveReader {
    // A log that has since got its header or its index is opened again.
    const open = this.readers.get(id);
    if (
      open &&
      !open.finished &&
      (open.header.channels.length === 0 || DiveReader.isFinished(this.pathOf(id)))
    )
      this.forget(id);
    const reader = this.readers.get(id) ?? new DiveReader(this.pathOf(id));
    this.readers.delete(id);
    this.readers.set(id, reader);
    const idle = [...this.readers].filter(
      ([other, { finished }]) => other !== id && (finished || this.readers.size > 2 * OPEN_READERS),
    );
    if (this.readers.size > OPEN_READERS && idle[0]) {
      idle[0][1].close();
      this.readers.delete(idle[0][0]);
    }
    reader.refresh();
    return reader;
  }

  private async entry(id: string): Promise<DiveEntry> {
    const { size: bytes = 0, mtimeMs = 0 } =
      statSync(join(this.folder, `${id}.mcap`), { throwIfNoEntry: false }) ?? {};
    try {
      const { title, startedAt, duration, maxDepth, vehicle, simulated, job, inJob } = await this.open(id);
      const pings = statSync(sonarLogPath(this.pathOf(id)), { throwIfNoEntry: false })?.size ?? 0;
      const logged = { startedAt, duration, maxDepth, vehicle, simulated, job };
      return { id, bytes: bytes + pings, title, ...logged, ...(inJob && { inJob }) };
    } catch (error) {
      const job = { title: '', client: '', site: '', pilot: '' };
      return {
        id,
        bytes,
        title: id,
        startedAt: new Date(mtimeMs).toISOString(),
        duration: 0,
        maxDepth: null,
        vehicle: '',
        simulated: false,
        job,
        problem: messageOf(error),
      };
    }
  }
}
