import { expect, it } from 'vitest';
import { timeTicks } from './profile-figure';

it.each([
  [0, [0]],
  [1.5, [0, 1]],
  [787, [0, 300, 600]],
  [3600, [0, 600, 1200, 1800, 2400, 3000, 3600]],
  [44_000, [0, 10_800, 21_600, 32_400, 43_200]],
])('marks a dive of %d s at round times', (duration, ticks) => expect(timeTicks(duration)).toEqual(ticks));
