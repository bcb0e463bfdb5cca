/** What travels on an RTSP connection: text messages, and RTP packets interleaved between them. */
export type RtspUnit =
  | { kind: 'message'; bytes: Buffer; head: string }
  | { kind: 'data'; bytes: Buffer; channel: number; packet: Buffer };

const INTERLEAVED = 0x24;
const MAX_MESSAGE = 64 * 1024;

export const headerOf = (head: string, name: string): string | undefined =>
  new RegExp(`^${name}:(.*)`, 'im').exec(head)?.[1]?.trim();

export class RtspSplitter {
  private pending: Buffer = Buffer.alloc(0);

  /** Throws when a message is longer than any that RTSP has a use for. */
  push(chunk: Buffer): RtspUnit[] {
    this.pending = this.pending.length > 0 ? Buffer.concat([this.pending, chunk]) : chunk;
    const units: RtspUnit[] = [];
    for (let unit; (unit = this.next()); this.pending = this.pending.subarray(unit.bytes.length))
      units.push(unit);
    return units;
  }

  private next(): RtspUnit | undefined {
    const { pending } = this;
    if (pending[0] === INTERLEAVED) {
      const end = pending.length < 4 ? Infinity : 4 + pending.readUInt16BE(2);
      return end > pending.length
        ? undefined
        : {
            kind: 'data',
            bytes: pending.subarray(0, end),
            channel: pending[1]!,
            packet: pending.subarray(4, end),
          };
    }
    const headEnd = pending.subarray(0, MAX_MESSAGE).indexOf('\r\n\r\n');
    const head = pending.toString('latin1', 0, Math.max(0, headEnd));
    const end =
      headEnd < 0
        ? pending.length + 1
        : headEnd + 4 + Math.max(0, parseInt(headerOf(head, 'Content-Length') ?? '') || 0);
    if (end > MAX_MESSAGE) throw new RangeError('An RTSP message is too long.');
    return end > pending.length ? undefined : { kind: 'message', bytes: pending.subarray(0, end), head };
  }
}

export function interleave(channel: number, ...parts: Uint8Array[]): Buffer {
  const bytes = Buffer.concat([Uint8Array.of(INTERLEAVED, channel, 0, 0), ...parts]);
  bytes.writeUInt16BE(bytes.length - 4, 2);
  return bytes;
}
