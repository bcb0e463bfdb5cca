import { McapChunkBuilder, McapRecordBuilder, Opcode, type McapTypes } from '@mcap/core';
import CRC32 from 'crc-32';
import { channelId, checksumOf, CHUNK_SECONDS, LIBRARY, schemaOf, SUMMARY_RECORD, TOPICS } from './format';
import type { DiveHeader, LogMessage } from './format';
import { LogFile } from './log-file';
import { Summariser } from './summariser';
import type { Compress } from './zstd';

type ChunkEntry = McapTypes.ChunkIndex;

const RIPE_BYTES = 700_000;

/** The bytes with which every dive log begins. */
export function preamble(): Uint8Array {
  const records = new McapRecordBuilder();
  records.writeMagic();
  records.writeHeader({ profile: '', library: LIBRARY });
  return records.buffer;
}

/** A chunk and its message indexes as they stand in the file at `offset`, and its entry in the summary. */
function recordsOf(chunk: McapChunkBuilder, offset: number, compress?: Compress) {
  const { messageStartTime, messageEndTime, buffer } = chunk;
  const packed = compress ? compress(buffer) : buffer;
  const common = {
    messageStartTime,
    messageEndTime,
    compression: compress ? 'zstd' : '',
    uncompressedSize: BigInt(buffer.length),
  };
  const records = new McapRecordBuilder();
  const chunkStartOffset = BigInt(offset);
  const chunkLength = records.writeChunk({
    ...common,
    uncompressedCrc: CRC32.buf(buffer) >>> 0,
    records: packed,
  });
  const messageIndexOffsets = new Map<number, bigint>();
  for (const index of [...chunk.indices].filter((each) => each.records.length > 0)) {
    messageIndexOffsets.set(index.channelId, chunkStartOffset + BigInt(records.length));
    records.writeMessageIndex({ ...index, records: index.records.sort(([a], [b]) => Number(a - b)) });
  }
  const messageIndexLength = BigInt(records.length) - chunkLength;
  const entry = {
    ...common,
    chunkStartOffset,
    chunkLength,
    messageIndexOffsets,
    messageIndexLength,
    compressedSize: BigInt(packed.length),
  };
  return { bytes: records.buffer, entry };
}

/**
 * Writes an indexed MCAP file. The library's own writer closes a chunk by size; this one closes it when told to,
 * which is what bounds the loss in a crash. It blocks, so it runs in a thread of its own.
 */
export class DiveWriter {
  readonly summariser: Summariser;
  readonly file: LogFile;
  /** The messages that are not yet in the file, and those that are not yet in it compressed. */
  private readonly unflushed = new McapChunkBuilder({ useMessageIndex: true });
  private readonly unsettled = new McapChunkBuilder({ useMessageIndex: true });
  private readonly chunkIndexes = new McapRecordBuilder();
  private readonly startNs: bigint;
  private readonly counts = new Map<number, bigint>();
  private tail: ChunkEntry[] = [];
  private chunkCount = 0;
  private ended = false;

  constructor(
    path: string,
    private readonly header: DiveHeader,
    private readonly compress?: Compress,
  ) {
    this.summariser = new Summariser(header);
    this.startNs = BigInt(Date.parse(header.startedAt)) * 1_000_000n;
    this.file = new LogFile(path);
    const records = new McapRecordBuilder();
    this.writeSchemas(records);
    this.writeChannels(records);
    try {
      this.file.append(Buffer.concat([preamble(), records.buffer]));
    } catch (error) {
      this.file.close();
      throw error;
    }
  }

  /** It has enough for a compressed chunk. */
  get isRipe(): boolean {
    const { numMessages, byteLength, messageStartTime, messageEndTime } = this.unsettled;
    return (
      numMessages > 0 &&
      (byteLength > RIPE_BYTES || Number(messageEndTime - messageStartTime) > 1e9 * CHUNK_SECONDS)
    );
  }

  add(message: LogMessage): void {
    const time = Math.max(0, message.time);
    const id = channelId(message.topic);
    const logTime = this.toNs(time);
    const record = { channelId: id, sequence: 0, logTime, publishTime: logTime, data: message.data };
    this.unflushed.addMessage(record);
    if (this.compress) this.unsettled.addMessage(record);
    this.counts.set(id, (this.counts.get(id) ?? 0n) + 1n);
    this.summariser.add({ ...message, time });
  }

  /** Puts what has been added into the file as it is. If the disk refuses it, it waits for the next call. */
  flush(): void {
    const { file, unflushed } = this;
    if (unflushed.numMessages === 0) return;
    if (this.compress) file.beginTail();
    const { bytes, entry } = recordsOf(unflushed, file.end);
    file.append(bytes);
    if (this.compress) this.tail.push(entry);
    else this.index(entry);
    unflushed.reset();
  }

  /** Puts all that has been added since the last call into the file as one compressed chunk. */
  settle(): void {
    const { file, unsettled } = this;
    if (unsettled.numMessages === 0) return this.flush();
    const { bytes, entry } = recordsOf(unsettled, file.gapAt ?? file.end, this.compress);
    if (file.gapAt === undefined) file.append(bytes);
    else if (!file.fits(bytes)) this.flush();
    for (const each of file.gapAt === undefined || file.replaceTail(bytes) ? [entry] : this.tail)
      this.index(each);
    this.tail = [];
    for (const chunk of [unsettled, this.unflushed]) chunk.reset();
  }

  finish(): void {
    try {
      this.end();
    } finally {
      this.file.close();
    }
  }

  /** Makes the file whole, and leaves it open. If the disk refuses, it can be called again. */
  end(): void {
    this.settle();
    if (!this.ended) this.file.append(this.ending());
    this.ended = true;
    this.file.sync();
  }

  private index(entry: ChunkEntry): void {
    this.chunkIndexes.writeChunkIndex(entry);
    this.chunkCount++;
  }

  private ending(): Uint8Array {
    const records = new McapRecordBuilder();
    const here = (extra = 0) => BigInt(this.file.end + records.length + extra);
    const { summary } = this.summariser;
    const offset = here();
    const json = JSON.stringify(summary);
    const length = records.writeMetadata({
      name: SUMMARY_RECORD,
      metadata: new Map(Object.entries({ json, crc: checksumOf(json) })),
    });
    records.writeDataEnd({ dataSectionCrc: 0 });

    const summaryStart = here();
    const group = (groupOpcode: Opcode, write: () => void) => {
      const groupStart = here();
      write();
      return { groupOpcode, groupStart, groupLength: here() - groupStart };
    };
    const groups = [
      group(Opcode.SCHEMA, () => this.writeSchemas(records)),
      group(Opcode.CHANNEL, () => this.writeChannels(records)),
      group(Opcode.STATISTICS, () =>
        records.writeStatistics({
          schemaCount: TOPICS.length,
          channelCount: TOPICS.length,
          attachmentCount: 0,
          metadataCount: 1,
          chunkCount: this.chunkCount,
          messageStartTime: this.startNs,
          messageEndTime: this.toNs(summary.duration),
          channelMessageCounts: this.counts,
          messageCount: [...this.counts.values()].reduce((total, count) => total + count, 0n),
        }),
      ),
      group(Opcode.METADATA_INDEX, () =>
        records.writeMetadataIndex({ name: SUMMARY_RECORD, offset, length }),
      ),
      { groupOpcode: Opcode.CHUNK_INDEX, groupStart: here(), groupLength: BigInt(this.chunkIndexes.length) },
    ];
    const tail = new McapRecordBuilder();
    for (const entry of groups) if (entry.groupLength > 0n) tail.writeSummaryOffset(entry);
    tail.writeFooter({ summaryStart, summaryOffsetStart: here(this.chunkIndexes.length), summaryCrc: 0 });
    tail.writeMagic();
    const ending = Buffer.concat([records.buffer, this.chunkIndexes.buffer, tail.buffer]);
    // The CRC is the footer's last field, before the closing magic, and covers the summary up to itself.
    const crcAt = ending.length - 12;
    ending.writeInt32LE(CRC32.buf(ending.subarray(Number(summaryStart) - this.file.end, crcAt)), crcAt);
    return ending;
  }

  private writeSchemas(records: McapRecordBuilder): void {
    for (const topic of TOPICS) {
      const { name, encoding, text } = schemaOf(topic, this.header);
      records.writeSchema({ id: channelId(topic), name, encoding, data: new TextEncoder().encode(text) });
    }
  }

  private writeChannels(records: McapRecordBuilder): void {
    for (const topic of TOPICS) {
      const metadata = new Map(topic === 'telemetry' ? [[LIBRARY, JSON.stringify(this.header)]] : []);
      records.writeChannel({
        id: channelId(topic),
        schemaId: channelId(topic),
        topic: `/${topic}`,
        messageEncoding: schemaOf(topic, this.header).messageEncoding,
        metadata,
      });
    }
  }

  private toNs(time: number): bigint {
    return this.startNs + BigInt(Math.round(time * 1e9));
  }
}
