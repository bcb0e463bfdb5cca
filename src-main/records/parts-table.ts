import { parseTyped } from '@shared/display/typed-number';
import { messageOf, UserError } from '@shared/errors';
import { JOB_LIMITS, nameKey, partSchema, type Part } from '@shared/inspection/job';
import { round } from '@shared/maths/scalar';
import { decodePasted } from '@shared/text';
import { bare, NO_VALUE, SUMMARY_ROW, tablesIn, TITLE_ROWS, type Table } from '../system/spreadsheet';

export const MAX_PARTS_BYTES = 1 << 20;

/** What each column may be headed. Of several headings for the name, the likeliest comes first. */
const HEADINGS = {
  name: [
    /^(parts?|components?|members?|elements?|bauteil|teil|piece|pieza)(names?)?$/,
    /^(names?|nom|nombre|bezeichnung|label)$/,
    /^(parts?|components?|items?|tags?|ref|reference)?(id|no|number)?$/,
  ],
  nominal: [
    /^(nom|nominal|original|design|asbuilt|nenn|soll)?(wall)?(thickness|thk|wt|dicke|starke|epaisseur|espesor)?(nominale?)?(mm|in|inch|inches)?$/,
  ],
  description: [/^(descriptions?|notes?|comments?|remarks?|location|beschreibung|bemerkung)$/],
};
type Columns = Partial<Record<keyof typeof HEADINGS, number>>;

const LIMITS_IN_WORDS = {
  name: `the name is longer than ${JOB_LIMITS.name} letters.`,
  description: 'the description is longer than 500 letters.',
  nominalMm: 'the thickness is not from 0.1 to 1000 mm.',
};

const isNumber = (cell = '') => /^[\d.,/ ]*\d ?(mm|in|")?$/i.test(cell);
const filled = (row: string[]) => row.filter(Boolean);

function columnsOf(row: string[]): Columns {
  const words = row.map((cell) => (cell.length > 60 || /\d/.test(cell) ? '' : bare(cell)));
  const found = Object.entries(HEADINGS).map(
    ([key, patterns]) =>
      [
        key,
        patterns
          .map((pattern) => words.findIndex((word) => word && pattern.test(word)))
          .find((at) => at >= 0),
      ] as const,
  );
  return Object.fromEntries(found.filter(([, at]) => at !== undefined));
}

/** The row and delimiter that give the most headings. */
function headedTable(tables: Table[]) {
  const candidates = tables.flatMap((table) =>
    table.rows.slice(0, TITLE_ROWS).map((headings, at) => {
      const columns = columnsOf(headings);
      const known = Object.keys(columns).length;
      const above = table.rows.slice(0, at).map((row) => filled(row).length);
      // One known heading may be a part's name, unless it has at most a title above it.
      const begins = above.filter(Boolean).length < 2 || above.at(-1) === 0;
      const isWhole = headings.length > 1 || table.delimiter === '|';
      const counts = columns.name !== undefined && isWhole && (known > 1 || begins);
      const score = counts ? known + (filled(headings).length > 1 ? 0.5 : 0) : 0;
      return { ...table, headings, columns, first: at + 1, score };
    }),
  );
  const [best] = candidates.sort((a, b) => b.score - a.score);
  return best?.score ? best : undefined;
}

/** Without headings: a name a line, perhaps with a thickness after it, or all the names on one line. */
function plainTable(tables: Table[]) {
  const isParted = ({ rows, delimiter }: Table) =>
    rows.some((row) => row.length > 1) &&
    (delimiter !== ',' ||
      rows.every((row) => !row[1] || isNumber(row[1])) ||
      rows.filter((row) => filled(row).length > 0).length === 1);
  const table = tables.findLast(isParted) ?? tables.at(-1)!;
  const [only, ...more] = table.rows.filter((row) => filled(row).length > 0);
  const name = Math.max(0, only?.findIndex(Boolean) ?? 0);
  const numbered = table.rows.some((row) => isNumber(row[name + 1]));
  if (only && more.length === 0 && (!numbered || filled(only).length > 2))
    return { ...table, rows: only.map((cell) => [cell]), columns: { name: 0 }, first: 0 };
  return {
    ...table,
    columns: numbered ? { name, nominal: name + 1, description: name + 2 } : { name, description: name + 1 },
    first: 0,
  };
}

function millimetresIn(cell: string, inches: boolean, commaIsDecimal: boolean): number {
  const [, whole = 0, above, below] = /^(?:(\d+)[ -])?(\d+)[/⁄](\d+) ?(?:in|inch|")?$/i.exec(cell) ?? [];
  if (below && (inches || !/\d$/.test(cell))) return 25.4 * (Number(whole) + Number(above) / Number(below));
  const value = parseTyped(cell, { unit: inches ? 'in' : 'mm', locale: commaIsDecimal ? 'de' : 'en' });
  return value * (inches ? 25.4 : 1);
}

function nominalIn(...typed: Parameters<typeof millimetresIn>): number {
  try {
    return round(millimetresIn(...typed), 4);
  } catch (error) {
    throw new UserError(`the thickness "${typed[0].slice(0, 30)}" cannot be read. ${messageOf(error)}`);
  }
}

/** A list of parts, as it is pasted or as a spreadsheet saves it. */
export function readParts(bytes: Uint8Array): Part[] {
  if (bytes.length > MAX_PARTS_BYTES) throw new UserError('The list is larger than 1 MB.');
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3)
    throw new UserError('That is a workbook. Save it as CSV, or paste its cells.');
  const text = decodePasted(bytes)
    .replace(/\p{Cc}$/u, '')
    .replace(/^"?sep=.*\n/i, '\n')
    .replace(/^(#[ #]|```).*$/gm, '');
  if (/[^\P{Cc}\t\n]/u.test(text)) throw new UserError('That is not text. Save the list as CSV.');
  const tables = tablesIn(text);
  const table: Table & { columns: Columns; first: number; headings?: string[] } =
    headedTable(tables) ?? plainTable(tables);
  const { rows, unclosed, columns, first, headings, delimiter } = table;
  if (unclosed !== undefined && unclosed >= first)
    throw new UserError(`A quotation mark in row ${unclosed + 1} is never closed.`);
  const unitLabels = [headings, rows[first]]
    .map((row) => row?.[columns.nominal ?? -1]?.replace(/^\d.*/, ''))
    .join(' ');
  const inches = /(\b|_)(in|inch|inches)\b|"/i.test(unitLabels);
  const parts = new Map<string, Part>();
  for (const [i, row] of rows.entries()) {
    const cell = (column: keyof Columns) => (row[columns[column] ?? -1] ?? '').replace(/\s+/g, ' ');
    const name = cell('name');
    const nominal = cell('nominal');
    const isUnits = i === first && /^[([]?(mm|in|inch|inches)[)\]]?$/i.test(nominal);
    if (
      i < first ||
      isUnits ||
      filled(row).length === 0 ||
      SUMMARY_ROW.test(row.find(Boolean)!) ||
      row.join() === headings?.join()
    )
      continue;
    try {
      if (name === '') throw new UserError('the part has no name.');
      if (headings && filled(row.slice(headings.length)).length > 0)
        throw new UserError(
          'there are more cells than headings. Put quotation marks round any cell with a comma in it.',
        );
      const part: Part = { name, ...(cell('description') && { description: cell('description') }) };
      if (!NO_VALUE.test(nominal)) part.nominalMm = nominalIn(nominal, inches, delimiter !== ',');
      const { error } = partSchema.safeParse(part);
      if (error)
        throw new UserError(LIMITS_IN_WORDS[error.issues[0]!.path[0] as keyof typeof LIMITS_IN_WORDS]);
      const twin = parts.get(nameKey(name));
      if (twin && JSON.stringify(twin) !== JSON.stringify(part))
        throw new UserError(`"${name}" is there a second time. Give each part a name of its own.`);
      if (parts.set(nameKey(name), part).size > JOB_LIMITS.parts)
        throw new UserError(`the list passes ${JOB_LIMITS.parts} parts, which is the most.`);
    } catch (error) {
      throw new UserError(`In row ${i + 1}, ${messageOf(error)}`);
    }
  }
  if (parts.size === 0) throw new UserError('There are no parts in that list. Give one name a line.');
  return [...parts.values()];
}
