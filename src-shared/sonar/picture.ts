import { clamp, degrees, radians, TURN, wrapAngle } from '../maths/scalar';
import { coloursOf, FADES, type PaletteName } from './palettes';
import type { Ping } from './ping';

/** A pixel is known by one of so many directions and so many distances. */
const ANGLES = 2880;
const RADII = 1024;
/** A scanning head's lines are kept by compass bearing, in so many spokes of so many bins. */
const SPOKES = 720;
const BINS = 512;
/** Lines no further apart than this many spokes have the gap between them filled. */
const WIDEST_GAP = 12;
/** A line is one step fainter after each of these seconds, and is gone after the last. */
const AGES = [3, 8, 16, 40];
const OUTSIDE = -1;
const RING = -2;
const MARGIN = 0.04;

/** Where the head is on a picture, and how far its range reaches, in pixels. The bow is up. */
export interface Fan {
  x: number;
  y: number;
  radius: number;
  rangeM: number;
  fromDeg: number;
  toDeg: number;
  heading: number | null;
}

/** The largest that fits. */
export function fanIn(
  width: number,
  height: number,
  { fromDeg, toDeg, rangeM, heading }: Omit<Fan, 'x' | 'y' | 'radius'>,
): Fan {
  const rim = Array.from({ length: 73 }, (_, i) => radians(fromDeg + ((toDeg - fromDeg) * i) / 72));
  const span = (values: number[]) => [Math.min(0, ...values), Math.max(0, ...values)] as const;
  const [left, right] = span(rim.map(Math.sin));
  const [top, bottom] = span(rim.map((angle) => -Math.cos(angle)));
  const radius = (1 - 2 * MARGIN) * Math.min(width / (right - left), height / (bottom - top));
  const x = (width - radius * (left + right)) / 2;
  const y = (height - radius * (top + bottom)) / 2;
  return { x, y, radius, rangeM, fromDeg, toDeg, heading };
}

/** A round number of the user's units that gives three to six rings. `factor` is those units in a metre. */
export function ringStep(rangeM: number, factor: number): number {
  const least = (rangeM * factor) / 5.5;
  const decade = 10 ** Math.floor(Math.log10(least));
  return (decade * [1, 2, 5, 10].find((step) => step * decade >= least)!) / factor;
}

export interface Look {
  palette: PaletteName;
  /** Of the user's unit of length. */
  factor: number;
  /** Outside the sector it is clear, and there are no rings. */
  bare?: boolean;
}

/** Draws pings. A multibeam's picture is its last ping. A scanning head's is built up, each line where the compass put it. */
export class SonarPicture {
  private last: Ping | undefined;
  private readonly lines = new Uint8Array(SPOKES * BINS);
  private readonly times = new Float64Array(SPOKES).fill(-Infinity);
  private spoke = NaN;
  /** For each pixel, its direction and distance. Making one costs as much as ten pictures, so the last few are kept. */
  private readonly maps = new Map<string, Int32Array>();
  private readonly starts = new Int32Array(ANGLES);
  private readonly fades = new Int32Array(ANGLES);
  private readonly steps = new Int32Array(RADII);
  private readonly colours = new Map<PaletteName, ReturnType<typeof coloursOf>>();

  get latest(): Ping | undefined {
    return this.last;
  }

  add(ping: Ping): void {
    const before = this.last;
    this.last = ping;
    if (ping.bearingsDeg.length > 1) return;
    if (!before || Math.abs(ping.rangeM / before.rangeM - 1) > 0.02 || ping.time < before.time)
      this.times.fill(-Infinity);
    const spoke = this.spokeAt(radians(ping.bearingsDeg[0]!));
    const line = this.lines.subarray(spoke * BINS, (spoke + 1) * BINS);
    for (let bin = 0; bin < BINS; bin++) {
      const from = Math.floor((bin * ping.samples) / BINS);
      line[bin] = Math.max(
        ...ping.bytes.subarray(from, Math.max(from + 1, Math.floor(((bin + 1) * ping.samples) / BINS))),
      );
    }
    const gap = ((spoke - this.spoke + 1.5 * SPOKES) % SPOKES) - SPOKES / 2;
    for (let back = 0; back < (Math.abs(gap) <= WIDEST_GAP ? Math.max(1, Math.abs(gap)) : 1); back++) {
      const filled = (spoke - back * (Math.sign(gap) || 0) + SPOKES) % SPOKES;
      this.lines.set(line, filled * BINS);
      this.times[filled] = ping.time;
    }
    this.spoke = spoke;
  }

  /** Fills `pixels`, and says where things are on them. Nothing, before the first ping. */
  draw(pixels: Int32Array, width: number, height: number, look: Look): Fan | undefined {
    const { last, starts, fades, steps } = this;
    if (!this.colours.has(look.palette)) this.colours.set(look.palette, coloursOf(look.palette));
    const { levels, rings, ...colours } = this.colours.get(look.palette)!;
    const outside = look.bare ? 0 : colours.outside;
    if (!last) return void pixels.fill(outside);
    const fan = fanIn(width, height, last);
    const map = this.mapOf(width, height, fan, look);
    const echo = last.bearingsDeg.length > 1 ? this.aimBeams(last) : this.aimLines(last);
    const unseen = look.bare ? 0 : levels[0]!;
    for (let i = 0; i < map.length; i++) {
      const place = map[i]!;
      if (place < 0) pixels[i] = place === RING ? rings : outside;
      else {
        const start = starts[place >> 10]!;
        pixels[i] =
          start < 0 ? unseen : levels[fades[place >> 10]! + echo[start + steps[place & (RADII - 1)]!]!]!;
      }
    }
    return fan;
  }

  private spokeAt(bearing: number): number {
    return ((Math.round(((bearing + (this.last!.heading ?? 0)) / TURN) * SPOKES) % SPOKES) + SPOKES) % SPOKES;
  }

  /** Beams are not evenly spaced, so each direction is given its nearest. */
  private aimBeams({ bearingsDeg, samples, bytes, mirrored }: Ping): Uint8Array {
    const beams = bearingsDeg.length;
    const middle = (bearingsDeg[0]! + bearingsDeg.at(-1)!) / 2;
    const first = Math.ceil(((middle - 180) / 360) * ANGLES);
    for (let angle = first, beam = 0; angle < first + ANGLES; angle++) {
      while (beam < beams - 1 && (360 * angle) / ANGLES > (bearingsDeg[beam]! + bearingsDeg[beam + 1]!) / 2)
        beam++;
      this.starts[(angle + 2 * ANGLES) % ANGLES] = mirrored ? beams - 1 - beam : beam;
    }
    this.fades.fill(0);
    for (let radius = 0; radius < RADII; radius++)
      this.steps[radius] = beams * Math.floor(((radius + 0.5) * samples) / RADII);
    return bytes;
  }

  private aimLines({ time }: Ping): Uint8Array {
    for (let angle = 0; angle < ANGLES; angle++) {
      const spoke = this.spokeAt((TURN * angle) / ANGLES);
      const fade = AGES.findIndex((age) => time - this.times[spoke]! < age);
      this.starts[angle] = fade < 0 ? -1 : spoke * BINS;
      this.fades[angle] = 256 * clamp(fade, 0, FADES - 1);
    }
    for (let radius = 0; radius < RADII; radius++) this.steps[radius] = Math.floor((radius * BINS) / RADII);
    return this.lines;
  }

  private mapOf(
    width: number,
    height: number,
    { x, y, radius, rangeM, fromDeg, toDeg }: Fan,
    { factor, bare }: Look,
  ): Int32Array {
    const ring = bare ? Infinity : Math.round((10 * radius * ringStep(rangeM, factor)) / rangeM) / 10;
    const key = [width, height, fromDeg, toDeg, ring].join();
    const kept = this.maps.get(key);
    if (kept) return kept;
    const map = new Int32Array(width * height);
    const middle = radians(fromDeg + toDeg) / 2;
    const half = (toDeg - fromDeg) / 2;
    for (let row = 0, i = 0; row < height; row++)
      for (let column = 0; column < width; column++, i++) {
        const distance = Math.sqrt((column + 0.5 - x) ** 2 + (row + 0.5 - y) ** 2);
        const angle = distance < radius ? Math.atan2(column + 0.5 - x, y - row - 0.5) : NaN;
        if (!(degrees(Math.abs(wrapAngle(angle - middle))) <= half)) map[i] = OUTSIDE;
        // Dotted, so that a ring hides little and is not taken for an echo.
        else if (distance > ring / 2 && (distance + 0.5) % ring < 1 && Math.floor((angle * distance) / 3) & 1)
          map[i] = RING;
        else
          map[i] =
            (((Math.round((angle / TURN) * ANGLES) + ANGLES) % ANGLES) << 10) |
            Math.floor((distance / radius) * RADII);
      }
    if (this.maps.size >= 4) this.maps.delete(this.maps.keys().next().value!);
    this.maps.set(key, map);
    return map;
  }
}
