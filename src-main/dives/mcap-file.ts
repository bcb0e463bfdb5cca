import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { MCAP_MAGIC, McapStreamReader, Opcode, type McapTypes } from '@mcap/core';
import CRC32 from 'crc-32';
import { UserError } from '@shared/errors';
import { causeOf } from '../system/files';

export type McapRecord = McapTypes.TypedMcapRecord;

export const RECORD_HEADER = 9;
/** An uncompressed chunk's fields, before its records. */
export const CHUNK_HEADER = RECORD_HEADER + 40;
const FOOTER = RECORD_HEADER + 20 + MCAP_MAGIC.length;
/** Ours are a few tens of kilobytes. A longer length is damage, and is never allocated. */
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

/** A chunk states its size three times over, which is how one is found again after damage. */
function isChunkHeader(bytes: Buffer, at: number): boolean {
  if (bytes[at] !== Opcode.CHUNK || at + CHUNK_HEADER > bytes.length) return false;
  const size = bytes.readBigUInt64LE(at + CHUNK_HEADER - 8);
  return (
    size < MAX_RECORD &&
    bytes.readBigUInt64LE(at + 25) === size &&
    bytes.readBigUInt64LE(at + 1) === size + 40n
  );
}

/** Random access to an MCAP file that may be cut short or damaged. It blocks. */
export class McapFile {
  private readonly handle: number;
  /** Every chunk is read into this, so that a long dive needs no more memory than a short one. */
  private scratch = Buffer.alloc(0);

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
    const bytes = this.read(offset, CHUNK_HEADER);
    if (bytes.length < RECORD_HEADER) return undefined;
    const [opcode, length] = [bytes[0] as Opcode, RECORD_HEADER + Number(bytes.readBigUInt64LE(1))];
    const sound =
      opcode === Opcode.CHUNK
        ? isChunkHeader(bytes, 0)
        : opcode >= Opcode.MIN && opcode <= Opcode.MAX && length < MAX_RECORD;
    return sound ? { opcode, length } : undefined;
  }

  /** The records of the chunk at `offset`, valid until the next call. One that fails its CRC has none; one that is cut short has what it has. */
  chunk(offset: number): Chunk {
    const { opcode, length = 0 } = this.peek(offset) ?? {};
    if (opcode !== Opcode.CHUNK) return { bytes: Buffer.alloc(0), state: 'damaged' };
    if (this.scratch.length < length) this.scratch = Buffer.alloc(2 * length);
    const whole = this.read(offset, length, this.scratch);
    const bytes = whole.subarray(CHUNK_HEADER);
    if (whole.length < length)
      return { bytes, state: 'cut', from: whole.readBigUInt64LE(9), to: whole.readBigUInt64LE(17) };
    return CRC32.buf(bytes) === whole.readInt32LE(33)
      ? { bytes, state: 'whole' }
      : { bytes: Buffer.alloc(0), state: 'damaged' };
  }

  nextChunk(from: number): number | undefined {
    for (let offset = from; offset < this.size; offset += SEARCH_BLOCK) {
      const block = this.read(offset, SEARCH_BLOCK + CHUNK_HEADER);
      for (let at = block.indexOf(Opcode.CHUNK); at >= 0; at = block.indexOf(Opcode.CHUNK, at + 1)) {
        if (isChunkHeader(block, at)) return offset + at;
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
    const [{ size }, footer] = [this, this.footer()];
    if (!footer) return undefined;
    const start = Number(footer.readBigUInt64LE(RECORD_HEADER));
    const length = size - MCAP_MAGIC.length - 4 - start;
    if (start === 0 || length < 0 || length > MAX_SUMMARY) return undefined;
    const bytes = this.read(start, length);
    return CRC32.buf(bytes) === footer.readInt32LE(RECORD_HEADER + 16) ? readSection(bytes) : undefined;
  }
}
