import { model } from 'geomagnetism';
import { radians } from '../maths/scalar';
import type { Place } from './geodesy';

/** True heading less magnetic, by the World Magnetic Model. After 2029 it stays as the 2025 model leaves it. */
export const declinationAt = ({ lat, lon }: Place, utcMs: number): number =>
  radians(
    model(new Date(Math.min(utcMs, Date.UTC(2029, 10))), { allowOutOfBoundsModel: true }).point([lat, lon])
      .decl,
  );
