import { Worker } from 'node:worker_threads';
import { monotonic } from '../system/clock';
import { workerPath } from '../system/paths';
import type { DiveHeader, Topic } from './format';

const BATCH_MS = 100;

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
}

/** The log of the dive in progress. Adding to it costs this thread one push onto an array. */
export class DiveLog {
  private readonly worker: Worker;
  private readonly exited: Promise<unknown>;
  private readonly timer = setInterval(() => this.handOver(), BATCH_MS);
  private entries: LogEntry[] = [];

  constructor(
    readonly data: LogWorkerData,
    onProblem: (cause: string | undefined) => void,
  ) {
    this.worker = new Worker(workerPath('log'), { workerData: data });
    this.worker.on('message', onProblem).on('error', (error) => onProblem(error.message));
    this.exited = new Promise((resolve) => this.worker.once('exit', resolve));
  }

  add(topic: Topic, value: unknown, at = monotonic()): void {
    this.entries.push({ topic, at, value });
  }

  async finish(): Promise<void> {
    clearInterval(this.timer);
    this.handOver();
    this.worker.postMessage('finish');
    await this.exited;
  }

  private handOver(): void {
    this.worker.postMessage(this.entries);
    this.entries = [];
  }
}
