import Papa from 'papaparse';

// What every reader of a user's table has in common.

const DELIMITERS = [',', ';', '\t', '|'];
/** Headings are looked for among so many rows. */
export const TITLE_ROWS = 30;
export const SUMMARY_ROW = /^((grand |sub)?totals?|sum|summe|average|mean):?$/i;
export const NO_VALUE = /^(|-|–|n\/?a|#n\/a|null|nan)$/i;

/** A heading without its unit, case or punctuation. */
export const bare = (heading: string): string =>
  heading
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[([].*[)\]]|[^a-z\d]/g, '');

/** A spreadsheet may guard a cell with an apostrophe, or wrap it as a formula. */
const cleaned = (cell: string) =>
  cell
    .trim()
    .replace(/^'|^="(.*)"$/, '$1')
    .trim();

export interface Table {
  delimiter: string;
  rows: string[][];
  /** The row of a quotation mark that is never closed. */
  unclosed?: number;
}

/** The text as a table, once for each delimiter. */
export const tablesIn = (text: string): Table[] =>
  DELIMITERS.map((delimiter) => {
    const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: '\n' });
    return {
      delimiter,
      rows: data.map((row) => row.map(cleaned)),
      unclosed: errors.find(({ code }) => code === 'MissingQuotes')?.row,
    };
  });
