import { messageOf, UserError } from '@shared/errors';
import { decodePasted } from '@shared/text';

/** The text of a table, as it is pasted or as a spreadsheet saves it. */
export function tableText(bytes: Uint8Array, mostMegabytes: number): string {
  if (bytes.length > mostMegabytes * 2 ** 20)
    throw new UserError(`The table is larger than ${mostMegabytes} MB.`);
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3)
    throw new UserError('That is a workbook. Save it as CSV, or paste its cells.');
  const text = decodePasted(bytes)
    .replace(/\p{Cc}$/u, '')
    .replace(/^"?sep=.*\n/i, '\n')
    .replace(/^```.*$/gm, '');
  if (/[^\P{Cc}\t\n]/u.test(text)) throw new UserError('That is not text. Save the table as CSV.');
  return text;
}

export const filled = (row: string[]): string[] => row.filter(Boolean);

/** Names the place of any fault that `read` finds. */
export function within<T>(where: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new UserError(`In ${where}, ${messageOf(error)}`);
  }
}
