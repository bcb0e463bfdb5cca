import { rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { setImmediate as breathe } from 'node:timers/promises';
import type { UnitSystem } from '@shared/contract/units';
import type { Dive, DiveEntry, ReplayWindow } from '@shared/dives/dive';
import { messageOf, UserError } from '@shared/errors';
import { namesIn, safeFileName, renamePatiently } from '../system/files';
import { SerialQueue } from '../system/serial-queue';
import { annotate, annotationsPath, describeDive, type Annotations } from './annotations';
import { exportClip, type ClipOrder } from './clip';
import { csvPieces } from './csv';
import { DiveReader } from './reader';
import { reportPieces } from './report';
import { writePieces } from './write-pieces';
import { DiveWriter } from './writer';

const LONGEST_WINDOW = 60;
const OPEN_READERS = 3;
/** A log that changed more lately than this may belong to another Leadline that is still running. */
const ABANDONED_MS = 3000;

export interface Work {
  signal: AbortSignal;
  progress: (share: number) => void;
}

export type ExportOrder = {
  id: string;
  output: string;
  units: UnitSystem;
  mediaFolder: string;
  live?: boolean;
} & ({ kind: 'csv' | 'report' } | ({ kind: 'clip' } & ClipOrder));

/** The folder of dives. Reading blocks, so the station keeps this in a thread of its own. */
export class Archive {
  private readonly readers = new Map<string, DiveReader>();
  private readonly entries = new Map<string, { stamp: string; entry: DiveEntry }>();
  private readonly edits = new SerialQueue();

  constructor(private readonly folder: string) {}

  async list(): Promise<DiveEntry[]> {
    const entries = [];
    for (const id of await this.ids()) entries.push(await this.entry(id));
    return entries.sort((a, b) => b.startedAt.localeCompare(a.startedAt));
  }

  open(id: string): Promise<Dive> {
    return describeDive(this.reader(id), this.pathOf(id), id);
  }

  read({ id, from, to }: { id: string; from: number; to: number }): ReplayWindow {
    return this.reader(id).window(from, Math.min(to, from + LONGEST_WINDOW));
  }

  annotate({ id, notes, ...rest }: { id: string } & Partial<Annotations>): Promise<void> {
    this.entries.delete(id);
    return this.edits.run(() =>
      annotate(this.pathOf(id), (present) => ({ ...rest, notes: { ...present.notes, ...notes } })),
    );
  }

  /** Its recordings and stills stay in the gallery. */
  async remove(id: string): Promise<void> {
    this.forget(id);
    await rm(this.pathOf(id));
    await rm(annotationsPath(this.pathOf(id)), { force: true });
  }

  private forget(id: string): void {
    this.readers.get(id)?.close();
    this.readers.delete(id);
    this.entries.delete(id);
  }

  /** Returns what could not be read. */
  async export(order: ExportOrder, { signal, progress }: Work): Promise<string[]> {
    const { id, output, units, mediaFolder } = order;
    const reader = new DiveReader(this.pathOf(id));
    try {
      const dive = await describeDive(reader, this.pathOf(id), id);
      if (order.live) dive.damage = ['The dive was still going on when this was written.'];
      if (order.kind === 'clip') await exportClip(reader, dive, order, signal, progress);
      else
        await writePieces(
          output,
          order.kind === 'csv' ? csvPieces(reader, dive, units) : reportPieces(dive, mediaFolder, units),
          signal,
          progress,
        );
      return reader.damage;
    } finally {
      reader.close();
    }
  }

  /** Gives an index to each log that a crash cut short. One with any other damage is left exactly as it is. */
  async repair(liveId?: string): Promise<void> {
    for (const id of (await this.ids()).filter((each) => each !== liveId)) {
      const [path, copy] = [this.pathOf(id), `${this.pathOf(id)}.tmp`];
      try {
        if (Date.now() - (await stat(path)).mtimeMs < ABANDONED_MS || !(await this.copyIndexed(path, copy)))
          continue;
        this.forget(id);
        await renamePatiently(copy, path);
      } catch {
        // Unrepaired, it still opens; only more slowly.
        await rm(copy, { force: true });
      }
    }
  }

  private async copyIndexed(path: string, copy: string): Promise<boolean> {
    if (DiveReader.isFinished(path)) return false;
    const reader = new DiveReader(path);
    try {
      if (reader.damage.length > 1 || reader.header.channels.length === 0) return false;
      await rm(copy, { force: true });
      const writer = new DiveWriter(copy, reader.header);
      writer.summariser.summary.damage = reader.damage;
      try {
        let flushedAt = 0;
        for (const message of reader.messages()) {
          writer.add(message);
          if (message.time < flushedAt + 0.5) continue;
          flushedAt = message.time;
          writer.flush();
          await breathe();
        }
      } finally {
        writer.finish();
      }
      return true;
    } finally {
      reader.close();
    }
  }

  private async ids(): Promise<string[]> {
    return (await namesIn(this.folder))
      .filter((name) => name.endsWith('.mcap'))
      .map((name) => name.slice(0, -'.mcap'.length));
  }

  private pathOf(id: string): string {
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
    const { size: bytes, mtimeMs } = await stat(join(this.folder, `${id}.mcap`)).catch(() => ({
      size: 0,
      mtimeMs: 0,
    }));
    const [stamp, cached] = [`${bytes} ${mtimeMs}`, this.entries.get(id)];
    if (cached?.stamp === stamp) return cached.entry;
    let entry: DiveEntry;
    try {
      const { title, startedAt, duration, maxDepth, vehicle, simulated, job } = await this.open(id);
      entry = { id, bytes, title, startedAt, duration, maxDepth, vehicle, simulated, job };
    } catch (error) {
      const job = { title: '', client: '', site: '', pilot: '' };
      entry = {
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
    this.entries.set(id, { stamp, entry });
    return entry;
  }
}
