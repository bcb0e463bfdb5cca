import { Worker } from 'node:worker_threads';
import { concatBytes } from '@shared/bytes';
import { monotonic } from '../system/clock';
import { workerPath } from '../system/paths';
import { endThread } from '../system/threads';
import type { DiveHeader, Topic } from './format';

/** Entries go to the writer with the first telemetry after `least`, and in any case after `most`. */
const BATCH_MS = { least: 70, most: 130 };

export interface LogEntry {
  topic: Topic;
  /** Monotonic. Telemetry rows carry their own times. */
  at: number;
  value: unknown;
}

export interface LogWorkerData {
  path: string;
  header: DiveHeader;
  /** The monotonic time that is `header.startedAt`. The wall clock is read only that once. */
  startedAt: number;
  /** While the disk refuses them, the newest of so many seconds wait in memory. Ten minutes, unless given. */
  patienceS?: number;
  /** Its messages are compressed already, and their bytes are given up to it. */
  packed?: boolean;
}

export type FromLogWorker = { problem: string | undefined } | 'finished';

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
  private readonly worker: Worker;
  private readonly finished: Promise<unknown>;
  private readonly timer = setInterval(() => this.handOver(), BATCH_MS.most);
  private entries: LogEntry[] = [];
  private handedAt = 0;

  constructor(
    readonly data: LogWorkerData,
    onProblem: (cause: string | undefined) => void,
  ) {
    this.worker = new Worker(workerPath('log'), { workerData: data });
    this.finished = new Promise<void>((resolve) =>
      this.worker
        .on('message', (message: FromLogWorker) =>
          message === 'finished' ? resolve() : onProblem(message.problem),
        )
        .on('error', (error) => onProblem(error.message))
        .on('exit', () => resolve()),
    );
  }

  add(topic: Topic, value: unknown, at = monotonic()): void {
    this.entries.push({ topic, at, value });
    if (topic === 'telemetry' && 1000 * (at - this.handedAt) > BATCH_MS.least) {
      this.timer.refresh();
      this.handOver();
    }
  }

  async finish(): Promise<void> {
    clearInterval(this.timer);
    this.handOver();
    this.worker.postMessage('finish');
    await this.finished;
    await endThread(this.worker);
  }

  private handOver(): void {
    // Given away, since megabytes of garbage would soon stop this thread for a full collection.
    const given = this.data.packed
      ? this.entries.map(({ value }) => (value as { bytes: Uint8Array<ArrayBuffer> }).bytes.buffer)
      : [];
    this.worker.postMessage(joinBusTraffic(this.entries), given);
    [this.entries, this.handedAt] = [[], monotonic()];
  }
}
