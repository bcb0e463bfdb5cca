import { closeSync, fdatasyncSync, ftruncateSync, openSync, writeSync } from 'node:fs';
import { McapChunkBuilder, McapRecordBuilder, Opcode } from '@mcap/core';
import CRC32 from 'crc-32';
import {
  channelId,
  checksumOf,
  LIBRARY,
  schemaOf,
  SUMMARY_RECORD,
  TOPICS,
  type DiveHeader,
  type LogMessage,
} from './format';
import { Summariser } from './summariser';

/** The bytes with which every dive log begins. */
export function preamble(): Uint8Array {
  const records = new McapRecordBuilder();
  records.writeMagic();
  records.writeHeader({ profile: '', library: LIBRARY });
  return records.buffer;
}

/**
 * Writes an indexed MCAP file. The library's own writer closes a chunk by size; this one closes it when told to,
 * which is what bounds the loss in a crash. It blocks, so it runs in a thread of its own.
 */
export class DiveWriter {
  readonly summariser: Summariser;
  private readonly file: number;
  private readonly chunk = new McapChunkBuilder({ useMessageIndex: true });
  private readonly chunkIndexes = new McapRecordBuilder();
  private readonly startNs: bigint;
  private readonly counts = new Map<number, bigint>();
  private chunkCount = 0;
  private position = 0;

  constructor(
    path: string,
    private readonly header: DiveHeader,
  ) {
    this.summariser = new Summariser(header);
    this.startNs = BigInt(Date.parse(header.startedAt)) * 1_000_000n;
    this.file = openSync(path, 'wx');
    const records = new McapRecordBuilder();
    this.writeSchemas(records);
    this.writeChannels(records);
    try {
      this.append(Buffer.concat([preamble(), records.buffer]));
    } catch (error) {
      closeSync(this.file);
      throw error;
    }
  }

  add(message: LogMessage): void {
    const time = Math.max(0, message.time);
    const logTime = this.toNs(time);
    this.chunk.addMessage({
      channelId: channelId(message.topic),
      sequence: 0,
      logTime,
      publishTime: logTime,
      data: message.data,
    });
    this.summariser.add({ ...message, time });
  }

  /** Closes the chunk. If the disk refuses it, the file stays sound and the chunk waits for the next call. */
  flush(): void {
    const { chunk } = this;
    if (chunk.numMessages === 0) return;
    const { messageStartTime, messageEndTime, buffer } = chunk;
    const common = {
      messageStartTime,
      messageEndTime,
      compression: '',
      uncompressedSize: BigInt(buffer.length),
    };
    const [records, chunkStartOffset] = [new McapRecordBuilder(), BigInt(this.position)];
    const chunkLength = records.writeChunk({
      ...common,
      uncompressedCrc: CRC32.buf(buffer) >>> 0,
      records: buffer,
    });
    const messageIndexOffsets = new Map<number, bigint>();
    const indices = [...chunk.indices].filter((index) => index.records.length > 0);
    for (const index of indices) {
      messageIndexOffsets.set(index.channelId, chunkStartOffset + BigInt(records.length));
      records.writeMessageIndex({ ...index, records: index.records.sort(([a], [b]) => Number(a - b)) });
    }
    this.append(records.buffer);
    const messageIndexLength = BigInt(records.length) - chunkLength;
    this.chunkIndexes.writeChunkIndex({
      ...common,
      chunkStartOffset,
      chunkLength,
      messageIndexOffsets,
      messageIndexLength,
      compressedSize: common.uncompressedSize,
    });
    for (const index of indices)
      this.counts.set(
        index.channelId,
        (this.counts.get(index.channelId) ?? 0n) + BigInt(index.records.length),
      );
    this.chunkCount++;
    chunk.reset();
  }

  /** So that a power cut, too, loses only the last moments. */
  sync(): void {
    fdatasyncSync(this.file);
  }

  finish(): void {
    try {
      this.flush();
      this.append(this.ending());
      this.sync();
    } finally {
      closeSync(this.file);
    }
  }

  private ending(): Uint8Array {
    const records = new McapRecordBuilder();
    const here = (extra = 0) => BigInt(this.position + records.length + extra);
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
          ...{
            schemaCount: TOPICS.length,
            channelCount: TOPICS.length,
            attachmentCount: 0,
            metadataCount: 1,
            chunkCount: this.chunkCount,
          },
          ...{
            messageStartTime: this.startNs,
            messageEndTime: this.toNs(summary.duration),
            channelMessageCounts: this.counts,
          },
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
    ending.writeInt32LE(CRC32.buf(ending.subarray(Number(summaryStart) - this.position, crcAt)), crcAt);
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

  private append(bytes: Uint8Array): void {
    try {
      for (let done = 0; done < bytes.length;)
        done += writeSync(this.file, bytes, done, bytes.length - done, this.position + done);
    } catch (error) {
      ftruncateSync(this.file, this.position);
      throw error;
    }
    this.position += bytes.length;
  }
}
