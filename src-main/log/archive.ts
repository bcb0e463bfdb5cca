import { existsSync, statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { concatBytes } from '@shared/bytes';
import { columnsOf, type ChannelName } from '@shared/contract/channels';
import type { Command, ResultOf } from '@shared/contract/commands';
import type { Dive, ReplayWindow } from '@shared/contract/dive';
import type { Settings } from '@shared/contract/settings';
import { messageOf, UserError } from '@shared/errors';
import { whereaboutsOf } from '@shared/contract/position';
import type { Whereabouts } from '@shared/inspection/readings';
import { sum } from '@shared/maths/scalar';
import { namesIn, renamePatiently, safeFileName } from '../system/files';
import { EntryCache, type LoggedEntry } from './entry-cache';
import { decodeJson, decodeRow } from './format';
import { DiveReader } from './reader';
import { copyIndexed } from './repair';
import { openSonarLog, pingsBetween, sonarLogPath } from './sonar-log';

/** A row of telemetry this many seconds from a moment still says where the vehicle then was. */
const NEAR = 0.5;
const LONGEST_WINDOW = 60;
const OPEN_READERS = 3;

const GROWING_MS = 3000;

export const isGrowing = (log: string): boolean => Math.abs(Date.now() - statSync(log).mtimeMs) < GROWING_MS;

/** The folder of dive logs. Reading blocks, so the station keeps this in a thread of its own. */
export class Archive {
  private readonly readers = new Map<string, DiveReader>();
  private readonly elsewhere = new Map<string, string>();
  private readonly entries: EntryCache;
  private sonar: { id: string; reader: DiveReader | undefined } | undefined;

  constructor(
    private readonly folder: string,
    cachePath?: string,
  ) {
    this.entries = new EntryCache(cachePath);
  }

  async list(): Promise<LoggedEntry[]> {
    const stamps = (await this.ids()).map((id): [string, string] => [id, this.stampOf(id)]);
    const entries = await this.entries.list(stamps, (id) => ({
      entry: this.entry(id),
      finished: this.readers.get(id)?.finished ?? false,
    }));
    return entries.sort((a, b) => b.startedAt.localeCompare(a.startedAt));
  }

  /** For a log of any name, anywhere. Returns its id. */
  include(path: string): string {
    const id = basename(path).replace(/\.mcap$/i, '');
    this.elsewhere.set(id, path);
    return id;
  }

  /** What the log alone says. */
  open(id: string): Dive {
    const { summary, header, damage, path } = this.reader(id);
    const { startedAt, duration, maxDepth, vehicle, simulated, job, profile, alarms, media, markers } =
      summary;
    const { track, parts, checklist } = summary;
    const { channels, thrusters, utcOffset } = header;
    return {
      ...{ id, startedAt, duration, maxDepth, vehicle, simulated, job, profile, alarms, media, markers },
      ...{ title: job.title, track, parts, checklist, channels, thrusters, utcOffset, damage },
      ...(existsSync(sonarLogPath(path)) && { sonar: true }),
    };
  }

  /** The nearest row of telemetry to a time. */
  rowAt(id: string, time: number): (channel: ChannelName) => number {
    const reader = this.reader(id);
    const columns = columnsOf(reader.header.channels);
    let row: Float64Array | undefined;
    for (const message of reader.messages(time - NEAR, time + NEAR))
      if (reader.isRow(message) && !(Math.abs(message.time - time) > Math.abs((row?.[0] ?? NaN) - time)))
        row = decodeRow(message);
    return (channel) => row?.[columns.get(channel) ?? -1] ?? NaN;
  }

  whereabouts(id: string, time: number): Whereabouts {
    return whereaboutsOf(time, this.rowAt(id, time));
  }

  /** The settings as they last stood on a dive. It reads the whole log. */
  lastSettings(id: string): Partial<Settings> {
    let settings = {};
    for (const { topic, data } of this.reader(id).messages())
      if (topic === 'settings') settings = decodeJson(data);
    return settings;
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

  /** Closes a dive's files, and returns their paths. */
  release(id: string): string[] {
    this.forget(id);
    return [this.pathOf(id), sonarLogPath(this.pathOf(id))];
  }

  close(): void {
    for (const id of [...this.readers.keys()]) this.forget(id);
  }

  private stampOf(id: string): string {
    const log = join(this.folder, `${id}.mcap`);
    return [log, sonarLogPath(log)]
      .map((path) => statSync(path, { throwIfNoEntry: false }))
      .map((info) => (info ? `${info.size} ${info.mtimeMs} ${info.ino}` : ''))
      .join();
  }

  private forget(id: string): void {
    this.sonar?.reader?.close();
    this.sonar = undefined;
    this.readers.get(id)?.close();
    this.readers.delete(id);
  }

  /** Logs of format 1 were kept under a promise that nothing is deleted unasked. */
  async prunePractice(mostBytes: number, liveId: string | undefined, isKept: (id: string) => boolean) {
    let bytes = 0;
    for (const { id, simulated, bytes: own } of await this.list()) {
      if (!simulated || id === liveId || (bytes += own) <= mostBytes) continue;
      const { header, summary, finished } = this.reader(id);
      if (
        !finished ||
        header.version === 1 ||
        summary.markers.length + summary.media.length > 0 ||
        isKept(id)
      )
        continue;
      for (const path of this.release(id)) await rm(path, { force: true });
    }
  }

  /**
   * Gives an index to each log that a crash cut short. One with any other damage is left exactly as it is, and so is one
   * that is still growing.
   */
  async repair(ownIds: string[] = []): Promise<void> {
    for (const id of (await this.ids()).filter((each) => !ownIds.includes(each))) {
      const path = this.pathOf(id);
      const copy = `${this.pathOf(id)}.tmp`;
      try {
        if (isGrowing(path) || !(await copyIndexed(path, copy))) continue;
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
    if (this.elsewhere.has(id)) return this.elsewhere.get(id)!;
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

  blankEntry(id: string, problem: string): LoggedEntry {
    const { size: bytes = 0, mtimeMs = 0 } =
      statSync(join(this.folder, `${id}.mcap`), { throwIfNoEntry: false }) ?? {};
    return {
      ...{ id, bytes, problem, title: id, startedAt: new Date(mtimeMs).toISOString(), media: [] },
      ...{ duration: 0, maxDepth: null, vehicle: '', simulated: false },
      job: { title: '', client: '', site: '', pilot: '' },
    };
  }

  private entry(id: string): LoggedEntry {
    try {
      const { title, startedAt, duration, maxDepth, vehicle, simulated, job, media } = this.open(id);
      const sizes = [this.pathOf(id), sonarLogPath(this.pathOf(id))].map(
        (path) => statSync(path, { throwIfNoEntry: false })?.size ?? 0,
      );
      return { id, bytes: sum(sizes), title, startedAt, duration, maxDepth, vehicle, simulated, job, media };
    } catch (error) {
      return this.blankEntry(id, messageOf(error));
    }
  }
}
