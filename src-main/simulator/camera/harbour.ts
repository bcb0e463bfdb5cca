import type { Vector3 } from '@shared/maths/rotation';
import { TURN } from '@shared/maths/scalar';
import { DAMAGE, PILES, QUAY_EAST, seabedAt, SHIP, type Material } from '../world/world';
import { DAMAGES, MATERIALS } from './materials';
import { SIZE, Texture, type Level, type Painter } from './texture';

export const VISIBILITY = 15;
const TEXELS_PER_METRE = 200;
/** A texture goes once round a pile. */
const PILE_TEXELS_PER_METRE = SIZE / (TURN * PILES.radius);
/** The hull's girth, from the waterline, for each radian round its section. */
const GIRTH = (SHIP.halfBeam + SHIP.draught) / 2;

const textures = new Map<Painter, Texture>();

/** Something seen. Between two rays that meet the same one, everything changes smoothly. */
export class Face {
  private found: Texture | undefined;

  constructor(private readonly painter: Painter) {}

  /** It is begun when it is first seen. */
  get texture(): Level[] {
    if (!this.found)
      textures.set(this.painter, (this.found = textures.get(this.painter) ?? new Texture(this.painter)));
    return this.found.levels;
  }
}

/** Paints some more rows of what has been seen. Returns whether anything was left to do. */
export function refineTextures(rows: number): boolean {
  const draft = [...textures.values()].find(({ finished }) => !finished);
  draft?.refine(rows);
  return draft !== undefined;
}

/** Where a ray ends. With no face, it is lost in the murk. */
export class Hit {
  face: Face | undefined = undefined;
  /** In lengths of the ray. */
  range = NaN;
  u = NaN;
  v = NaN;
  /** How much of the daylight at its depth it catches, and of a lamp beside the eye. */
  sky = NaN;
  lamp = NaN;
}

const SINES = Float32Array.from({ length: 1024 }, (_, i) => Math.sin((TURN * i) / 1024));
/** A coarse sine, for ornament. */
const wave = (angle: number) => SINES[(angle * (1024 / TURN)) & 1023]!;

const sound = (material: Material) => new Face(MATERIALS[material]);
const FACES = { sand: sound('sand'), surface: sound('surface'), quay: sound('quay'), hull: sound('hull') };

const hullV = (east: number, depth: number) =>
  TEXELS_PER_METRE * GIRTH * Math.atan2(depth / SHIP.draught, (SHIP.east - east) / SHIP.halfBeam);

/** Each takes the place of one tile of its material's texture. */
const PATCHES = DAMAGE.map(({ kind, on, at: [north, east, depth] }) => {
  const down = {
    pile: PILE_TEXELS_PER_METRE * depth,
    hull: hullV(east, depth),
    sand: TEXELS_PER_METRE * east,
  };
  return {
    on,
    north,
    east,
    column: Math.floor((TEXELS_PER_METRE * north) / SIZE),
    row: Math.floor((down[on as keyof typeof down] ?? TEXELS_PER_METRE * depth) / SIZE),
    face: new Face((...texel) => (MATERIALS[on](...texel), DAMAGES[kind](...texel))),
  };
});

interface Pile {
  /** From the eye. */
  north: number;
  east: number;
  distance: number;
  /** The texel that faces the eye, and how far the texture is slid down. */
  u: number;
  v: number;
  face: Face;
  patch: (typeof PATCHES)[number] | undefined;
}

const SECTORS = 256;

/** It grows with the bearing, though not evenly, and needs no arctangent. */
function sectorOf(north: number, east: number): number {
  const share = north / (Math.abs(north) + Math.abs(east) + 1e-12);
  return ((east >= 0 ? 1 - share : 3 + share) * (SECTORS / 4)) & (SECTORS - 1);
}

/** Casts rays into the practice ground. */
export class Harbour {
  private north = NaN;
  private east = NaN;
  private depth = NaN;
  private time = NaN;
  private altitude = NaN;
  private slope = NaN;
  /** The piles that can be seen in each sector round the eye, nearest first. */
  private readonly sectors = Array.from({ length: SECTORS }, (): Pile[] => []);

  lookFrom([north, east, depth]: Vector3, time: number): void {
    this.north = north;
    this.east = east;
    this.depth = depth;
    this.time = time;
    this.altitude = seabedAt(north) - depth;
    this.slope = seabedAt(north + 0.5) - seabedAt(north - 0.5);
    const piles: Pile[] = [];
    for (let n = Math.ceil((north - VISIBILITY) / PILES.spacing); n * PILES.spacing < north + VISIBILITY; n++)
      for (const row of PILES.rows) piles.push(...this.pileAt(n, row));
    piles.sort((a, b) => a.distance - b.distance);
    for (const sector of this.sectors) sector.length = 0;
    for (const pile of piles) {
      const bearing = Math.atan2(pile.east, pile.north);
      const half = Math.asin(PILES.radius / pile.distance);
      const [from, to] = [bearing - half, bearing + half].map((edge) =>
        sectorOf(Math.cos(edge), Math.sin(edge)),
      );
      for (let i = 0; i <= ((to! - from!) & (SECTORS - 1)); i++)
        this.sectors[(from! + i) & (SECTORS - 1)]!.push(pile);
    }
  }

  /** The ray must be of unit length. */
  cast(dn: number, de: number, dd: number, hit: Hit): void {
    const descent = dd - this.slope * dn;
    const toSeabed = descent > 0 ? this.altitude / descent : Infinity;
    const toSurface = dd < 0 ? -this.depth / dd : Infinity;
    const across = (QUAY_EAST - this.east) / de;
    const toQuay = across > 0 ? across : Infinity;
    const toShip = this.rangeToShip(dn, de, dd);
    const range = (hit.range = Math.min(VISIBILITY, toSeabed, toSurface, toQuay, toShip));
    if (this.meetsPile(dn, de, dd, hit)) return;

    const north = this.north + range * dn;
    const east = this.east + range * de;
    const depth = this.depth + range * dd;
    // Broad blotches, which hide the tiling.
    const blotch = 1 + 0.13 * wave(0.9 * north + 2 * wave(0.7 * (east + depth)));
    hit.u = TEXELS_PER_METRE * north;
    if (range === toSurface) {
      hit.face = FACES.surface;
      hit.u += 60 * this.time + 30 * wave(2.3 * east + 1.7 * this.time);
      hit.v = TEXELS_PER_METRE * east + 30 * wave(1.9 * north + 1.3 * this.time);
      hit.sky = 1.15 * blotch;
      hit.lamp = 0.1;
    } else if (range === toSeabed) {
      const dapple = wave(2.6 * north + this.time + 1.5 * wave(2.1 * east - 0.7 * this.time));
      this.place(hit, 'sand', TEXELS_PER_METRE * east, blotch + 0.07 * dapple, dd);
    } else if (range === toQuay) this.place(hit, 'quay', TEXELS_PER_METRE * depth, 1.05 * blotch, de);
    else if (range === toShip)
      this.place(hit, 'hull', hullV(east, depth), blotch * (1.15 - (0.65 * depth) / SHIP.draught), 0.8);
    else hit.face = undefined;
  }

  private place(hit: Hit, on: keyof typeof FACES, v: number, sky: number, facing: number): void {
    const column = Math.floor(hit.u / SIZE);
    const row = Math.floor(v / SIZE);
    hit.face = FACES[on];
    for (const patch of PATCHES)
      if (patch.column === column && patch.row === row && patch.on === on) hit.face = patch.face;
    hit.v = v;
    hit.sky = sky;
    hit.lamp = 0.45 + 0.55 * Math.abs(facing);
  }

  private pileAt(number: number, row: number): Pile[] {
    const north = number * PILES.spacing - this.north;
    const east = row - this.east;
    const distance = Math.hypot(north, east);
    if (distance <= PILES.radius || distance > VISIBILITY) return [];
    const patch = PATCHES.find(
      (each) => each.on === 'pile' && each.north === number * PILES.spacing && each.east === row,
    );
    // The middle of the texture faces the lane, half way between abeam and the south.
    const turn = Math.atan2(east, north) - (Math.sign(row) * TURN) / 8;
    return [
      {
        north,
        east,
        distance,
        patch,
        face: sound('pile'),
        u: SIZE * (0.5 - turn / TURN),
        v: patch ? 0 : 137 * number + 61 * row,
      },
    ];
  }

  private meetsPile(dn: number, de: number, dd: number, hit: Hit): boolean {
    const piles = this.sectors[sectorOf(dn, de)]!;
    if (piles.length === 0) return false;
    const level = Math.sqrt(dn * dn + de * de);
    const reach = PILES.radius * level;
    for (const pile of piles) {
      const miss = pile.north * de - pile.east * dn;
      if (miss >= reach || miss <= -reach) continue;
      const along = pile.north * dn + pile.east * de;
      if (along <= 0) continue;
      const side = miss / reach;
      const square = side * side;
      const facing = Math.sqrt(1 - square);
      const range = (along - reach * facing) / (level * level);
      if (range >= hit.range) return false;
      const depth = this.depth + range * dd;
      hit.range = range;
      // The polynomial is close to the arcsine.
      hit.u =
        pile.u +
        (SIZE / TURN) *
          (side * (1 + square / 6 + 0.4 * square * square * square) - miss / (level * pile.distance));
      hit.v = pile.v + PILE_TEXELS_PER_METRE * depth;
      hit.face = pile.patch?.row === Math.floor(hit.v / SIZE) ? pile.patch.face : pile.face;
      hit.sky = (0.4 + 0.6 * facing + 0.15 * side) * (1 + 0.12 * wave(1.3 * depth + pile.v));
      hit.lamp = 0.15 + 0.85 * facing;
      return true;
    }
    return false;
  }

  private rangeToShip(dn: number, de: number, dd: number): number {
    const n = (this.north - SHIP.north) / SHIP.halfLength;
    const e = (this.east - SHIP.east) / SHIP.halfBeam;
    const d = this.depth / SHIP.draught;
    const stepN = dn / SHIP.halfLength;
    const stepE = de / SHIP.halfBeam;
    const stepD = dd / SHIP.draught;
    const square = stepN * stepN + stepE * stepE + stepD * stepD;
    const closing = -(n * stepN + e * stepE + d * stepD);
    const outside = n * n + e * e + d * d - 1;
    const chord = closing * closing - square * outside;
    return outside > 0 && closing > 0 && chord > 0 ? (closing - Math.sqrt(chord)) / square : Infinity;
  }
}
