import { formatValue, type Unit } from '@shared/display/units';
import { apart, measured, type Point, type Shape } from '@shared/inspection/finding';
import { clamp } from '@shared/maths/scalar';
import { OVERLAY_FONT } from './overlay-canvas';
import { jpegOf } from './still';

type Context = OffscreenCanvasRenderingContext2D | CanvasRenderingContext2D;

const COLOURS = { arrow: '#ffd21f', circle: '#ffd21f', length: '#fff', scale: '#7dff8a' };

function pathOf({ kind, from, to }: Shape, size: number): Path2D {
  const path = new Path2D();
  const ring = ([x, y]: Point, radius: number) => (
    path.moveTo(x + radius, y),
    path.arc(x, y, radius, 0, 2 * Math.PI)
  );
  if (kind === 'circle') return (ring(from, Math.max(size / 2, apart(from, to))), path);
  path.moveTo(...from);
  path.lineTo(...to);
  if (kind !== 'arrow' || apart(from, to) === 0) return (ring(from, size), ring(to, size), path);
  for (const turn of [-0.45, 0.45]) {
    const back = Math.atan2(from[1] - to[1], from[0] - to[0]) + turn;
    path.moveTo(...to);
    path.lineTo(to[0] + 2.5 * size * Math.cos(back), to[1] + 2.5 * size * Math.sin(back));
  }
  return path;
}

/** Each has a dark edge, so that it shows on any picture. */
export function drawShapes(context: Context, shapes: readonly Shape[], unit: Unit): void {
  const { width } = context.canvas;
  const size = width / 100;
  Object.assign(context, {
    font: `600 ${2.4 * size}px ${OVERLAY_FONT}`,
    textAlign: 'center',
    lineJoin: 'round',
    lineCap: 'round',
  });
  for (const shape of shapes) {
    const { kind, from, to } = shape;
    const path = pathOf(shape, size);
    const metres = measured(shape, shapes);
    const lineWidth = (kind === 'arrow' || kind === 'circle' ? 0.4 : 0.16) * size;
    Object.assign(context, { strokeStyle: '#000', lineWidth: lineWidth + 0.24 * size }).stroke(path);
    Object.assign(context, { strokeStyle: COLOURS[kind], lineWidth }).stroke(path);
    if (!metres) continue;
    const label = [
      formatValue(metres, unit),
      clamp((from[0] + to[0]) / 2, 8 * size, width - 8 * size),
      Math.max(3 * size, Math.min(from[1], to[1]) - 2 * size),
    ] as const;
    Object.assign(context, { strokeStyle: '#000', lineWidth: 0.5 * size }).strokeText(...label);
    Object.assign(context, { fillStyle: COLOURS[kind] }).fillText(...label);
  }
}

/** A JPEG of the still with the shapes on it. */
export function drawnCopy(
  still: HTMLImageElement,
  shapes: readonly Shape[],
  unit: Unit,
): Promise<Uint8Array> {
  const copy = new OffscreenCanvas(still.naturalWidth, still.naturalHeight);
  const context = copy.getContext('2d')!;
  context.drawImage(still, 0, 0);
  drawShapes(context, shapes, unit);
  return jpegOf(copy);
}
