import { closeSync, fdatasyncSync, ftruncateSync, openSync, writeSync } from 'node:fs';
import { GAP, RECORD_HEADER } from './mcap-file';

/** Room for five seconds of a full load, compressed, twice over. */
const GAP_BYTES = 128 * 1024;

function gapHeader(opcode: number, length: number): Buffer {
  const header = Buffer.alloc(RECORD_HEADER, opcode);
  header.writeBigUInt64LE(BigInt(length - RECORD_HEADER), 1);
  return header;
}

/**
 * The file of a log that is being written. Small chunks lose little in a crash, and large ones compress well, so the
 * newest seconds are a tail of small chunks behind a gap, and are then put into that gap as one. The gap is a private
 * record, which every MCAP reader skips. At each step, the file holds every message exactly once.
 */
export class LogFile {
  /** Where the next bytes go. */
  end = 0;
  /** Where the gap begins, while there is a tail. */
  gapAt: number | undefined;
  private readonly handle: number;

  constructor(path: string) {
    this.handle = openSync(path, 'wx');
  }

  /** If the disk refuses them, the file is as it was. */
  append(bytes: Uint8Array): void {
    try {
      this.write(bytes, this.end);
    } catch (error) {
      ftruncateSync(this.handle, this.end);
      throw error;
    }
    this.end += bytes.length;
  }

  beginTail(): void {
    if (this.gapAt !== undefined) return;
    this.append(Buffer.concat([gapHeader(GAP.open, GAP_BYTES)], GAP_BYTES));
    this.gapAt = this.end - GAP_BYTES;
  }

  fits(records: Uint8Array): boolean {
    return records.length + RECORD_HEADER <= GAP_BYTES;
  }

  /** Puts `records` in the place of the gap and the tail. If they do not fit, the tail stays for good, and it says so. */
  replaceTail(records: Uint8Array): boolean {
    const at = this.gapAt!;
    const fits = this.fits(records);
    if (fits) {
      // Until their first bytes are written, they are only the content of the gap. From then on, a new gap hides the tail.
      const hiding = gapHeader(GAP.open, this.end - at - records.length);
      this.write(Buffer.concat([records.subarray(RECORD_HEADER), hiding]), at + RECORD_HEADER);
      this.sync();
      this.write(records.subarray(0, RECORD_HEADER), at);
      this.sync();
      ftruncateSync(this.handle, at + records.length);
      this.end = at + records.length;
    } else this.write(gapHeader(GAP.closed, GAP_BYTES), at);
    this.gapAt = undefined;
    return fits;
  }

  /** So that a power cut, too, loses only the last moments. */
  sync(): void {
    fdatasyncSync(this.handle);
  }

  close(): void {
    closeSync(this.handle);
  }

  private write(bytes: Uint8Array, at: number): void {
    for (let done = 0; done < bytes.length;)
      done += writeSync(this.handle, bytes, done, bytes.length - done, at + done);
  }
}
