import type { Unit } from '@shared/display/units';
import type { Place } from '@shared/navigation/geodesy';

export type Pixel = [x: number, y: number];

/** A canvas over the chart, and how places fall on it. North is up. */
export interface Pen {
  context: CanvasRenderingContext2D;
  width: number;
  height: number;
  pixelOf: (place: Place) => Pixel;
  pixelsPerMetre: number;
  /** Of length. */
  unit: Unit;
  /** A theme's colour, by its token. */
  colour: (token: string) => string;
}

export function trace({ context }: Pen, pixels: readonly Pixel[]): void {
  context.beginPath();
  for (const [x, y] of pixels) context.lineTo(x, y);
}

/** With a casing in the ground's colour, so that it shows on any chart. */
export function stroke({ context, colour }: Pen, style: string, width: number, dash: number[] = []): void {
  context.setLineDash(dash);
  for (const [lineWidth, strokeStyle] of [
    [width + 2.5, colour('ground')],
    [width, style],
  ] as const)
    Object.assign(context, { lineWidth, strokeStyle }).stroke();
  context.setLineDash([]);
}

export function label(
  { context, colour }: Pen,
  text: string,
  [x, y]: Pixel,
  textAlign: CanvasTextAlign = 'center',
): void {
  Object.assign(context, {
    textAlign,
    lineWidth: 4,
    strokeStyle: colour('ground'),
    fillStyle: colour('ink'),
  });
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
}

export function disc({ context }: Pen, [x, y]: Pixel, radius: number): void {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
}

/** A round number of the user's units that spans at least so many pixels, and the pixels that it spans. */
export function roundSpan(
  { pixelsPerMetre, unit }: Pen,
  leastPixels: number,
): { size: number; pixels: number } {
  const least = (leastPixels / pixelsPerMetre) * unit.factor;
  const decade = 10 ** Math.floor(Math.log10(least));
  const size = decade * [1, 2, 5, 10].find((step) => step * decade >= least)!;
  return { size: Number(size.toPrecision(1)), pixels: (size / unit.factor) * pixelsPerMetre };
}
