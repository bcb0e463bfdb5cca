import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseTyped } from './typed-number';

it.each([
  ['0,250', 'fr', '', 0.25],
  ['2,125', 'de', '', 2.125],
  ['0,085', 'en', '', 0.085],
  ['1,5', 'en', '', 1.5],
  ['1234,567', 'en', '', 1234.567],
  ['2.125', 'de', '', 2.125],
  [',5', 'de', '', 0.5],
  ['1 025,5', 'fr', '', 1025.5],
  ['1.025,5', 'de', '', 1025.5],
  ['1,025.5', 'de', '', 1025.5],
  ["1'025", 'de-CH', '', 1025],
  ['１．５', 'ja', '', 1.5],
  ['٢٫٥', 'ar', '', 2.5],
  ['− 3', 'en', '', -3],
  ['1e-3', 'en', '', 0.001],
  [' 2 m ', 'en', 'm', 2],
  ['50CM', 'en', 'm', 0.5],
  ['10 ft', 'en', 'm', 3.048],
  ["10'", 'en', 'ft', 10],
  ['90°', 'en', '°', 90],
  ['90º', 'es', '°', 90],
  ['70 %', 'fr', '%', 70],
  ['1025 kg/m³', 'en', 'kg/m³', 1025],
])('reads "%s" in %s', (text, locale, unit, value) => {
  expect(parseTyped(text, { locale, unit })).toBeCloseTo(value, 9);
});

it.each([
  ['2,125', /could mean 2.125 or 2125/],
  ['90°', /in m, not in "°"/],
  ...[
    '',
    '.',
    '0x10',
    '0b1',
    '0o7',
    'Infinity',
    '1e999',
    '1.2.3',
    '1,2,3',
    '1 2',
    '2 m 3',
    '1_000',
    '2²',
    '1½',
    '--1',
  ].map((text) => [text, /Type a number/]),
])('refuses "%s", and says why', (text, reason) => {
  expect(() => parseTyped(text, { locale: 'en', unit: 'm' })).toThrow(reason);
});

it('reads back a number as any locale writes it', () => {
  const locales = ['en', 'fr', 'de', 'de-CH', 'sv', 'pt-BR', 'ja', 'ar-EG', 'fa'];
  fc.assert(
    fc.property(fc.integer({ min: -1e9, max: 1e9 }), fc.constantFrom(...locales), (thousandths, locale) => {
      const text = (thousandths / 1000).toLocaleString(locale, { minimumFractionDigits: 3 });
      expect(parseTyped(text, { locale })).toBe(thousandths / 1000);
    }),
  );
});
