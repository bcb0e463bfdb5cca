import writeExcelFile from 'write-excel-file/node';
import { clamp } from '@shared/maths/scalar';
import { printable } from '../../system/markup';
import type { Sheet } from './sheets';

/** A spreadsheet reads `_x0041_` as the letter A, unless its first mark is itself written that way. */
const literal = (text: string) => text.replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_');

/** Text is stored as text, so that no spreadsheet makes a date of "1-2" or runs "=…". */
export async function writeWorkbook(sheets: Sheet[], output: string): Promise<void> {
  const cell = (value: string | number | undefined, isHeading: boolean) =>
    typeof value === 'string' && value !== ''
      ? {
          value: literal(printable(value)),
          type: String,
          format: '@',
          ...(isHeading && { fontWeight: 'bold' as const }),
        }
      : typeof value === 'number'
        ? value
        : null;
  await writeExcelFile(
    sheets.map(({ name, rows }) => ({
      sheet: name,
      stickyRowsCount: 1,
      columns: rows[0]!.map((_, i) => ({
        width: clamp(2 + rows.reduce((most, row) => Math.max(most, String(row[i] ?? '').length), 0), 8, 60),
      })),
      data: rows.map((row, i) => row.map((value) => cell(value, i === 0))),
    })),
  ).toFile(output);
}
