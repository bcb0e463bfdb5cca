import type { PartColumn, PartsPreview } from '@shared/contract/job-commands';
import { entriesOf } from '@shared/keyed';
import { bare, TITLE_ROWS, type Table } from '../../system/spreadsheet';
import { filled } from './text-table';

export type Columns = PartsPreview['columns'];

export interface PartsTable extends Table {
  headings?: string[];
  columns: Columns;
  /** The first row of parts. */
  first: number;
  /** Which column is which cannot be told. */
  doubt?: string;
}

const THICKNESS = '(wall|plate|steel)?(thickness|thk|wt|dicke|starke|epaisseur|espesor)';
const AS_BUILT = '(nom|nominale?|original|design|asbuilt|nenn|soll)';
const UNIT = '(mm|in|inch|inches)?';

/** What each column may be headed, the likeliest first. */
const HEADINGS: Record<PartColumn, RegExp[]> = {
  name: [
    /^(parts?|components?|members?|elements?|bauteil|teil|piece|pieza)(names?)?$/,
    /^(names?|nom|nombre|bezeichnung|label)$/,
    /^(piles?|pfahl|pieu|pilote|anodes?|plates?|columns?|fenders?)(names?|id|no|number)?$/,
    /^(parts?|components?|items?|tags?|ref|reference)?(id|no|number)?$/,
  ],
  group: [
    /^(groups?|bents?|zones?|joch)(names?|id|no|number)?$/,
    /^(frames?|spans?|bays?|sections?)(no|number)?$/,
  ],
  place: [/^(places?|rows?|sides?|reihe)(names?|id|no|number|letter)?$/],
  nominal: [
    new RegExp(`^((?!nom$)${AS_BUILT}(wall|${THICKNESS})?|${THICKNESS}${AS_BUILT})${UNIT}$`),
    new RegExp(`^(wall|${THICKNESS})${UNIT}$`),
  ],
  description: [/^(descriptions?|beschreibung)$/, /^(notes?|comments?|remarks?|bemerkung)$/, /^location$/],
};

const isNumber = (cell = '') => /^[\d.,/ ]*\d ?(mm|in|")?$/i.test(cell);

function columnsOf(row: string[]): Pick<PartsTable, 'columns' | 'doubt'> {
  const words = row.map((cell) => (cell.length > 60 || /\d/.test(cell) ? '' : bare(cell)));
  const columns: Columns = {};
  let doubt;
  for (const [key, patterns] of entriesOf(HEADINGS)) {
    const [found, rival] =
      patterns
        .map((pattern) => [...words.keys()].filter((at) => words[at] && pattern.test(words[at])))
        .find((matches) => matches.length > 0) ?? [];
    if (found !== undefined) columns[key] = found;
    if (rival !== undefined && key !== 'description')
      doubt ??= `"${row[found!]}" and "${row[rival]}" could each be the ${key}.`;
  }
  return { columns, doubt };
}

const namesParts = ({ name, group, place }: Columns) =>
  name !== undefined || (group !== undefined && place !== undefined);

/** The row and delimiter that give the most headings. */
function headedTable(tables: Table[]): PartsTable | undefined {
  const candidates = tables.flatMap((table) =>
    table.rows.slice(0, TITLE_ROWS).map((headings, at) => {
      const { columns, doubt } = columnsOf(headings);
      const known = Object.keys(columns).length;
      const above = table.rows.slice(0, at).map((row) => filled(row).length);
      // One known heading may be a part's name, unless it has at most a title above it.
      const begins = above.filter(Boolean).length < 2 || above.at(-1) === 0;
      const isWide = filled(headings).length > 1;
      const isWhole = headings.length > 1 || table.delimiter === '|';
      const counts = isWhole && (known > 1 || (known > 0 && begins)) && (namesParts(columns) || isWide);
      const score = counts && !headings.some(isNumber) ? known + (isWide ? 0.5 : 0) : 0;
      const unnamed = namesParts(columns) ? undefined : 'No heading says which column has the names.';
      return { ...table, headings, columns, doubt: doubt ?? unnamed, first: at + 1, score };
    }),
  );
  const [best] = candidates.sort((a, b) => b.score - a.score);
  return best?.score ? best : undefined;
}

/** Without known headings: a name a line, perhaps with a thickness after it, or all the names on one line. */
function plainTable(tables: Table[]): PartsTable {
  const isParted = ({ rows, delimiter }: Table) =>
    rows.some((row) => row.length > 1) &&
    (delimiter !== ',' ||
      (rows.slice(1).every((row) => !row[1] || isNumber(row[1])) &&
        (isNumber(rows[0]![1]) || rows.some((row) => isNumber(row[1])))) ||
      rows.filter((row) => filled(row).length > 0).length === 1);
  const table = tables.findLast(isParted) ?? tables.at(-1)!;
  const [top, ...more] = table.rows.filter((row) => filled(row).length > 0);
  const name = Math.max(0, top?.findIndex(Boolean) ?? 0);
  const numbered = table.rows.some((row) => isNumber(row[name + 1]));
  if (top && more.length === 0 && (!numbered || filled(top).length > 2))
    return { ...table, rows: top.map((cell) => [cell]), columns: { name: 0 }, first: 0 };
  const hasFigures = (column: number) => more.some((row) => isNumber(row[column]));
  if (
    top?.some(
      (cell, column) =>
        column > name && /^\D{2,}$/.test(cell) && hasFigures(column) && !/^n\/?a$/i.test(cell),
    )
  )
    return {
      ...{ ...table, headings: top, columns: {}, first: table.rows.indexOf(top) + 1 },
      doubt: 'None of its headings is one that Leadline knows.',
    };
  return {
    ...table,
    columns: numbered ? { name, nominal: name + 1, description: name + 2 } : { name, description: name + 1 },
    doubt: hasFigures(name + 2) ? 'It has no headings, and more than one column of numbers.' : undefined,
    first: 0,
  };
}

/** Columns that a user has chosen settle every doubt. */
export function partsTableOf(tables: Table[], chosen?: Columns): PartsTable {
  const table = headedTable(tables) ?? plainTable(tables);
  if (!chosen) return table;
  const columns = Object.fromEntries(
    Object.entries({ ...table.columns, ...chosen }).filter(([, at]) => at >= 0),
  );
  return { ...table, columns, doubt: namesParts(columns) ? undefined : 'No column has the names.' };
}
