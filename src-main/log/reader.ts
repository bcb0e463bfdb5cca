import { MCAP_MAGIC, Opcode } from '@mcap/core';
import * as z from 'zod';
import { concatBytes } from '@shared/bytes';
import type { ReplayWindow } from '@shared/contract/dive';
import type { FlightStatus } from '@shared/contract/flight';
import type { InstrumentStatus } from '@shared/contract/instruments';
import { clockText } from '@shared/display/texts';
import { QUANTITIES } from '@shared/display/units';
import { messageOf, UserError } from '@shared/errors';
import { parseVersioned } from '../system/versioned-json';
import * as format from './format';
import { GAP, MAX_RECORD, McapFile, recordsIn } from './mcap-file';
import type { Chunk, McapRecord, Step, SummarySection } from './mcap-file';
import { Summariser, type StoredSummary } from './summariser';
import { preamble } from './writer';

const headerSchema = z.object({
  version: z.int(),
  startedAt: z.iso.datetime(),
  utcOffset: z.number().min(-1440).max(1440).optional(),
  vehicle: z.string(),
  simulated: z.boolean(),
  thrusters: z.array(z.object({ id: z.string() })),
  channels: z.array(
    z.object({
      name: z.string(),
      label: z.string(),
      quantity: z.enum(QUANTITIES).catch('number'),
      group: z.string(),
    }),
  ),
});
const EMPTY_HEADER: format.DiveHeader = {
  version: format.DIVE_FORMAT_VERSION,
  startedAt: new Date(0).toISOString(),
  vehicle: '',
  simulated: false,
  thrusters: [],
  channels: [],
};
const HEADER_SEARCH_BYTES = 512 * 1024;
const MESSAGE_FIELDS = 31;
const MOST_NOTES = 20;

interface ChunkPlace {
  offset: number;
  from: number;
  to: number;
}

/** A dive log, finished or not. It yields all that is intact, and `damage` says what is not. */
export class DiveReader {
  readonly header: format.DiveHeader;
  readonly finished: boolean;
  private readonly file: McapFile;
  private readonly chunks: ChunkPlace[] = [];
  private readonly notes = new Set<string>();
  private readonly summariser: Summariser;
  private readonly stored: StoredSummary | undefined;
  private readonly startNs: bigint;
  private scannedTo = preamble().length;
  /** What follows `scannedTo` may yet be rewritten, so it is held here. The summary has had `ahead` messages of it. */
  private tail: format.LogMessage[] = [];
  private ahead = 0;

  static isFinished(path: string): boolean {
    const file = new McapFile(path);
    try {
      return file.footer() !== undefined;
    } finally {
      file.close();
    }
  }

  constructor(path: string) {
    this.file = new McapFile(path);
    try {
      const section = this.file.summarySection();
      this.header = this.readHeader(section?.records);
      this.startNs = BigInt(Date.parse(this.header.startedAt)) * 1_000_000n;
      this.summariser = new Summariser(this.header);
      this.finished = section !== undefined;
      this.stored = section && this.readIndex(section);
      this.refresh();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  get summary(): StoredSummary {
    return this.stored ?? this.summariser.summary;
  }

  get damage(): string[] {
    const cut = this.finished ? [] : [`The log was cut short at ${clockText(this.summary.duration)}.`];
    return [...(this.summary.damage ?? []), ...this.notes, ...cut];
  }

  get path(): string {
    return this.file.path;
  }

  close(): void {
    this.file.close();
  }

  /** Reads on from where it had got to, for a log that has no index or is still growing. */
  refresh(): void {
    while (!this.stored) {
      const { file } = this;
      let first = undefined as Step | undefined;
      let tail = [] as format.LogMessage[];
      let tailDamaged = false;
      for (const step of file.walk(this.scannedTo)) {
        const chunk = step.kind === 'chunk' ? step.chunk : undefined;
        const messages = chunk ? this.messagesIn(chunk) : [];
        const damaged = step.kind === 'lost' || chunk?.state === 'damaged';
        if (chunk?.state === 'cut' || (step.kind === 'gap' && file.size - step.offset < MAX_RECORD))
          first ??= step;
        if (first) {
          tail = tail.concat(messages.map((message) => ({ ...message, data: new Uint8Array(message.data) })));
          tailDamaged ||= damaged;
          continue;
        }
        if (damaged) this.noteDamage();
        this.survey(step.offset, messages);
        this.scannedTo = step.end;
      }
      // Its writer replaced the tail while it was being read.
      const gap = first?.kind === 'gap' ? file.peek(first.offset) : undefined;
      if (
        first?.kind === 'gap' &&
        (Number(gap?.opcode) !== GAP.open || gap?.length !== first.end - first.offset)
      )
        continue;
      if (tailDamaged) this.noteDamage();
      this.summarise(tail.slice(this.ahead));
      [this.tail, this.ahead] = [tail, Math.max(this.ahead, tail.length)];
      return;
    }
  }

  /** Messages in the order written, one chunk in memory at a time. Each one's `data` is valid only until the next. */
  *messages(from = 0, to = Infinity): Generator<format.LogMessage> {
    for (const place of this.chunks) {
      if (place.to < from || place.from > to) continue;
      const chunk = this.file.chunk(place.offset);
      if (chunk.state === 'damaged')
        this.note(`The log is damaged from ${place.from.toFixed(1)} s to ${place.to.toFixed(1)} s.`);
      for (const message of this.messagesIn(chunk))
        if (message.time >= from && message.time <= to) yield message;
    }
    yield* this.tail.filter(({ time }) => time >= from && time <= to);
  }

  window(from: number, to: number): ReplayWindow {
    const statusAt = this.summary.statuses.findLast((time) => time < from);
    const rows: Uint8Array[] = [];
    const statuses: ReplayWindow['statuses'] = [];
    const instruments: ReplayWindow['instruments'] = [];
    const take = (messages: Iterable<format.LogMessage>) => {
      for (const message of messages) {
        const { topic, time, data } = message;
        if (topic === 'status') statuses.push({ time, status: format.decodeJson<FlightStatus>(data) });
        else if (topic === 'instrument/health')
          instruments.push({ time, ...format.decodeJson<{ instruments: InstrumentStatus[] }>(data) });
        else if (time >= from && this.isRow(message))
          rows.push(new Uint8Array(format.decodeRow(message).buffer));
      }
    };
    if (statusAt !== undefined) take(this.messages(statusAt - 0.001, Math.min(from, statusAt + 0.001)));
    take(this.messages(from, to));
    return { bytes: concatBytes(rows), statuses, instruments };
  }

  isRow({ topic, data }: format.LogMessage): boolean {
    return topic === 'telemetry' && data.length === 4 * this.header.channels.length;
  }

  private note(text: string): void {
    this.notes.add(this.notes.size < MOST_NOTES ? text : 'More of it is damaged.');
  }

  private noteDamage(): void {
    this.note(`Part of the log is damaged, after ${clockText(this.summary.duration)}.`);
  }

  private survey(offset: number, messages: format.LogMessage[]): void {
    if (messages.length === 0) return;
    const times = messages.map(({ time }) => time);
    this.chunks.push({
      offset,
      from: times.reduce((a, b) => Math.min(a, b)),
      to: times.reduce((a, b) => Math.max(a, b)),
    });
    this.summarise(messages.slice(this.ahead));
    this.ahead = Math.max(0, this.ahead - messages.length);
  }

  private summarise(messages: format.LogMessage[]): void {
    for (const message of messages) {
      try {
        this.summariser.add(message);
      } catch {
        this.note(`A ${message.topic} message at ${clockText(message.time)} is damaged.`);
      }
    }
  }

  private messagesIn(chunk: Chunk): format.LogMessage[] {
    const { bytes } = chunk;
    const messages = [];
    for (let at = 0, end; at + MESSAGE_FIELDS <= bytes.length && bytes[at] === Opcode.MESSAGE; at = end) {
      end = at + 9 + bytes.readUInt32LE(at + 1);
      const topic = format.TOPICS[bytes.readUInt16LE(at + 9) - 1];
      const time = this.toSeconds(bytes.readBigUInt64LE(at + 15));
      if (end > bytes.length || end < at + MESSAGE_FIELDS) break;
      if (topic && time >= 0 && time < 1e7)
        messages.push({ topic, time, data: bytes.subarray(at + MESSAGE_FIELDS, end) });
    }
    if (chunk.state !== 'cut') return messages;
    const from = this.toSeconds(chunk.from);
    const to = this.toSeconds(chunk.to);
    return messages.filter(
      (message) => message.time >= from && message.time <= to && format.isReadable(message),
    );
  }

  private toSeconds(logTime: bigint): number {
    return Number(logTime - this.startNs) / 1e9;
  }

  private readHeader(section: McapRecord[] | undefined): format.DiveHeader {
    const { file } = this;
    const start = file.read(0, section ? preamble().length : HEADER_SEARCH_BYTES);
    const ours = Buffer.from(preamble());
    const headerIn = (records: McapRecord[]) =>
      records.map((record) => record.type === 'Channel' && record.metadata.get(format.LIBRARY)).find(Boolean);
    const text = headerIn(section ?? []) || headerIn(recordsIn(start.subarray(ours.length)));
    if (text) {
      try {
        return parseVersioned(text, format.DIVE_FORMAT_VERSION, headerSchema) as format.DiveHeader;
      } catch (error) {
        throw new UserError(`${file.path} ${messageOf(error)}.`);
      }
    }
    const beginsAsOurs =
      start.length > 0 && ours.subarray(0, start.length).equals(start.subarray(0, ours.length));
    if (beginsAsOurs && file.nextChunk(0) === undefined) return EMPTY_HEADER;
    if (beginsAsOurs)
      throw new UserError(`${file.path} is damaged at both ends, so its table of channels is lost.`);
    if (start.length === 0) throw new UserError(`${file.path} is empty.`);
    const isMcap = start.subarray(0, MCAP_MAGIC.length).equals(Buffer.from(MCAP_MAGIC));
    throw new UserError(
      `${file.path} is ${isMcap ? "another program's MCAP file" : 'not an MCAP file'}, not a Leadline dive log.`,
    );
  }

  /** Nothing, when the stored summary is damaged: the log is then read through as if it had none. */
  private readIndex({ records, chunks }: SummarySection): StoredSummary | undefined {
    const index = records.find((record) => record.type === 'MetadataIndex');
    const [record] =
      index && index.length < 64e6
        ? recordsIn(this.file.read(Number(index.offset), Number(index.length)))
        : [];
    const json = record?.type === 'Metadata' ? record.metadata.get('json') : undefined;
    if (record?.type !== 'Metadata' || !json || record.metadata.get('crc') !== format.checksumOf(json))
      return undefined;
    for (const { offset, from, to } of chunks)
      this.chunks.push({ offset, from: this.toSeconds(from), to: this.toSeconds(to) });
    return JSON.parse(json) as StoredSummary;
  }
}
