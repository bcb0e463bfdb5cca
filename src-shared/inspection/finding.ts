import * as z from 'zod';
import type { Place } from '../navigation/geodesy';
import { oneLine } from './names';

export const MAX_NOTE = 2000;
export const MAX_SHAPES = 50;
/** Seconds of video that a finding's clip has around it. */
export const CLIP = { before: 10, after: 5 };
/** How the name of a still's drawn-on copy begins. Only such a file is ever replaced. */
export const DRAWN_STEM = 'drawn';

/** In pixels of the still. Anything shorter is a slip, and gives no scale worth having. */
export const SHORTEST_SHAPE = 4;

/** In pixels of the still. */
const point = z.tuple([z.number().min(0).max(1e5), z.number().min(0).max(1e5)]);

/** A circle runs from its middle to its edge. A scale is a known length, by which the other lengths are measured. */
export const shapeSchema = z.object({
  kind: z.enum(['arrow', 'circle', 'length', 'scale']),
  from: point,
  to: point,
  metres: z.number().min(0.001).max(100).optional(),
});
export type Shape = z.output<typeof shapeSchema>;
export type Point = Shape['from'];

export const apart = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** In metres. Nothing for a shape that is no length, or where there is no scale. */
export function measured(shape: Shape, shapes: readonly Shape[]): number | undefined {
  const scale = shapes.findLast(({ kind }) => kind === 'scale');
  if (!scale?.metres || shape.kind === 'arrow' || shape.kind === 'circle') return undefined;
  const metres = (scale.metres * apart(shape.from, shape.to)) / apart(scale.from, scale.to);
  return Number.isFinite(metres) ? metres : undefined;
}

export const lengthsOf = (shapes: readonly Shape[] = []): number[] =>
  shapes.flatMap((shape) => (shape.kind === 'length' ? (measured(shape, shapes) ?? []) : []));

export const pictureSchema = z.object({
  name: oneLine(200),
  /** A snapshot is the Smart Camera's own, at its full size. */
  kind: z.enum(['still', 'snapshot', 'sonar']),
  shapes: z.array(shapeSchema).max(MAX_SHAPES).optional(),
  /** The name of a copy with the shapes on it. */
  drawn: oneLine(200).optional(),
  removed: z.boolean().optional(),
});
export type FindingPicture = z.output<typeof pictureSchema>;

export const filesOf = (pictures: readonly FindingPicture[]): string[] =>
  pictures.flatMap(({ name, drawn }) => (drawn ? [name, drawn] : [name]));

/** A finding as a dive's log has it, so that a log which is copied alone still says what was marked. */
export interface Marker {
  /** Its finding's. Logs before version 3 have neither this nor the number. */
  id?: string;
  number?: string;
  /** Seconds from the start of its dive. */
  time: number;
  note: string;
  /** By its name. */
  part?: string;
  still?: string;
  sonar?: string;
  /** Null where there was no reading. */
  depth: number | null;
  /** Magnetic. */
  heading: number | null;
  place?: Place;
}
