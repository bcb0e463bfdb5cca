import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { MCAP_MAGIC, McapStreamReader, Opcode, type McapTypes } from '@mcap/core';
import CRC32 from 'crc-32';
import { decompress } from 'fzstd';
import { UserError } from '@shared/errors';
import { causeOf } from '../system/files';

export type McapRecord = McapTypes.TypedMcapRecord;

export const RECORD_HEADER = 9;
/** An uncompressed chunk's fields, before its records. */
const CHUNK_HEADER = RECORD_HEADER + 40;
const ZSTD = 'zstd';
/** The opcodes of the private record that stands before a log's tail, while the tail may yet be replaced and after. */
export const GAP = { open: 0x80, closed: 0x81 };
const FOOTER = RECORD_HEADER + 20 + MCAP_MAGIC.length;
/** Ours are under a megabyte. A longer length is damage, and is never allocated. */
export const MAX_RECORD = 16 * 1024 * 1024;
const MAX_SUMMARY = 256 * 1024 * 1024;
const SEARCH_BLOCK = 16 * 1024;

/** The records in `bytes`, up to the first that is cut short or makes no sense. */
export function recordsIn(bytes: Uint8Array): McapRecord[] {
  const reader = new McapStreamReader({ noMagicPrefix: true, includeChunks: true, validateCrcs: false });
  const records = [];
  reader.append(bytes);
  try {
    for (let record; (record = reader.nextRecord());) records.push(record);
  } catch {
    // What came before is still good.
  }
  return records;
}

/** A chunk that was cut short cannot be checked by its CRC, only against the times that its header states. */
export type Chunk = { bytes: Buffer } & (
  { state: 'whole' | 'damaged' } | { state: 'cut'; from: bigint; to: bigint }
);

export interface SummarySection {
  /** All but the chunk indexes. */
  records: McapRecord[];
  chunks: Iterable<{ offset: number; from: bigint; to: bigint }>;
}

/** A long dive has tens of thousands of chunk indexes, so only the three fields that we use are read from them. */
function readSection(bytes: Buffer): SummarySection {
  const starts: number[] = [];
  const others = [];
  for (let at = 0, end; at + RECORD_HEADER <= bytes.length; at = end) {
    end = at + RECORD_HEADER + bytes.readUInt32LE(at + 1);
    if (bytes[at] === Opcode.CHUNK_INDEX) starts.push(at + RECORD_HEADER);
    else others.push(bytes.subarray(at, end));
  }
  function* chunks() {
    for (const at of starts)
      yield {
        from: bytes.readBigUInt64LE(at),
        to: bytes.readBigUInt64LE(at + 8),
        offset: Number(bytes.readBigUInt64LE(at + 16)),
      };
  }
  return { records: recordsIn(Buffer.concat(others)), chunks: chunks() };
}

/** The length of a chunk's fields, if one begins here. Its sizes agree with each other, which is how one is found again after damage. */
function chunkHeaderAt(bytes: Buffer, at: number): number | undefined {
  if (bytes[at] !== Opcode.CHUNK || at + CHUNK_HEADER > bytes.length) return undefined;
  const compressed =
    bytes.readUInt32LE(at + 37) === ZSTD.length && bytes.toString('latin1', at + 41, at + 45) === ZSTD;
  const header = CHUNK_HEADER + (compressed ? ZSTD.length : 0);
  if (at + header > bytes.length) return undefined;
  const size = bytes.readBigUInt64LE(at + 25);
  const stored = bytes.readBigUInt64LE(at + header - 8);
  const agrees =
    (compressed || stored === size) &&
    bytes.readBigUInt64LE(at + 1) === stored + BigInt(header - RECORD_HEADER);
  return agrees && size < MAX_RECORD && stored < MAX_RECORD ? header : undefined;
}

/** What is met on the way through a file. `end` is where to go on from. */
export type Step = { offset: number; end: number } & (
  { kind: 'gap' | 'lost' } | { kind: 'chunk'; chunk: Chunk }
);

/** Random access to an MCAP file that may be cut short or damaged. It blocks. */
export class McapFile {
  private readonly handle: number;
  /** Every chunk is read into this, so that a long dive needs no more memory than a short one. */
  private scratch = Buffer.alloc(0);
  private unpacked = Buffer.alloc(0);

  constructor(readonly path: string) {
    try {
      this.handle = openSync(path, 'r');
      if (!fstatSync(this.handle).isFile()) {
        this.close();
        throw new Error('it is not a file');
      }
    } catch (error) {
      throw new UserError(`Cannot read ${path}: ${causeOf(error)}.`);
    }
  }

  get size(): number {
    return fstatSync(this.handle).size;
  }

  close(): void {
    closeSync(this.handle);
  }

  /** Fewer bytes, at the end of the file. */
  read(offset: number, length: number, bytes = Buffer.allocUnsafe(length)): Buffer {
    return bytes.subarray(0, readSync(this.handle, bytes, 0, length, offset));
  }

  /** The opcode and whole length of the record at `offset`, if what stands there could be one. */
  peek(offset: number): { opcode: Opcode; length: number } | undefined {
    const bytes = this.read(offset, CHUNK_HEADER + ZSTD.length);
    if (bytes.length < RECORD_HEADER) return undefined;
    const opcode = bytes[0] as Opcode;
    const length = RECORD_HEADER + Number(bytes.readBigUInt64LE(1));
    const known = (opcode >= Opcode.MIN && opcode <= Opcode.MAX) || Object.values(GAP).includes(opcode);
    const sound = opcode === Opcode.CHUNK ? chunkHeaderAt(bytes, 0) : known && length < MAX_RECORD;
    return sound ? { opcode, length } : undefined;
  }

  /** The records of the chunk at `offset`, valid until the next call. One that fails its CRC has none; one that is cut short has what it has. */
  chunk(offset: number): Chunk {
    const { opcode, length = 0 } = this.peek(offset) ?? {};
    if (opcode !== Opcode.CHUNK) return { bytes: Buffer.alloc(0), state: 'damaged' };
    if (this.scratch.length < length) this.scratch = Buffer.alloc(2 * length);
    const whole = this.read(offset, length, this.scratch);
    const header = chunkHeaderAt(whole, 0);
    const nothing = Buffer.alloc(0);
    if (!header) return { bytes: nothing, state: 'damaged' };
    const stored = whole.subarray(header);
    const compressed = header > CHUNK_HEADER;
    if (whole.length < length)
      return {
        bytes: compressed ? nothing : stored,
        state: 'cut',
        from: whole.readBigUInt64LE(9),
        to: whole.readBigUInt64LE(17),
      };
    const bytes = compressed ? this.unpack(stored, whole.readUInt32LE(25)) : stored;
    return bytes && CRC32.buf(bytes) === whole.readInt32LE(33)
      ? { bytes, state: 'whole' }
      : { bytes: nothing, state: 'damaged' };
  }

  /** Every chunk and open gap from an offset on, and each stretch that makes no sense. */
  *walk(from: number): Generator<Step> {
    for (let offset = from, end; offset < this.size; offset = end) {
      const record = this.landmarkFrom(offset);
      if (!record) {
        const next = this.nextChunk(offset + 1);
        if (next === undefined) return;
        // A writer may have mended it meanwhile.
        end = this.landmarkFrom(offset) ? offset : next;
        if (end > offset) yield { kind: 'lost', offset, end };
      } else if (record.opcode === Opcode.CHUNK) {
        const chunk = this.chunk(record.offset);
        end =
          chunk.state === 'damaged'
            ? (this.landmarkFrom(record.end)?.offset ?? this.nextChunk(record.offset + 1) ?? this.size)
            : record.end;
        yield { kind: 'chunk', offset: record.offset, end, chunk };
      } else yield { kind: 'gap', offset: record.offset, end: (end = record.end) };
    }
  }

  /** The first chunk or open gap, if sound records lead to it. */
  private landmarkFrom(from: number): { opcode: Opcode; offset: number; end: number } | undefined {
    for (let offset = from, record; (record = this.peek(offset)); offset += record.length)
      if (record.opcode === Opcode.CHUNK || Number(record.opcode) === GAP.open)
        return { opcode: record.opcode, offset, end: offset + record.length };
    return undefined;
  }

  private unpack(stored: Buffer, size: number): Buffer | undefined {
    if (this.unpacked.length < size) this.unpacked = Buffer.alloc(2 * size);
    try {
      // A frame that is one segment, as ours are, is unpacked straight into what it is given.
      return stored[4]! & 0x20
        ? (decompress(stored, this.unpacked.subarray(0, size)), this.unpacked.subarray(0, size))
        : undefined;
    } catch {
      return undefined;
    }
  }

  nextChunk(from: number): number | undefined {
    for (let offset = from; offset < this.size; offset += SEARCH_BLOCK) {
      const block = this.read(offset, SEARCH_BLOCK + CHUNK_HEADER + ZSTD.length);
      for (let at = block.indexOf(Opcode.CHUNK); at >= 0; at = block.indexOf(Opcode.CHUNK, at + 1)) {
        if (chunkHeaderAt(block, at)) return offset + at;
      }
    }
    return undefined;
  }

  /** Only a finished file has one. */
  footer(): Buffer | undefined {
    const bytes = this.read(Math.max(0, this.size - FOOTER), FOOTER);
    return bytes.length === FOOTER && bytes.subarray(-MCAP_MAGIC.length).equals(Buffer.from(MCAP_MAGIC))
      ? bytes
      : undefined;
  }

  /** Present when the file was finished and that section is intact. */
  summarySection(): SummarySection | undefined {
    const { size } = this;
    const footer = this.footer();
    if (!footer) return undefined;
    const start = Number(footer.readBigUInt64LE(RECORD_HEADER));
    const length = size - MCAP_MAGIC.length - 4 - start;
    if (start === 0 || length < 0 || length > MAX_SUMMARY) return undefined;
    const bytes = this.read(start, length);
    return CRC32.buf(bytes) === footer.readInt32LE(RECORD_HEADER + 16) ? readSection(bytes) : undefined;
  }
}
