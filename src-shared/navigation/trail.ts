import { distanceBetween, type Place } from './geodesy';

const MOST_POINTS = 2000;
const FIRST_SPACING = 0.25;

export interface TrackPoint extends Place {
  time: number;
  /** Null where there was no reading. */
  depth: number | null;
}

/** A track for drawing. A long dive keeps the whole of it, more coarsely. */
export class Trail {
  private spacing = FIRST_SPACING;

  constructor(public points: TrackPoint[] = []) {}

  /** Returns whether the point was far enough from the last to be kept. */
  add(point: TrackPoint): boolean {
    const last = this.points.at(-1);
    if (
      last &&
      Math.hypot(distanceBetween(last, point), (last.depth ?? 0) - (point.depth ?? 0)) < this.spacing
    )
      return false;
    if (this.points.length >= MOST_POINTS) {
      this.points = this.points.filter((_, i) => i % 2 === 0);
      this.spacing *= 2;
    }
    this.points.push(point);
    return true;
  }
}
