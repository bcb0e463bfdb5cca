import { Random } from '@shared/maths/random';
import { radians } from '@shared/maths/scalar';
import { PILES, QUAY_EAST, SHIP } from '../world/world';
import type { Surroundings } from './twin';

/** Half the height of the beam, below which the seabed answers. */
const SPREAD = radians(12);
const LEVELS = { water: 12, seabed: 46, pile: 215, quay: 205, hull: 185, ringing: 240 };
/** An echo rings on for this many metres, or three samples. */
const THICKNESS = 0.12;
const RANGE_NOISE = 0.012;

const grain = new Random(5);
/** Rayleigh's distribution, about one. */
const SPECKLE = Float32Array.from({ length: 1 << 13 }, () => 0.8 * Math.sqrt(-2 * Math.log(grain.uniform())));

/** The nearest upright thing on this bearing, and how brightly it answers. */
export function firstThing(
  [north, east, depth]: readonly number[],
  bearing: number,
  reach: number,
): { range: number; level: number } {
  const dn = Math.cos(bearing);
  const de = Math.sin(bearing);
  let found = { range: reach, level: 0 };
  const offer = (range: number, level: number, facing: number) => {
    if (range > 0 && range < found.range) found = { range, level: level * (0.55 + 0.45 * Math.abs(facing)) };
  };
  offer((QUAY_EAST - east!) / de, LEVELS.quay, de);
  const ellipse = (centre: [number, number], radii: [number, number], level: number) => {
    const n = (north! - centre[0]) / radii[0];
    const e = (east! - centre[1]) / radii[1];
    const stepN = dn / radii[0];
    const stepE = de / radii[1];
    const square = stepN ** 2 + stepE ** 2;
    const closing = -(n * stepN + e * stepE);
    const chord = closing ** 2 - square * (n * n + e * e - 1);
    if (chord > 0) offer((closing - Math.sqrt(chord)) / square, level, Math.sqrt(chord / square));
  };
  const wet = Math.sqrt(1 - (Math.max(0, depth! - 0.5) / SHIP.draught) ** 2);
  if (wet > 0) ellipse([SHIP.north, SHIP.east], [wet * SHIP.halfLength, wet * SHIP.halfBeam], LEVELS.hull);
  for (const row of PILES.rows) {
    // Only the piles near where the ray crosses their row can be in its way.
    const ends = [-1, 1].map((side) =>
      Math.max(0, Math.min(found.range, (row + side * PILES.radius - east!) / de)),
    );
    const [first, last] = ends.map((range) => (north! + range * dn) / PILES.spacing).sort((a, b) => a - b);
    for (let pile = Math.floor(first!); pile <= Math.ceil(last!); pile++)
      ellipse([pile * PILES.spacing, row], [PILES.radius, PILES.radius], LEVELS.pile);
  }
  return found;
}

/** What a level head hears of the practice ground, row by row from the nearest. `gain` is from 0 to 1. */
export function echoes(
  { hull: { dynamics, faults }, random }: Surroundings,
  bearings: readonly number[],
  rangeM: number,
  samples: number,
  gain: number,
): Uint8ClampedArray {
  const beams = bearings.length;
  const perMetre = samples / rangeM;
  const strength = 0.4 + 1.2 * gain;
  const echo = new Uint8ClampedArray(beams * samples);
  const seabedRow = (perMetre * (dynamics.seabed - dynamics.position[2])) / Math.sin(SPREAD);
  const tail = Math.max(3, THICKNESS * perMetre);
  const slip = random.gaussian(RANGE_NOISE);
  const things = bearings.map((bearing) =>
    faults.has('noEcho')
      ? { range: Infinity, level: 0 }
      : firstThing(dynamics.position, dynamics.attitude[2] + bearing, rangeM),
  );
  const rows = Int32Array.from(things, ({ range }) =>
    Math.min(samples, Math.round((range + slip) * perMetre)),
  );
  for (let row = 0, i = 0; row < samples; row++) {
    const open =
      strength *
      (row < 0.08 * perMetre
        ? LEVELS.ringing
        : LEVELS.water + LEVELS.seabed * Math.max(0, Math.min(1, (4 * (row - seabedRow)) / seabedRow)));
    const grains = Math.floor(random.uniform(0, SPECKLE.length - beams));
    for (let beam = 0; beam < beams; beam++, i++) {
      const past = row - rows[beam]!;
      const speckle = SPECKLE[grains + beam]!;
      echo[i] =
        past < 0
          ? open * speckle
          : past < tail
            ? strength * things[beam]!.level * (1 - (0.5 * past) / tail) * (0.8 + 0.2 * speckle)
            : strength * LEVELS.water * speckle;
    }
  }
  return echo;
}
