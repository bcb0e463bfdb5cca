import { setTimeout as sleep } from 'node:timers/promises';
import { concatBytes } from '@shared/bytes';
import type { Marker } from '@shared/inspection/finding';
import { giving, type Rpc } from '@shared/rpc';
import { monotonic } from '../system/clock';
import { SerialQueue } from '../system/serial-queue';
import { Thread } from '../system/thread';
import type { Topic } from './format';
import type { LogEntry, LogListener, LogWorkerData, LogWriter } from './log-worker';

/** Entries go to the writer with the first telemetry after `least`, and in any case after `most`. */
const BATCH_MS = { least: 70, most: 130 };
const RETRY_MS = 500;

/** A batch's bytes each way become one entry, at the time of the first. An index for each packet would be half of the log. */
function joinBusTraffic(entries: LogEntry[]): LogEntry[] {
  const joined = (['bus/sent', 'bus/received'] as const).flatMap((topic) => {
    const own = entries.filter((entry) => entry.topic === topic);
    return own[0] ? [{ ...own[0], value: concatBytes(own.map(({ value }) => value as Uint8Array)) }] : [];
  });
  return [...joined, ...entries.filter(({ topic }) => !topic.startsWith('bus/'))];
}

/** The log of the dive in progress. Adding to it costs this thread one push onto an array. */
export class DiveLog {
  /** It has ended, and waits in memory until the disk takes it. */
  owed: { cause: string; settled: Promise<void> } | undefined;
  private readonly patience = new AbortController();
  private readonly marks = new SerialQueue();
  private readonly thread: Thread;
  private readonly writer: Rpc<LogWriter>;
  private readonly timer = setInterval(() => this.handOver(), BATCH_MS.most);
  private entries: LogEntry[] = [];
  private handedAt = 0;

  constructor(
    readonly data: LogWorkerData,
    onProblem: (cause: string | undefined) => void,
  ) {
    this.thread = new Thread('log', { data }, (crash) => `The dive is not being logged: ${crash}.`);
    this.thread.worker.on('error', (error) => onProblem(error.message));
    this.writer = this.thread.connect<LogWriter>({ onProblem } satisfies LogListener);
  }

  add(topic: Topic, value: unknown, at = monotonic()): void {
    this.entries.push({ topic, at, value });
    if (topic === 'telemetry' && 1000 * (at - this.handedAt) > BATCH_MS.least) {
      this.timer.refresh();
      this.handOver();
    }
  }

  /**
   * Resolves once the marker is in the file, unless the disk refuses it. Its place is kept while it is given its
   * number: later markers wait for it, and so does the end of the log.
   */
  mark(marker: Promise<Partial<Marker>>, at: number): Promise<void> {
    // Its turn may come after it has failed.
    marker.catch(() => {});
    return this.marks.run(async () => {
      const value = await marker;
      this.handOver();
      await this.writer.mark({ topic: 'marker', at, value });
    });
  }

  /** It does not wait for a disk that refuses: the log is then `owed`. */
  async finish(): Promise<void> {
    await this.marks.idle();
    clearInterval(this.timer);
    this.handOver();
    const cause = await this.tryToEnd();
    if (cause) this.owed = { cause, settled: this.keepTrying() };
  }

  /** For quitting: a log that is owed gets one more try. */
  async giveUp(): Promise<void> {
    this.patience.abort();
    await this.owed?.settled;
  }

  private async keepTrying(): Promise<void> {
    const { signal } = this.patience;
    this.thread.worker.unref();
    for (let isLast = false; !isLast;) {
      isLast = await sleep(RETRY_MS, false, { signal, ref: false }).catch(() => true);
      if (isLast) this.thread.worker.ref();
      if (!(await this.tryToEnd())) return;
    }
    await this.thread.end();
  }

  private async tryToEnd(): Promise<string | undefined> {
    // A writer that has crashed has already been reported.
    const cause = await this.writer.finish().catch(() => undefined);
    if (!cause) await this.thread.end('That dive has ended.');
    return cause;
  }

  private handOver(): void {
    // Given away, since megabytes of garbage would soon stop this thread for a full collection.
    const given = this.data.packed
      ? this.entries.map(({ value }) => (value as { bytes: Uint8Array<ArrayBuffer> }).bytes.buffer)
      : [];
    void this.writer.onEntries.asEvent(giving(joinBusTraffic(this.entries), ...given));
    this.entries = [];
    this.handedAt = monotonic();
  }
}
