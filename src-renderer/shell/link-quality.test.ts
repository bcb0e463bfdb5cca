import { expect, it } from 'vitest';
import { gradeLink } from './link-quality';

it.each([
  ['a tether', 'Good', 500, 1, 0.006],
  ['rosbridge', 'Good', 250, 0, NaN],
  ["an adapter with the factory's latency", 'Fair', 150, 3, 0.031],
  ['a damaged tether', 'Poor', 400, 60, 0.006],
  ['a slow serial server', 'Poor', 60, 0, 0.08],
  ['silence', 'Poor', 0, 0, NaN],
])('grades %s as %s', (_, grade, answered, lost, roundTrip) =>
  expect(gradeLink({ answered, lost, roundTrip })).toBe(grade),
);
