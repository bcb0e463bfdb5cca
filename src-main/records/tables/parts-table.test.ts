import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, it } from 'vitest';
import { UserError } from '@shared/errors';
import { readParts } from './parts-table';

const read = (text, encoding = 'utf8') => readParts(Buffer.from(text, encoding));
const namesIn = (text) => read(text).map(({ name }) => name);
const PILES = [{ name: 'Pile 14, nörth', nominalMm: 12.5 }, { name: 'Anode 3' }];

it.each([
  ['commas', 'Part,Nominal (mm)\n"Pile 14, nörth",12.5\nAnode 3,\n'],
  [
    'semicolons under a title',
    '\uFEFFParts of the pier;;\r\n;;\r\nNo.;Name;Thickness\r\n1;Pile 14, nörth;12,5\r\n2;Anode 3;n/a\r\n;;\r\nTotal;;12,5\r\n',
  ],
  ['a title that is also a heading', 'Parts\n\nName,Nominal\n"Pile 14, nörth",12.5\nAnode 3,\n'],
  [
    "Excel's separator line and a row of units",
    'sep=;\nComponent;Nominal\n;mm\nPile 14, nörth;12.5 mm\nAnode 3;-\n',
  ],
  ['pasted cells', 'Pile 14, nörth\t12,5\nAnode 3\t\n'],
  ["a terminal's colours", '\x1b[1mPart;Nominal\x1b[0m\n\x1b[32mPile 14, nörth\x1b[0m;12,5\nAnode 3;\n'],
  ['UTF-16', '\uFEFFPart\tWall thickness\r\nPile 14, nörth\t12.5\r\nAnode 3\t\r\n', 'utf16le'],
  ['a Windows code page', 'Part;Nominal\nPile 14, nörth;12,5\nAnode 3;\n', 'latin1'],
])('reads %s', (_, text, encoding) => expect(read(text, encoding)).toEqual(PILES));

it('reads plain lists, in which names stay as they were typed', () => {
  expect(namesIn('pile 14, rudder, anode 3')).toEqual(['pile 14', 'rudder', 'anode 3']);
  expect(namesIn('Pile 14, north face\n007\n=1+1\n#4 pile\n\n支柱\nPart')).toEqual([
    'Pile 14, north face',
    '007',
    '=1+1',
    '#4 pile',
    '支柱',
    'Part',
  ]);
  expect(namesIn('Part\n"Pile 1, north"\nPile 2')).toEqual(['Pile 1, north', 'Pile 2']);
  expect(namesIn('Rudder')).toEqual(['Rudder']);
  expect(namesIn('12" pipe\n6" pipe')).toEqual(['12" pipe', '6" pipe']);
});

it('reads inches, as decimals and as fractions', () => {
  expect(
    read('Part,Nominal (in)\nA,0.5\nB,3/8\nC,"1 1/4"""\nD,10 mm').map(({ nominalMm }) => nominalMm),
  ).toEqual([12.7, 9.525, 31.75, 10]);
});

it.each([
  ['', /no parts/],
  ['PK\x03\x04', /workbook/],
  ['Part,Nominal\nA,thick', /row 2, the thickness "thick"/],
  ['Part,Nominal\nA,12\na,13', /row 3, "a" is there a second time/],
  ['Part,Nominal\n,12', /row 2, the part has no name/],
  ['Part,Nominal\nA,12,5', /more cells than headings/],
  ['Part,Nominal\n"A,12\nB,3', /never closed/],
  ['Part,Nominal\nA,-3', /not from 0.1 to 1000 mm/],
  [Array.from({ length: 2001 }, (_, i) => `P${i}`).join('\n'), /passes 2000 parts/],
  ['x'.repeat(2 << 20), /larger than 1 MB/],
])('names what is wrong with list %#', (text, cause) => expect(() => read(text)).toThrow(cause));

it('reads back any table that a CSV writer makes, and only ever refuses the rest', () => {
  const part = fc.record({
    name: fc.stringMatching(/^[A-Z]\d[\w,;"|é]{0,12}$/),
    nominalMm: fc.integer({ min: 1, max: 400 }).map((n) => n / 4),
  });
  fc.assert(
    fc.property(
      fc.uniqueArray(part, { minLength: 1, selector: ({ name }) => name.toLowerCase() }),
      fc.constantFrom(',', ';', '\t'),
      (parts, delimiter) => {
        expect(
          read(Papa.unparse({ fields: ['Part', 'Nominal'], data: parts.map(Object.values) }, { delimiter })),
        ).toEqual(parts);
      },
    ),
  );
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom('Part', 'Nominal', 'a', '1', ',', ';', '"', '\n', '\t', '/', '0', ' '), {
        maxLength: 40,
      }),
      (pieces) => {
        try {
          expect(read(pieces.join('')).length).toBeGreaterThan(0);
        } catch (error) {
          expect(error).toBeInstanceOf(UserError);
        }
      },
    ),
  );
});
