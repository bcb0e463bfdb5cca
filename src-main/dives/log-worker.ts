import { mkdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { codeOf } from '@shared/errors';
import { causeOf } from '../system/files';
import type { LogEntry, LogWorkerData } from './dive-log';
import { encodeBytes, encodeJson, encodeRow } from './format';
import { DiveWriter } from './writer';

const FLUSH_MS = 500;
const FLUSHES_PER_SYNC = 4;
/** While the disk refuses them, the newest ten minutes wait in memory. */
const MOST_WAITING = 600_000 / FLUSH_MS;

const { path, header, startedAt } = workerData as LogWorkerData;
let writer: DiveWriter | undefined;
let arriving: LogEntry[] = [];
const waiting: LogEntry[][] = [];
let flushes = 0;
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
  if (problem !== before) parentPort!.postMessage(problem);
}

function open(): DiveWriter {
  mkdirSync(dirname(path), { recursive: true });
  try {
    return new DiveWriter(path, header);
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
        time: value[start]! - startedAt,
        data: encodeRow(value.subarray(start, start + width)),
      });
    }
  } else
    writer?.add({
      topic,
      time: at - startedAt,
      data: value instanceof Uint8Array ? encodeBytes(value) : encodeJson(value),
    });
}

function flush(): void {
  if (waiting.push(arriving) > MOST_WAITING) waiting.shift();
  arriving = [];
  // First the chunk that the disk last refused, if there is one.
  (writer ??= open()).flush();
  for (let entries; (entries = waiting.shift()); writer.flush()) entries.forEach(add);
  if (++flushes % FLUSHES_PER_SYNC === 0) writer.sync();
}

attempt(flush);
setInterval(attempt, FLUSH_MS, flush);
parentPort!.on('message', (message: LogEntry[] | 'finish') => {
  if (message !== 'finish') return void (arriving = arriving.concat(message));
  attempt(flush);
  attempt(() => writer?.finish());
  process.exit();
});
