import fc from 'fast-check';
import { expect, it } from 'vitest';
import { numberCells } from './number-cells';

it('rounds, trims zeros, and leaves a missing value empty', () => {
  const values = Float64Array.of(0, -0.00004, 100, -0.05, 1.00005001, NaN, Infinity, 3e38);
  expect(numberCells(values)).toBe(',0,0,100,-0.05,1.0001,,,3e+38');
});

it('prints any row as JavaScript prints its rounded values', () => {
  const value = fc.oneof(
    fc.double(),
    fc.float(),
    fc.integer().map((whole) => whole / 1e3),
    fc.bigInt(-(10n ** 16n), 10n ** 16n).map((whole) => Number(whole) / 1e4),
  );
  fc.assert(
    fc.property(fc.array(value, { maxLength: 40 }), (row) => {
      const cells = row.map((each) => (Number.isFinite(each) ? `,${Math.round(each * 1e4) / 1e4}` : ','));
      expect(numberCells(Float64Array.from(row))).toBe(cells.join(''));
    }),
    { numRuns: 2000 },
  );
});
