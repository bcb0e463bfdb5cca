import { Random } from '@shared/maths/random';

/** Texels along each side. A texture tiles. */
export const SIZE = 512;
export const SIZE_BITS = 9;
export const LEVELS = 6;

export type Colour = [red: number, green: number, blue: number];

/** One size of a texture: red, green and blue in each word's low three bytes, and the brightness apart. */
export interface Level {
  colours: Uint32Array;
  lumas: Uint8Array;
}

/** Tiling fractal noise of about −1 to 1. With more `roughness`, its fine detail is stronger. */
export function noiseField(seed: number, roughness: number): Float32Array {
  const random = new Random(seed);
  let field = Float32Array.from({ length: 16 }, () => random.uniform(-0.5, 0.5));
  for (let size = 8, amplitude = 0.5 * roughness; size <= SIZE; size *= 2, amplitude *= roughness) {
    const coarse = field;
    const half = size / 2;
    field = new Float32Array(size * size);
    for (let y = 0; y < size; y++) {
      const near = (y >> 1) * half;
      const far = (((y >> 1) + (y & 1 ? 1 : -1)) & (half - 1)) * half;
      for (let x = 0; x < size; x++) {
        const own = x >> 1;
        const next = (own + (x & 1 ? 1 : -1)) & (half - 1);
        const smooth =
          9 * coarse[near + own]! + 3 * (coarse[near + next]! + coarse[far + own]!) + coarse[far + next]!;
        field[y * size + x] = smooth / 16 + random.uniform(-amplitude, amplitude);
      }
    }
  }
  return field;
}

/** The colour of one texel, as a painter builds it up. Channels run from 0 to 1. */
export class Paint {
  red = 0.5;
  green = 0.5;
  blue = 0.5;

  /** Covers what is there by `share`, which is held between 0 and 1. */
  lay(colour: Colour, share = 1, shade = 1): void {
    if (share <= 0) return;
    const cover = Math.min(1, share);
    this.red += (colour[0] * shade - this.red) * cover;
    this.green += (colour[1] * shade - this.green) * cover;
    this.blue += (colour[2] * shade - this.blue) * cover;
  }
}

export type Painter = (paint: Paint, x: number, y: number) => void;

const byte = (value: number) => Math.max(0, Math.min(255, 255 * value)) | 0;

function levelOf(colours: Uint32Array): Level {
  const lumas = new Uint8Array(colours.length);
  for (let i = 0; i < colours.length; i++) {
    const colour = colours[i]!;
    lumas[i] = (54 * (colour & 255) + 183 * ((colour >> 8) & 255) + 19 * (colour >> 16)) >> 8;
  }
  return { colours, lumas };
}

function halved(colours: Uint32Array, size: number): Uint32Array {
  const mean = (a: number, b: number) => ((a & 0xfefefe) + (b & 0xfefefe)) >> 1;
  const smaller = new Uint32Array((size * size) / 4);
  for (let y = 0, i = 0; y < size; y += 2)
    for (let at = y * size; at < (y + 1) * size; at += 2)
      smaller[i++] = mean(
        mean(colours[at]!, colours[at + 1]!),
        mean(colours[at + size]!, colours[at + size + 1]!),
      );
  return smaller;
}

const DRAFT_BLOCK = 4;

/** Painting one takes as long as several frames, so it starts as a coarse draft and is finished a few rows at a time. */
export class Texture {
  /** Largest first. */
  levels: Level[] = [];
  private readonly colours = new Uint32Array(SIZE * SIZE);
  private readonly paint = new Paint();
  private finishedRows = 0;

  constructor(private readonly painter: Painter) {
    const { colours } = this;
    for (let y = 0; y < SIZE; y += DRAFT_BLOCK) {
      for (let x = 0; x < SIZE; x += DRAFT_BLOCK)
        colours.fill(this.texel(x, y), y * SIZE + x, y * SIZE + x + DRAFT_BLOCK);
      for (let row = y + 1; row < y + DRAFT_BLOCK; row++)
        colours.copyWithin(row * SIZE, y * SIZE, (y + 1) * SIZE);
    }
    this.shrink();
  }

  get finished(): boolean {
    return this.finishedRows === SIZE;
  }

  refine(rows: number): void {
    for (const end = Math.min(SIZE, this.finishedRows + rows); this.finishedRows < end; this.finishedRows++)
      for (let x = 0, y = this.finishedRows; x < SIZE; x++) this.colours[y * SIZE + x] = this.texel(x, y);
    if (this.finished) this.shrink();
  }

  private texel(x: number, y: number): number {
    const { paint } = this;
    this.painter(paint, x, y);
    return byte(paint.red) | (byte(paint.green) << 8) | (byte(paint.blue) << 16);
  }

  private shrink(): void {
    this.levels = [levelOf(this.colours)];
    for (let size = SIZE; this.levels.length < LEVELS; size /= 2)
      this.levels.push(levelOf(halved(this.levels.at(-1)!.colours, size)));
  }
}
