import { viewOf } from '../bytes';
import { round } from '../maths/scalar';
import { ByteQueue } from './byte-queue';
import { REJECTED, type Heard, type Parser, type SonarWish } from './kind';

// Blueprint's Oculus. Its messages have a length and no checksum, so a ping is believed only if all its sizes agree.

export const OCULUS = { magic: 0x4f53, header: 16, fire: 0x15, result: 0x23, fireLength: 53 };
/** Where a result's fields are, by its version. */
export const RESULT_FIELDS = {
  1: {
    hertz: 61,
    soundSpeed: 85,
    sampleSize: 97,
    resolution: 98,
    ranges: 106,
    beams: 108,
    image: 110,
    bearings: 122,
  },
  2: {
    hertz: 97,
    soundSpeed: 145,
    sampleSize: 161,
    resolution: 162,
    ranges: 170,
    beams: 172,
    image: 190,
    bearings: 202,
  },
};
const MAGIC_LOW = 0x53;
const MAGIC_HIGH = 0x4f;
/** Besides results: fire, the full result, configuration, log and dummy. */
const OTHER_IDS = [0x15, 0x22, 0x55, 0x80, 0xff];
const LIMITS = { beams: 1024, ranges: 4096, leastRangeM: 0.05, rangeM: 300, result: 5e6, other: 64 * 1024 };
const FLAGS = { metres: 1, simple: 8, beams512: 64 };
const FIFTEEN_A_SECOND = 1;
const HALF_GAMMA = 127;
const ROW_GAIN = 4;
const FIRE_INTERVAL = 1;

function fireMessage({ rangeM, gain, highFrequency, soundSpeedMps, salinityPpt }: SonarWish): Uint8Array {
  const bytes = new Uint8Array(OCULUS.fireLength);
  const view = viewOf(bytes);
  view.setUint16(0, OCULUS.magic, true);
  view.setUint16(6, OCULUS.fire, true);
  view.setUint32(10, OCULUS.fireLength - OCULUS.header, true);
  bytes.set(
    [highFrequency ? 2 : 1, FIFTEEN_A_SECOND, 0xff, HALF_GAMMA, FLAGS.metres | FLAGS.simple | FLAGS.beams512],
    16,
  );
  [rangeM, 100 * gain, soundSpeedMps ?? 0, salinityPpt].forEach((value, i) =>
    view.setFloat64(21 + 8 * i, value, true),
  );
  return bytes;
}

/** The sizes in a result's head, if they agree with each other and with its `length`. */
function shapeOf(view: DataView, length: number) {
  const at = RESULT_FIELDS[view.getUint16(8, true) === 2 ? 2 : 1];
  if (length < at.bearings) return undefined;
  const ranges = view.getUint16(at.ranges, true);
  const beams = view.getUint16(at.beams, true);
  const width = 1 + view.getUint8(at.sampleSize);
  const image = view.getUint32(at.image, true);
  const size = view.getUint32(at.image + 4, true);
  const rangeM = ranges * view.getFloat64(at.resolution, true);
  const row = size / ranges;
  const sound =
    ranges > 1 &&
    ranges <= LIMITS.ranges &&
    beams > 1 &&
    beams <= LIMITS.beams &&
    width <= 2 &&
    rangeM >= LIMITS.leastRangeM &&
    rangeM <= LIMITS.rangeM &&
    (row === beams * width || row === beams * width + ROW_GAIN) &&
    image >= at.bearings + 2 * beams &&
    image + size <= length;
  return sound ? { at, ranges, beams, width, image, row, rangeM } : undefined;
}

function readResult(message: Uint8Array): Heard {
  const view = viewOf(message);
  const { at, ranges, beams, width, image, row, rangeM } = shapeOf(view, message.length)!;
  const bearingsDeg = Array.from({ length: beams }, (_, i) => view.getInt16(at.bearings + 2 * i, true) / 100);
  if (!bearingsDeg.every((bearing, i) => Math.abs(bearing) <= 90 && !(bearing <= bearingsDeg[i - 1]!)))
    return REJECTED;
  const plain = row === beams;
  const echo = plain ? message.slice(image, image + ranges * beams) : new Uint8Array(ranges * beams);
  // Of a 16-bit sample the high byte is kept, and a row's gain is passed over.
  for (let range = 0; range < ranges && !plain; range++)
    for (
      let beam = 0, from = image + (range + 1) * row - beams * width + width - 1;
      beam < beams;
      beam++, from += width
    )
      echo[range * beams + beam] = message[from]!;
  const hertz = view.getFloat64(at.hertz, true);
  const soundSpeed = view.getFloat64(at.soundSpeed, true);
  return {
    type: 'sonar',
    bearingsDeg,
    rangeM: round(rangeM, 4),
    samples: ranges,
    soundSpeedMps: soundSpeed > 1000 && soundSpeed < 2000 ? round(soundSpeed, 1) : 1500,
    ...(hertz > 1e4 && hertz < 1e7 && { frequencyKhz: Math.round(hertz / 1000) }),
    bulk: { echo, message },
  };
}

/** The length of the message that begins here: zero if none does, and nothing until enough has come to tell. */
function lengthAt(bytes: Uint8Array, at: number, last: boolean): number | undefined {
  if (bytes.length - at < OCULUS.header) return last ? 0 : undefined;
  const view = viewOf(bytes.subarray(at));
  const id = view.getUint16(6, true);
  const length = OCULUS.header + view.getUint32(10, true);
  if (bytes[at + 1] !== MAGIC_HIGH) return 0;
  if (id !== OCULUS.result)
    return OTHER_IDS.includes(id) && length <= (id === 0x22 ? LIMITS.result : LIMITS.other) ? length : 0;
  if (view.byteLength < Math.min(length, RESULT_FIELDS[2].bearings)) return last ? 0 : undefined;
  return length <= LIMITS.result && shapeOf(view, length) ? length : 0;
}

export class OculusParser implements Parser {
  private readonly queue = new ByteQueue();
  private fired = { at: -Infinity, wish: '' };
  /** Damage has been counted, and nothing sound has come since. */
  private lost = false;

  push(bytes: Uint8Array): Heard[] {
    this.queue.add(bytes);
    return this.take(false);
  }

  end(): Heard[] {
    return this.take(true);
  }

  prompt(wish: SonarWish, now: number): Uint8Array | undefined {
    if (JSON.stringify(wish) === this.fired.wish && now - this.fired.at < FIRE_INTERVAL) return undefined;
    this.fired = { at: now, wish: JSON.stringify(wish) };
    return fireMessage(wish);
  }

  private take(last: boolean): Heard[] {
    const { queue } = this;
    const heard = [] as Heard[];
    const skip = (count: number) => {
      if (!this.lost) heard.push(REJECTED);
      this.lost = true;
      queue.drop(count);
    };
    for (let { bytes } = queue; bytes.length > 0; { bytes } = queue) {
      const length = bytes[0] === MAGIC_LOW ? lengthAt(bytes, 0, last) : 0;
      if (length === undefined || (length > bytes.length && !last)) break;
      if (length === 0 || length > bytes.length) {
        const next = bytes.indexOf(MAGIC_LOW, 1);
        skip(next < 0 ? bytes.length : next);
        continue;
      }
      const cut = cutAt(bytes, length, last);
      if (cut === undefined) break;
      if (cut) skip(cut);
      else {
        if (viewOf(bytes).getUint16(6, true) === OCULUS.result)
          heard.push(readResult(bytes.slice(0, length)));
        this.lost = false;
        queue.drop(length);
      }
    }
    return heard;
  }
}

/**
 * A message that was cut short has swallowed the head of the next result. Returns where that begins: zero if nowhere,
 * and nothing until enough has come to tell.
 */
function cutAt(bytes: Uint8Array, length: number, last: boolean): number | undefined {
  const message = bytes.subarray(0, length);
  for (let at = message.indexOf(MAGIC_LOW, 1); at > 0; at = message.indexOf(MAGIC_LOW, at + 1)) {
    if (message[at + 1] !== MAGIC_HIGH || (bytes[at + 6] ?? OCULUS.result) !== OCULUS.result) continue;
    const next = lengthAt(bytes, at, last);
    if (next !== 0) return next && at;
  }
  return 0;
}
