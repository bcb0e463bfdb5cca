import { mkdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { codeOf } from '@shared/errors';
import { causeOf } from '../system/files';
import type { FromLogWorker, LogEntry, LogWorkerData } from './dive-log';
import { encodeBytes, encodeInstrumentBytes, encodeJson, encodeRow, type Topic } from './format';
import { loggedTime, rounderFor } from './resolution';
import { DiveWriter } from './writer';
import { loadCompressor, type Compress } from './zstd';

const SYNC_MS = 2000;
/** A disk that refuses is asked again this often. */
const RETRY_MS = 500;

const { path, header, startedAt, patienceS = 600, packed } = workerData as LogWorkerData;
const post = (message: FromLogWorker) => parentPort!.postMessage(message);
const rounded = rounderFor(header.channels);
let compress: Compress | undefined;
let writer: DiveWriter | undefined;
const waiting: { arrivedAt: number; entries: LogEntry[] }[] = [];
let [syncedAt, triedAt] = [0, -Infinity];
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
  if (problem !== before) post({ problem });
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

function take(message: LogEntry[] | 'finish'): void {
  const now = performance.now();
  if (message !== 'finish') waiting.push({ arrivedAt: now, entries: message });
  while (now - (waiting[0]?.arrivedAt ?? now) > 1000 * patienceS) waiting.shift();
  if (message === 'finish' || !problem || now - triedAt > RETRY_MS) attempt(flush);
  if (message !== 'finish') return;
  attempt(() => writer?.finish());
  post('finished');
}

// Messages wait until they are listened for. Without its compressor, a log is only larger.
void (packed ? Promise.resolve(undefined) : loadCompressor().catch(() => undefined)).then((loaded) => {
  compress = loaded;
  attempt(flush);
  parentPort!.on('message', take);
});
