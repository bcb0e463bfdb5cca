export const RTP_HEADER = 12;
export const MARKER_BIT = 0x80;
export const NAL = { slice: 1, keySlice: 5, delimiter: 9, aggregate: 24, fragment: 28 } as const;
export const FRAGMENT_START = 0x80;
export const FRAGMENT_END = 0x40;

export interface RtpPacket {
  marker: boolean;
  timestamp: number;
  payload: Buffer;
}

export function readRtp(packet: Buffer): RtpPacket | undefined {
  if (packet.length <= RTP_HEADER || packet[0]! >> 6 !== 2) return undefined;
  let start = RTP_HEADER + 4 * (packet[0]! & 0x0f);
  if (packet[0]! & 0x10)
    start += start + 4 <= packet.length ? 4 + 4 * packet.readUInt16BE(start + 2) : packet.length;
  const end = packet.length - (packet[0]! & 0x20 ? packet.at(-1)! : 0);
  return start < end
    ? {
        marker: (packet[1]! & MARKER_BIT) !== 0,
        timestamp: packet.readUInt32BE(4),
        payload: packet.subarray(start, end),
      }
    : undefined;
}

/** The types of the H.264 units that end in this payload (RFC 6184). */
export function completedUnits(payload: Buffer): number[] {
  const type = payload[0]! & 0x1f;
  if (type === NAL.fragment) return (payload[1] ?? 0) & FRAGMENT_END ? [payload[1]! & 0x1f] : [];
  if (type !== NAL.aggregate) return [type];
  const types = [];
  for (let at = 1; at + 2 < payload.length; at += 2 + payload.readUInt16BE(at))
    types.push(payload[at + 2]! & 0x1f);
  return types;
}
