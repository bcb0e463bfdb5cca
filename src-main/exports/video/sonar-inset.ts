import { formatValue, unitOf, type UnitSystem } from '@shared/display/units';
import type { PaletteName } from '@shared/sonar/palettes';
import { SonarPicture } from '@shared/sonar/picture';
import type { DiveReader } from '../../log/reader';
import { LASTS, pingsBetween } from '../../log/sonar-log';

export const INSET_RATE = 5;
const SHARE_OF_HEIGHT = 0.36;
/** A picture that has had no ping for this long is not shown as if it were the present. */
const STALE = 1.5;

export interface InsetCaption {
  text: string;
  from: number;
  to: number;
}

/** At the right edge, half way down, which the overlay leaves free. */
export function insetIn(picture: { width: number; height: number }) {
  const height = 2 * Math.round((SHARE_OF_HEIGHT * picture.height) / 2);
  const width = 2 * Math.round(0.65 * height);
  return {
    width,
    height,
    x: picture.width - width - Math.round(0.025 * picture.height),
    y: (picture.height - height) >> 1,
  };
}

/** The sonar for one stretch of a dive, as frames of RGBA. It adds to `captions` what each span of them shows. */
export function* insetFrames(
  reader: DiveReader,
  { from, seconds }: { from: number; seconds: number },
  { width, height }: { width: number; height: number },
  { palette, units }: { palette: PaletteName; units: UnitSystem },
  captions: InsetCaption[],
): Generator<Uint8Array> {
  const picture = new SonarPicture();
  const nothing = new SonarPicture();
  const unit = unitOf('length', units);
  for (let frame = 0, reached = from - LASTS.line; frame < seconds * INSET_RATE; frame++) {
    const time = from + (frame + 0.5) / INSET_RATE;
    const pixels = new Int32Array(width * height);
    for (const ping of pingsBetween(reader, reached, time)) picture.add(ping);
    reached = time;
    const fan = (time - (picture.latest?.time ?? -Infinity) < STALE ? picture : nothing).draw(
      pixels,
      width,
      height,
      { palette, factor: unit.factor },
    );
    const text = fan ? `Sonar, to ${formatValue(fan.rangeM, unit, 0)}` : 'No sonar';
    if (captions.at(-1)?.text !== text) captions.push({ text, from: frame / INSET_RATE, to: 0 });
    captions.at(-1)!.to = (frame + 1) / INSET_RATE;
    yield new Uint8Array(pixels.buffer);
  }
}
