import { expect, it } from 'vitest';
import { Random } from '../../maths/random';
import { Judge } from './judge';

const RATE = 16;

/** Seconds until it is called unfit. Readings are in steps of the resolution. */
function unfitAfter(seconds, read) {
  const judge = new Judge(1);
  for (let now = 0; now < seconds; now += 1 / RATE) {
    judge.hear([Math.round(read(now, judge))], now);
    if (judge.unfitness) return now;
  }
  return Infinity;
}

it.each([0, 0.1, 0.2, 0.3, 0.4, 0.6, 2])(
  'never calls a live source with %f steps of noise frozen',
  (noise) => {
    const random = new Random(7);
    expect(unfitAfter(3600, (now) => 3 * Math.sin(now / 200) + random.gaussian(noise))).toBe(Infinity);
  },
);

it.each([0.5, 1, 2])('notices within 15 s that %f steps of noise have stopped', (noise) => {
  const random = new Random(7);
  expect(unfitAfter(60, (now) => (now < 20 ? random.gaussian(noise) : 0)) - 20).toSatisfy(
    (s) => s > 0 && s < 15,
  );
});

it('calls a quiet source frozen once its witness has moved, until it changes again', () => {
  const judge = new Judge();
  const hear = (value, now) => judge.hear([value], now);
  expect([hear(5, 0), hear(5, 60)]).toEqual([true, true]);
  judge.witness = 1.5;
  expect([hear(5, 61), judge.unfitness]).toEqual([false, 'has frozen']);
  judge.witness = 0;
  expect([hear(5, 62), hear(6, 63), judge.unfitness]).toEqual([false, true, undefined]);
});

it('takes wild readings that agree for a jump, and those that do not for a fault', () => {
  const verdicts = (misses) => {
    const judge = new Judge();
    return [misses.map((miss, now) => judge.weigh([miss], now, 2)).join(), judge.unfitness];
  };
  expect(verdicts([0.5, 9, 0.5])).toEqual(['sound,doubted,sound', undefined]);
  expect(verdicts([9, 9.5, 9, 0])).toEqual(['doubted,doubted,jumped,sound', undefined]);
  expect(verdicts([9, -9, 30, 4, -20])).toEqual([Array(5).fill('doubted').join(), 'reads wildly']);
});
