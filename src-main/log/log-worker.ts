import { mkdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { workerData } from 'node:worker_threads';
import { codeOf } from '@shared/errors';
import type { Rpc } from '@shared/rpc';
import { causeOf } from '../system/files';
import { offer } from '../system/thread';
import { encodeBytes, encodeInstrumentBytes, encodeJson, encodeRow } from './format';
import type { DiveHeader, Topic } from './format';
import { loggedTime, rounderFor } from './resolution';
import { DiveWriter } from './writer';
import { loadCompressor, type Compress } from './zstd';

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

export interface LogListener {
  onProblem(cause: string | undefined): void;
}

const SYNC_MS = 2000;
/** A disk that refuses is asked again this often. */
const RETRY_MS = 500;

const { path, header, startedAt, patienceS = 600, packed } = workerData as LogWorkerData;
let listener: Rpc<LogListener>;
const rounded = rounderFor(header.channels);
let compress: Compress | undefined;
let writer: DiveWriter | undefined;
let waiting: { keptUntil: number; entries: LogEntry[] }[] = [];
let syncedAt = 0;
let triedAt = -Infinity;
let problem: string | undefined;

/** Reports each change between writing and failing, and never gives up: space may be freed. */
function attempt(work: () => void): void {
  const before = problem;
  try {
    work();
    problem = undefined;
  } catch (error) {
    problem = causeOf(error);
  }
  if (problem !== before) void listener.onProblem.asEvent(problem);
}

function open(): DiveWriter {
  mkdirSync(dirname(path), { recursive: true });
  try {
    return new DiveWriter(path, header, compress);
  } catch (error) {
    if (codeOf(error) === 'ENOSPC') rmSync(path, { force: true });
    throw error;
  }
}

function add({ topic, at, value }: LogEntry): void {
  if (value instanceof Float64Array) {
    const width = header.channels.length;
    for (let start = 0; start < value.length; start += width) {
      writer?.add({
        topic,
        time: loggedTime(value[start]! - startedAt),
        data: encodeRow(rounded(value.subarray(start, start + width))),
      });
    }
  } else writer?.add({ topic, time: loggedTime(at - startedAt), data: encode(topic, value) });
}

function encode(topic: Topic, value: unknown): Uint8Array {
  if (topic === 'instrument/sent' || topic === 'instrument/received' || topic === 'sonar')
    return encodeInstrumentBytes(value as { id: string; bytes: Uint8Array });
  return value instanceof Uint8Array ? encodeBytes(value) : encodeJson(value);
}

function flush(): void {
  triedAt = performance.now();
  // First the chunk that the disk last refused, if there is one.
  (writer ??= open()).flush();
  for (let batch; (batch = waiting.shift());) {
    batch.entries.forEach(add);
    writer.flush();
    if (writer.isRipe) writer.settle();
  }
  if (triedAt - syncedAt < SYNC_MS) return;
  syncedAt = triedAt;
  writer.file.sync();
}

const logWriter = {
  onEntries(entries: LogEntry[]): void {
    const now = performance.now();
    waiting = waiting.filter(({ keptUntil }) => keptUntil >= now);
    waiting.push({ keptUntil: now + 1000 * patienceS, entries });
    if (!problem || now - triedAt > RETRY_MS) attempt(flush);
  },
  /** A marker waits for the disk without end. */
  mark(entry: LogEntry): void {
    waiting.push({ keptUntil: Infinity, entries: [entry] });
    attempt(flush);
  },
  /** Returns why the file is not whole yet, if it is not. All that waits is then kept for another call. */
  finish(): string | undefined {
    attempt(() => {
      flush();
      writer?.end();
      writer?.file.close();
    });
    return problem;
  },
};
export type LogWriter = typeof logWriter;

// Calls wait until they are listened for. Without its compressor, a log is only larger.
void (packed ? Promise.resolve(undefined) : loadCompressor().catch(() => undefined)).then((loaded) => {
  compress = loaded;
  listener = offer<LogListener>(logWriter);
  attempt(flush);
});
