import { concatBytes, toHex } from '@shared/bytes';
import { nalUnits } from '@shared/video/nal-units';

const SEQUENCE = 7;
const PICTURE = 8;
/** The most sets of one kind that a description can count. */
const MOST_SETS = 31;

export interface StreamConfig extends VideoDecoderConfig {
  description: Uint8Array;
}

const listed = (sets: Uint8Array[]) => sets.flatMap((set) => [[set.length >> 8, set.length & 0xff], set]);

/**
 * The configuration that an H.264 keyframe asks for, if it is not the present one. A camera that changes its size says
 * so only there, and an older Chromium then shows nothing but keyframes. The layout is ISO/IEC 14496-15's.
 */
export function renewedConfig(config: StreamConfig, keyframe: Uint8Array): StreamConfig | undefined {
  if (!config.codec.startsWith('avc1')) return undefined;
  const units = nalUnits(keyframe);
  const [sequences, pictures] = [SEQUENCE, PICTURE].map((type) =>
    units.filter(([first = 0]) => (first & 0x1f) === type).slice(0, MOST_SETS),
  ) as [Uint8Array[], Uint8Array[]];
  const [sequence] = sequences;
  if (!sequence || pictures.length === 0 || toHex(config.description).includes(toHex(sequence)))
    return undefined;
  const profile = sequence.subarray(1, 4);
  const description = concatBytes([
    [1, ...profile, 0xff, 0xe0 | sequences.length],
    ...listed(sequences),
    [pictures.length],
    ...listed(pictures),
  ]);
  return { ...config, codec: `avc1.${toHex(profile)}`, description };
}
