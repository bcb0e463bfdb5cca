import type { Vector3 } from '@shared/maths/rotation';
import { clamp } from '@shared/maths/scalar';
import { Hit, VISIBILITY } from './harbour';

/** The camera's colour settings. */
export interface Grade {
  brightness: number;
  contrast: number;
  saturation: number;
  hue: number;
  hdr: boolean;
  glg: boolean;
}

/** A ray's end, lit. What the camera sees is `murk` times the water's colour, plus the texel in `day` and `lit` light. */
export class Sample extends Hit {
  murk = NaN;
  day = NaN;
  lit = NaN;
  /** The brightness of a black texel, 0 to 255, and what a texel's own is multiplied by. */
  floor = NaN;
  gain = NaN;
}

const MURK: Vector3 = [0.06, 0.36, 0.44];
/** Water takes the red out of daylight first. */
const DAYLIGHT: Vector3 = [0.72, 1, 1.02];
const LAMPLIGHT: Vector3 = [1, 0.98, 0.9];
/** BT.709. */
const LUMA: Vector3 = [0.2126, 0.7152, 0.0722];
const lumaOf = ([red, green, blue]: Vector3) => LUMA[0] * red + LUMA[1] * green + LUMA[2] * blue;
const MURK_LUMA = lumaOf(MURK);
const DAY_LUMA = lumaOf(DAYLIGHT);
/** In 16.16 fixed point. */
export const ONE = 65536;
/** Brightness runs to this before it is graded, so that a lamp can burn out. */
export const TONES = 1024;

/** The light of one frame, and the camera's way of turning it into limited-range YCbCr. */
export class Lighting {
  /** From brightness to graded luma. */
  readonly tones = new Uint8Array(TONES);
  /** For Cb and then Cr, in fixed point: its value for a black texel, and what each of red, green and blue adds. */
  readonly weights = new Int32Array(8);
  /** For Cb and then Cr: what a unit of murk adds, then of each channel in daylight, then of each in lamplight. */
  private readonly chroma: Float64Array;
  private readonly daylight: number;

  constructor(
    depth: number,
    private readonly lights: number,
    { brightness, contrast, saturation, hue, hdr, glg }: Grade,
  ) {
    this.daylight = Math.exp(-depth / 20);
    this.tones.forEach((_, i) => {
      const grey = i < 200 ? i / 255 : (255 - 55 * Math.exp((200 - i) / 55)) / 255;
      const graded = ((hdr ? grey ** 0.7 : grey) - 0.3) * contrast * (glg ? 1.4 : 1) + 0.3 + brightness;
      this.tones[i] = 16 + 219 * clamp(graded, 0, 1);
    });
    const sin = saturation * Math.sin(hue * Math.PI);
    const cos = saturation * Math.cos(hue * Math.PI);
    const blueness = LUMA.map((share, i) => (224 * (Number(i === 2) - share)) / 1.8556);
    const redness = LUMA.map((share, i) => (224 * (Number(i === 0) - share)) / 1.5748);
    const planes = [
      [cos, sin],
      [-sin, cos],
    ].flatMap(([ofBlue, ofRed]) => {
      const under = (light: Vector3) =>
        light.map((level, i) => level * (ofBlue! * blueness[i]! + ofRed! * redness[i]!)) as Vector3;
      return [under(MURK).reduce((a, b) => a + b), ...under(DAYLIGHT), ...under(LAMPLIGHT)];
    });
    this.chroma = Float64Array.from(planes);
  }

  /** Sets `weights` for the light half way between two samples. */
  weigh(a: Sample, b: Sample): Int32Array {
    const { chroma, weights } = this;
    const day = ((a.day + b.day) * ONE) / 510;
    const lit = ((a.lit + b.lit) * ONE) / 510;
    for (let to = 0, from = 0; to < 8; to += 4, from += 7) {
      weights[to] = ONE * (128.5 + (chroma[from]! * (a.murk + b.murk)) / 2);
      for (let i = 1; i < 4; i++) weights[to + i] = day * chroma[from + i]! + lit * chroma[from + 3 + i]!;
    }
    return weights;
  }

  /** `down` is the ray's downward part, and `offAxis` the square of its angle from the lamps' beam. */
  light(sample: Sample, down: number, offAxis: number): void {
    const { range } = sample;
    const far = range / VISIBILITY;
    const clear = sample.face ? (1 - far * far) / (1 + 1.3 * far + 1.6 * far * far) : 0;
    const beam = this.lights / (1 + 1.5 * offAxis);
    const daylight = this.daylight * Math.max(0.3, 1 - (range * down) / 20);
    sample.murk = (1 - clear) * ((0.12 + 0.88 * this.daylight) * (1 - 0.55 * down) + 0.1 * beam);
    sample.day = clear * daylight * sample.sky;
    sample.lit = (clear * 1.2 * beam * sample.lamp) / (1 + (range * range) / 6);
    sample.floor = 255 * MURK_LUMA * sample.murk;
    sample.gain = DAY_LUMA * sample.day + sample.lit;
  }
}
