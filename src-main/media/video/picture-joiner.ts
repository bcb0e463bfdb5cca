import { concatBytes, toHex } from '@shared/bytes';
import type { VideoTag } from './flv';
import { frameOf, nalUnits } from '@shared/video/nal-units';

/** A stream that never begins another picture cannot fill the memory. */
const MOST_PIECES = 256;

function isSlice({ codec }: VideoTag, [first = 0]: Uint8Array): boolean {
  return codec === 'h264' ? (first & 0x1f) >= 1 && (first & 0x1f) <= 5 : ((first >> 1) & 0x3f) < 32;
}

/** In both codecs, the first bit after a slice's unit header is set when the slice begins a picture. */
function continuesPicture(tag: VideoTag): boolean {
  const slice = nalUnits(tag.data).find((unit) => isSlice(tag, unit));
  return slice !== undefined && ((slice[tag.codec === 'h264' ? 1 : 2] ?? 0x80) & 0x80) === 0;
}

/** One tag, with every parameter set once and ahead of the slices. */
function joined(pieces: VideoTag[]): VideoTag {
  const first = pieces[0]!;
  if (pieces.length === 1) return first;
  const units = pieces.flatMap(({ data }) => nalUnits(data));
  const headers = new Map(units.filter((unit) => !isSlice(first, unit)).map((unit) => [toHex(unit), unit]));
  const data = frameOf([...headers.values(), ...units.filter((unit) => isSlice(first, unit))]);
  const body = concatBytes([first.body.subarray(0, first.body.length - first.data.length), data]);
  return { ...first, body, data: body.subarray(body.length - data.length) };
}

/**
 * ffmpeg takes a parameter set for the start of a new frame, and GStreamer repeats them before every slice of a
 * keyframe. A browser's decoder needs the whole picture at once, so this puts the pieces together again.
 *
 * A picture waits only while more of it may come. Once a camera has shown how many pieces it sends, none waits.
 */
export class PictureJoiner {
  /** How many pieces make a picture. Infinity means that only the next picture tells. */
  private readonly pieceCounts = { key: Infinity, delta: 1 };
  private keyframeSeen = false;
  private pieces: VideoTag[] = [];
  private sent = false;

  push(tag: VideoTag): VideoTag[] {
    const continues = tag.kind !== 'config' && this.pieces.length > 0 && continuesPicture(tag);
    const ready = continues && this.pieces.length < MOST_PIECES ? [] : this.close();
    if (tag.kind === 'config') return [...ready, tag];
    const kind = this.pieces[0]?.kind === 'key' || (!continues && tag.kind === 'key') ? 'key' : 'delta';
    this.pieces.push(tag);
    if (this.sent) {
      // It went on after it was sent. A whole keyframe mends the torn one; part of another picture cannot.
      this.pieceCounts[kind] = Infinity;
      this.sent = kind !== 'key';
    } else if (this.pieces.length >= this.pieceCounts[kind]) {
      this.sent = true;
      ready.push(joined(this.pieces));
    }
    return ready;
  }

  private close(): VideoTag[] {
    const { pieces, sent } = this;
    this.pieces = [];
    this.sent = false;
    if (pieces[0]?.kind === 'key' && !this.keyframeSeen) {
      this.pieceCounts.key = pieces.length;
      this.keyframeSeen = true;
    }
    return sent || pieces.length === 0 ? [] : [joined(pieces)];
  }
}
