import { concatBytes, toHex, viewOf } from '@shared/bytes';

/** One FLV video tag. `body` is the whole of it, and `data` the decoder configuration or the frame within. */
export interface VideoTag {
  kind: 'config' | 'key' | 'delta';
  codec: 'h264' | 'h265';
  timeMs: number;
  body: Uint8Array;
  data: Uint8Array;
}

const TAG_HEADER = 11;
const SIZE_TRAILER = 4;
const AUDIO = 8;
const VIDEO = 9;
const SCRIPT = 18;
const AVC = 7;
const ENHANCED_BIT = 0x80;
export const FLV_HEADER = Uint8Array.of(0x46, 0x4c, 0x56, 1, 1, 0, 0, 0, 9, 0, 0, 0, 0);

/** Takes ffmpeg's FLV output in any chunking. Unlike Annex B, FLV says where a frame ends, so none is held back. */
export class FlvParser {
  private chunks: Uint8Array[] = [];
  private length = 0;
  private needed = FLV_HEADER.length;
  private started = false;

  /** Throws on anything that is not FLV: a pipe loses no bytes, so there is nothing to resynchronise to. */
  push(chunk: Uint8Array): VideoTag[] {
    this.chunks.push(chunk);
    this.length += chunk.length;
    if (this.length < this.needed) return [];
    let bytes = this.chunks.length === 1 ? chunk : concatBytes(this.chunks);
    if (!this.started) {
      if (toHex(bytes.subarray(0, 3)) !== '464c56') throw new RangeError('The stream is not FLV.');
      bytes = bytes.subarray(FLV_HEADER.length);
      this.started = true;
    }

    const tags: VideoTag[] = [];
    for (this.needed = TAG_HEADER; bytes.length >= this.needed; this.needed = TAG_HEADER) {
      const view = viewOf(bytes);
      const type = bytes[0]!;
      const size = view.getUint32(0) & 0xffffff;
      if (![AUDIO, VIDEO, SCRIPT].includes(type))
        throw new RangeError(`The stream has an FLV tag of unknown type ${type}.`);
      this.needed = TAG_HEADER + size + SIZE_TRAILER;
      if (bytes.length < this.needed) break;
      const timeMs = (view.getUint32(4) >>> 8) | (bytes[7]! << 24);
      const tag =
        type === VIDEO && readVideo(new Uint8Array(bytes.subarray(TAG_HEADER, TAG_HEADER + size)), timeMs);
      if (tag) tags.push(tag);
      bytes = bytes.subarray(this.needed);
    }
    this.chunks = bytes.length > 0 ? [bytes] : [];
    this.length = bytes.length;
    return tags;
  }
}

/** H.264 in classic FLV, or H.265 in the enhanced form that ffmpeg writes from 6.1. */
function readVideo(body: Uint8Array, timeMs: number): VideoTag | undefined {
  const [first = 0, second] = body;
  const enhanced = (first & ENHANCED_BIT) !== 0;
  if (enhanced ? toHex(body.subarray(1, 5)) !== '68766331' : (first & 0x0f) !== AVC)
    throw new RangeError('The stream is neither H.264 nor H.265.');
  const packetType = enhanced ? first & 0x0f : second;
  if (packetType !== 0 && packetType !== 1 && !(enhanced && packetType === 3)) return undefined;
  const kind = packetType === 0 ? 'config' : ((first >> 4) & 7) === 1 ? 'key' : 'delta';
  const data = body.subarray(enhanced && packetType === 1 ? 8 : 5);
  return data.length > 0 ? { kind, codec: enhanced ? 'h265' : 'h264', timeMs, body, data } : undefined;
}

export function encodeTag(body: Uint8Array, timeMs: number): Uint8Array {
  const bytes = new Uint8Array(TAG_HEADER + body.length + SIZE_TRAILER);
  const view = viewOf(bytes);
  view.setUint32(0, (VIDEO << 24) | body.length);
  view.setUint32(4, (timeMs << 8) | (timeMs >>> 24));
  bytes.set(body, TAG_HEADER);
  view.setUint32(TAG_HEADER + body.length, TAG_HEADER + body.length);
  return bytes;
}

/** The WebCodecs name of the stream that a configuration tag describes (ISO/IEC 14496-15, annex E). */
export function codecName({ codec, data }: VideoTag): string {
  if (codec === 'h264') return `avc1.${toHex(data.subarray(1, 4))}`;
  if (data.length < 13) throw new RangeError('The H.265 configuration is cut short.');
  const compatibility = parseInt(
    [...viewOf(data).getUint32(2).toString(2).padStart(32, '0')].reverse().join(''),
    2,
  );
  const constraints = toHex(data.subarray(6, 12), '.').replace(/(\.00)+$/, '');
  return `hvc1.${data[1]! & 0x1f}.${compatibility.toString(16)}.${data[1]! & 0x20 ? 'H' : 'L'}${data[12]}.${constraints}`;
}
