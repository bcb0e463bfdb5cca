import { EXTENDED_LENGTH, FRAMINGS, HEADER_LENGTH, type Framing, type PacketKind } from './framing';
import type { Packet } from './packet';

interface Sync {
  framing: Framing;
  kind: PacketKind;
}

interface Frame extends Sync {
  payloadStart: number;
  payloadEnd: number;
  end: number;
}

const SYNC_BY_FIRST_BYTE = new Array<Sync | undefined>(256).fill(undefined);
for (const framing of Object.values(FRAMINGS)) {
  for (const kind of ['request', 'response'] as const)
    SYNC_BY_FIRST_BYTE[framing.sync[kind][0]] = { framing, kind };
}

/**
 * Finds packets of either framing in a byte stream, in any chunking. It does no I/O and never throws.
 * After damage it resumes one byte on, so a good packet that began inside a bad one is still found.
 */
export class PacketParser {
  /** Packets that began with a sync word and then failed a check, or never finished. */
  damagedPackets = 0;
  /** Bytes that belonged to no valid packet. */
  skippedBytes = 0;

  private bytes = new Uint8Array(1024);
  /** `runningXor[i]` covers the bytes before `i`, so that a false header of any length is refuted at once. */
  private runningXor = new Uint8Array(1025);
  private position = 0;
  private length = 0;
  /** Bytes before this belong to a packet already delivered, and are scanned again only for a header. */
  private deliveredEnd = 0;

  push(chunk: Uint8Array): Packet[] {
    this.append(chunk);
    return this.scan(false);
  }

  /** Gives up on an unfinished packet. Call it when the bus falls silent or a file ends. */
  flush(): Packet[] {
    return this.scan(true);
  }

  private scan(final: boolean): Packet[] {
    const packets: Packet[] = [];
    while (this.position < this.length) {
      const start = this.position;
      const frame = this.frameAt(start);
      const unfinished = frame === 'unfinished' || (typeof frame === 'object' && frame.end > this.length);
      if (unfinished && !final) break;
      if (
        typeof frame === 'object' &&
        !unfinished &&
        this.isIntact(frame) &&
        !this.runsIntoNext(start, frame)
      ) {
        packets.push(this.packetAt(start, frame));
        this.deliveredEnd = frame.end;
        // A cut packet passes an XOR check once in 256, having borrowed the start of the next header.
        this.position = frame.end - HEADER_LENGTH;
        continue;
      }
      if (start >= this.deliveredEnd) {
        this.skippedBytes++;
        if (frame !== 'none') this.damagedPackets++;
      }
      this.position++;
    }
    return packets;
  }

  private frameAt(start: number): Frame | 'none' | 'unfinished' | 'damaged' {
    const { bytes, length } = this;
    const sync = SYNC_BY_FIRST_BYTE[bytes[start]!];
    if (!sync) return 'none';
    if (start + 1 >= length) return 'unfinished';
    const { framing, kind } = sync;
    if (bytes[start + 1] !== framing.sync[kind][1]) return 'none';

    let payloadStart = start + HEADER_LENGTH + framing.checkLength;
    if (payloadStart > length) return 'unfinished';
    if (!this.passesCheck(framing, start, start + HEADER_LENGTH)) return 'damaged';
    let payloadLength = bytes[start + HEADER_LENGTH - 1]!;
    if (payloadLength === EXTENDED_LENGTH) {
      if (payloadStart + 3 > length) return 'unfinished';
      if (!this.passesCheck(FRAMINGS.pro4, payloadStart, payloadStart + 2)) return 'damaged';
      payloadLength = bytes[payloadStart]! | (bytes[payloadStart + 1]! << 8);
      payloadStart += 3;
    }
    const payloadEnd = payloadStart + payloadLength;
    return { framing, kind, payloadStart, payloadEnd, end: payloadEnd + framing.checkLength };
  }

  private isIntact({ framing, payloadStart, payloadEnd }: Frame): boolean {
    return this.passesCheck(framing, payloadStart, payloadEnd);
  }

  /** A packet may wrap another whole. One whose last byte lies inside another was cut short, and passed by luck. */
  private runsIntoNext(start: number, frame: Frame): boolean {
    for (let at = start + 1; at < frame.end - HEADER_LENGTH; at++) {
      const inner = this.frameAt(at);
      if (typeof inner === 'object' && inner.end >= frame.end) return true;
    }
    return false;
  }

  /** Whether the check that follows `end` matches the bytes from `start`. */
  private passesCheck(framing: Framing, start: number, end: number): boolean {
    if (framing === FRAMINGS.pro4) return this.runningXor[start] === this.runningXor[end + 1];
    const check = framing.check(this.bytes.subarray(start, end));
    for (let i = 0; i < framing.checkLength; i++) {
      if (this.bytes[end + i] !== ((check >>> (8 * i)) & 0xff)) return false;
    }
    return true;
  }

  private packetAt(start: number, { framing, kind, payloadStart, payloadEnd }: Frame): Packet {
    const { bytes } = this;
    return {
      framing: framing.name,
      kind,
      id: bytes[start + 2]!,
      flags: bytes[start + 3]!,
      address: bytes[start + 4]!,
      payload: bytes.slice(payloadStart, payloadEnd),
    };
  }

  private append(chunk: Uint8Array): void {
    if (this.length + chunk.length > this.bytes.length) this.makeRoom(chunk.length);
    const { bytes, runningXor, length } = this;
    bytes.set(chunk, length);
    for (let i = length; i < length + chunk.length; i++) runningXor[i + 1] = runningXor[i]! ^ bytes[i]!;
    this.length += chunk.length;
  }

  private makeRoom(extra: number): void {
    const { position, length } = this;
    const capacity = Math.max(1024, 2 * (length - position + extra));
    const bytes = new Uint8Array(capacity);
    const runningXor = new Uint8Array(capacity + 1);
    bytes.set(this.bytes.subarray(position, length));
    runningXor.set(this.runningXor.subarray(position, length + 1));
    this.bytes = bytes;
    this.runningXor = runningXor;
    this.deliveredEnd -= position;
    this.length -= position;
    this.position = 0;
  }
}
