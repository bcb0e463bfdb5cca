import { toHex, viewOf } from '../bytes';
import { relativeOf } from './fields';
import { NO_LOCK, REJECTED, type Heard, type Parser } from './kind';
import { lineParser } from './lines';

export const SEATRAC_IDS = { fix: 0x39, ping: 0x40, pingReply: 0x42, pingError: 0x43 };
const FLAGS = { range: 1, angles: 2, position: 4, doubted: 16 };
const USBL_REQUEST = 4;
const USUAL_BEACON = 2;
/** The id, and the part of a fix that is always there. */
const FIX_HEAD = 17;

function crc16(bytes: Uint8Array): number {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? 0xa001 : 0);
  }
  return crc;
}

/** `#` is to the beacon, and `$` from it. */
export function seatracLine(start: '#' | '$', bytes: Uint8Array): Uint8Array {
  const crc = crc16(bytes);
  return new TextEncoder().encode(
    `${start}${toHex(Uint8Array.of(...bytes, crc & 0xff, crc >> 8)).toUpperCase()}\r\n`,
  );
}

export const seatracPing = (target = ''): Uint8Array =>
  seatracLine(
    '#',
    Uint8Array.of(
      SEATRAC_IDS.ping,
      /^0*([1-9]|1[0-5])$/.test(target) ? Number(target) : USUAL_BEACON,
      USBL_REQUEST,
    ),
  );

function readFix(bytes: Uint8Array): Heard {
  const flags = bytes[3] ?? 0;
  if (!(flags & FLAGS.position) || flags & FLAGS.doubted) return NO_LOCK;
  let at = FIX_HEAD + (flags & FLAGS.range ? 10 : 0);
  if (flags & FLAGS.angles) at += 7 + 2 * (bytes[at] ?? 0);
  if (at + 6 > bytes.length) return REJECTED;
  const [east, north, depthM] = [0, 2, 4].map((i) => viewOf(bytes).getInt16(at + i, true) / 10);
  return relativeOf([north!, east!], 'magnetic', { depthM, target: String(bytes[2]) });
}

/** A Blueprint SeaTrac X150. It sends one ping's fix twice, as a fix and as a reply, and the second is passed over. */
export function seatracParser(): Parser {
  let last = { id: 0, fix: '' };
  return lineParser((line) => {
    if (line.startsWith('#') && !line.includes('$')) return [];
    const pairs = /\$((?:[\dA-F]{2}){3,})\s*$/i.exec(line.slice(line.lastIndexOf('$')))?.[1]?.match(/../g);
    const framed = Uint8Array.from(pairs ?? [], (pair) => parseInt(pair, 16));
    // A CRC over a message with its own CRC is zero.
    if (!pairs || crc16(framed) !== 0) return [REJECTED];
    const id = framed[0]!;
    const bytes = framed.subarray(0, -2);
    const before = last;
    if (id === SEATRAC_IDS.pingError) return [NO_LOCK];
    if (id !== SEATRAC_IDS.fix && id !== SEATRAC_IDS.pingReply) return [];
    last = { id, fix: toHex(bytes.subarray(1)) };
    return before.id !== id && before.fix === last.fix ? [] : [readFix(bytes)];
  });
}
