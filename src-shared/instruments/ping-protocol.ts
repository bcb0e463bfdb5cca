import { concatBytes, NO_BYTES, viewOf } from '../bytes';

// Blue Robotics' Ping protocol: B, R, payload length u16, id u16, source, destination, payload, and the u16 sum of all
// earlier bytes.

const B = 0x42;
const R = 0x52;
const HEADER = 8;
const CHECKSUM = 2;
/** The longest message, a Ping360's line of 1,200 samples, is well within this. */
const MAX_PAYLOAD = 2048;
export const GENERAL_REQUEST = 6;

export interface PingMessage {
  id: number;
  payload: Uint8Array;
}

const word = (value: number) => [value & 0xff, value >> 8];

function sumOf(bytes: Uint8Array): number {
  let total = 0;
  for (let i = 0; i < bytes.length; i++) total += bytes[i]!;
  return total & 0xffff;
}

export function encodePing({ id, payload }: PingMessage): Uint8Array {
  const frame = concatBytes([[B, R, ...word(payload.length), ...word(id), 0, 0], payload]);
  return concatBytes([frame, word(sumOf(frame))]);
}

/** Asks a device to send the message with this id. */
export const pingRequest = (id: number): Uint8Array =>
  encodePing({ id: GENERAL_REQUEST, payload: Uint8Array.from(word(id)) });

/** Cuts a stream into messages. One that is damaged comes out as `undefined`. */
export class PingSplitter {
  private pending = NO_BYTES;

  /** `fits` says whether a message can have that length, so that a damaged length holds up nothing behind it. */
  constructor(private readonly fits: (id: number, length: number) => boolean = () => true) {}

  /** With `last`, a frame that is still incomplete is taken to be damaged. */
  push(chunk: Uint8Array, last = false): (PingMessage | undefined)[] {
    const bytes = concatBytes([this.pending, chunk]);
    const view = viewOf(bytes);
    const messages = [] as (PingMessage | undefined)[];
    let at = bytes.indexOf(B);
    for (; at >= 0 && at + HEADER <= bytes.length; at = bytes.indexOf(B, at + 1)) {
      if (bytes[at + 1] !== R) continue;
      const length = view.getUint16(at + 2, true);
      const id = view.getUint16(at + 4, true);
      const possible = length <= MAX_PAYLOAD && this.fits(id, length);
      const end = at + HEADER + length;
      const whole = end + CHECKSUM <= bytes.length;
      if (possible && !whole && !last) break;
      if (possible && whole && sumOf(bytes.subarray(at, end)) === view.getUint16(end, true)) {
        messages.push({ id, payload: bytes.subarray(at + HEADER, end) });
        at = end + CHECKSUM - 1;
      } else messages.push(undefined);
    }
    this.pending = at < 0 || last ? NO_BYTES : bytes.slice(at);
    return messages;
  }
}
