import { expect, it } from 'vitest';
import { niceTicks } from './plot-parts';

it('puts the ticks of a turn through north on the points of the compass', () => {
  expect(niceTicks(-5, 310, 2, true)).toEqual([-90, 0, 90, 180, 270, 360]);
  expect(niceTicks(-5, 310, 2)).toEqual([-100, 0, 100, 200, 300, 400]);
  expect(niceTicks(358, 362, 2, true)).toEqual([358, 359, 360, 361, 362]);
});
