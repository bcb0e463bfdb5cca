import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { afterEach, expect, it } from 'vitest';
import { cleanUp, scratchFolder } from '../../../e2e/support/processes';
import { writeWorkbook } from '../reports/workbook';
import { textCell } from './csv';

afterEach(cleanUp);

it('lets no control character into CSV but a tab or the end of a line', () => {
  expect(['a\0b\x1b\x7f\x85', '\0=1+1', 'a\tb\r\nc'].map(textCell)).toEqual([
    'a b   ',
    "' =1+1",
    '"a\tb\r\nc"',
  ]);
});

it('keeps a spreadsheet from reading text as its own escapes', async () => {
  const path = join(scratchFolder(), 'a.xlsx');
  await writeWorkbook([{ name: 'Parts', rows: [['_x0041_x0042_ a_x']] }], path);
  expect(strFromU8(Buffer.concat(Object.values(unzipSync(readFileSync(path)))))).toContain(
    '>_x005F_x0041_x005F_x0042_ a_x<',
  );
});
