import { isMultibeam, type InstrumentKind } from '@shared/instruments/kind';

const WINDOW = 0.1;
/** More than a serial port carries at 1,000,000 baud, and thirty times what a DVL sends. */
const MOST = { bytes: 16 * 1024, reads: 200 };
/** Even throwing away this much costs time, so the connection is closed for a while. */
const OVERWHELMING = { bytes: 256 * 1024, reads: 1000 };
const MEMORY = 2;
/** A multibeam sonar may send this many times as much. */
const MULTIBEAM = { bytes: 128, reads: 10 };

export const FLOODING =
  'It sends far more than any such instrument should. Check its kind, address and rate.';

/** Bounds the work that one instrument can cause, in each tenth of a second. */
export class FloodGate {
  private window = { from: -Infinity, bytes: 0, reads: 0 };
  private floodedAt = -Infinity;

  private readonly times: typeof MULTIBEAM;

  constructor(kind?: InstrumentKind) {
    this.times = isMultibeam(kind) ? MULTIBEAM : { bytes: 1, reads: 1 };
  }

  /** Returns the part of `bytes` that may pass. */
  admit(bytes: Uint8Array, now: number): Uint8Array {
    if (now - this.window.from >= WINDOW) this.window = { from: now, bytes: 0, reads: 0 };
    const room =
      ++this.window.reads > this.times.reads * MOST.reads
        ? 0
        : Math.max(0, this.times.bytes * MOST.bytes - this.window.bytes);
    this.window.bytes += bytes.length;
    if (bytes.length <= room) return bytes;
    this.floodedAt = now;
    return bytes.subarray(0, room);
  }

  get overwhelmed(): boolean {
    return (
      this.window.bytes > Math.max(OVERWHELMING.bytes, 2 * this.times.bytes * MOST.bytes) ||
      this.window.reads > this.times.reads * OVERWHELMING.reads
    );
  }

  flooding(now: number): boolean {
    return now - this.floodedAt < MEMORY;
  }
}
