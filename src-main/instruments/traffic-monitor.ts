import { concatBytes, toHex } from '@shared/bytes';
import type { InstrumentTraffic } from '@shared/contract/instruments';
import type { Traffic } from './messages';

const KEPT = { bytes: 256 * 1024, pieces: 4000 };
const SHOWN = { pieces: 30, bytes: 240 };

/** Text as text, with its line ends made visible, and anything else as hex. */
function show(all: Uint8Array): string {
  const bytes = all.subarray(0, SHOWN.bytes);
  const isText = bytes.every((byte) => (byte >= 32 && byte < 127) || byte === 10 || byte === 13);
  const text = isText
    ? new TextDecoder().decode(bytes).replaceAll('\r', '\\r').replaceAll('\n', '\\n')
    : toHex(bytes, ' ').toUpperCase();
  return all.length > bytes.length ? `${text} … (${all.length} bytes)` : text;
}

/** The newest bytes to and from one instrument. */
export class TrafficMonitor {
  private readonly pieces: Traffic[] = [];
  private size = 0;
  private room = KEPT.bytes;

  add(piece: Traffic): void {
    this.pieces.push(piece);
    this.size += piece.bytes.length;
    // One ping of a multibeam is larger than all that is kept of anything else.
    this.room = Math.max(this.room, 2 * piece.bytes.length);
    while (this.size > this.room || this.pieces.length > KEPT.pieces)
      this.size -= this.pieces.shift()!.bytes.length;
  }

  report(now: number): InstrumentTraffic {
    return this.pieces
      .slice(-SHOWN.pieces)
      .map(({ at, direction, bytes }) => ({ ageS: now - at, direction, text: show(bytes) }));
  }

  /** What the instrument sent, as `decode --format` reads it. */
  capture(): Uint8Array {
    return concatBytes(
      this.pieces.filter(({ direction }) => direction === 'received').map(({ bytes }) => bytes),
    );
  }
}
