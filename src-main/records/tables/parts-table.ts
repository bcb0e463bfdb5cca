import type { Asked } from '@shared/contract/commands';
import type { PartColumn, PartsPreview } from '@shared/contract/job-commands';
import { parseTyped } from '@shared/display/typed-number';
import { messageOf, UserError } from '@shared/errors';
import { JOB_LIMITS, nameKey } from '@shared/inspection/names';
import { givenPart, type GivenPart } from '@shared/inspection/rows';
import { round } from '@shared/maths/scalar';
import { NO_VALUE, SUMMARY_ROW, tablesIn } from '../../system/spreadsheet';
import { partsTableOf, type PartsTable } from './part-columns';
import { partsOfPattern } from './part-pattern';
import { filled, tableText, within } from './text-table';

export const MAX_PARTS_MB = 1;
const PREVIEWED = 5;

const LIMITS_IN_WORDS = {
  name: `the name is longer than ${JOB_LIMITS.name} letters.`,
  group: 'the group is longer than 60 letters.',
  place: 'the place is longer than 60 letters.',
  description: 'the description is longer than 500 letters.',
  nominalMm: 'the thickness is not from 0.1 to 1000 mm.',
};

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

function checkLimits(part: GivenPart): void {
  const { error } = givenPart.safeParse(part);
  if (error) throw new UserError(LIMITS_IN_WORDS[error.issues[0]!.path[0] as keyof typeof LIMITS_IN_WORDS]);
}

/** A name that several groups use, such as "Pile A", is a place in each of them. */
function toldApart(parts: [row: number, GivenPart][]): void {
  const groups = new Map<string, Set<string | undefined>>();
  for (const [, { name, group }] of parts)
    groups.set(nameKey(name), new Set(groups.get(nameKey(name))).add(group));
  if ([...groups.values()].every(({ size }) => size === 1)) return;
  for (const [, part] of parts)
    if (part.group)
      Object.assign(part, { name: `${part.group}-${part.name}`, place: part.place ?? part.name });
}

function partsIn({ rows, unclosed, columns, first, headings, delimiter }: PartsTable): GivenPart[] {
  if (unclosed !== undefined && unclosed >= first)
    throw new UserError(`A quotation mark in row ${unclosed + 1} is never closed.`);
  const unitLabels = [headings, rows[first]]
    .map((row) => row?.[columns.nominal ?? -1]?.replace(/^\d.*/, ''))
    .join(' ');
  const [, otherUnit] = /[([]\s*(cm|m|mils?|ft|thou)\s*[)\]]/i.exec(unitLabels) ?? [];
  if (otherUnit) throw new UserError(`The thickness is in ${otherUnit}. Give it in mm or in inches.`);
  const inches = /(\b|_)(in|inch|inches)\b|"/i.test(unitLabels);
  const given: [number, GivenPart][] = [];
  for (const [i, row] of rows.entries()) {
    const cell = (column: PartColumn) => (row[columns[column] ?? -1] ?? '').replace(/\s+/g, ' ');
    const nominal = cell('nominal');
    const isUnits = i === first && /^[([]?(mm|in|inch|inches)[)\]]?$/i.test(nominal);
    const isBlank = filled(row).length === 0 || SUMMARY_ROW.test(row.find(Boolean)!);
    if (i < first || isUnits || isBlank || row.join() === headings?.join()) continue;
    const name = cell('name') || (cell('group') && cell('place') && `${cell('group')}-${cell('place')}`);
    const part: GivenPart = { name };
    for (const key of ['group', 'place', 'description'] as const) if (cell(key)) part[key] = cell(key);
    within(`row ${i + 1}`, () => {
      if (name === '') throw new UserError('the part has no name.');
      if (headings && filled(row.slice(headings.length)).length > 0)
        throw new UserError(
          'there are more cells than headings. Put quotation marks round any cell with a comma in it.',
        );
      if (!NO_VALUE.test(nominal)) part.nominalMm = nominalIn(nominal, inches, delimiter !== ',');
    });
    given.push([i, part]);
  }
  toldApart(given);
  const parts = new Map<string, GivenPart>();
  for (const [i, part] of given)
    within(`row ${i + 1}`, () => {
      checkLimits(part);
      const twin = parts.get(nameKey(part.name));
      if (twin && JSON.stringify(twin) !== JSON.stringify(part))
        throw new UserError(`"${part.name}" is there a second time. Give each part a name of its own.`);
      if (parts.set(nameKey(part.name), part).size > JOB_LIMITS.parts)
        throw new UserError(`the list passes ${JOB_LIMITS.parts} parts, which is the most.`);
    });
  if (parts.size === 0) throw new UserError('There are no parts in that list. Give one name a line.');
  return [...parts.values()];
}

function understood({ bytes, columns }: Asked<'previewParts'>): Omit<PartsPreview, 'count'> {
  const text = tableText(bytes, MAX_PARTS_MB).replace(/^#[ #].*$/gm, '');
  const patterned = partsOfPattern(text, (cell) =>
    within('the pattern', () => nominalIn(cell, false, false)),
  );
  within('the pattern', () => patterned?.forEach(checkLimits));
  if (patterned) return { headings: [], columns: {}, parts: patterned };
  const table = partsTableOf(tablesIn(text), columns);
  const width = table.rows.slice(table.first).reduce((most, row) => Math.max(most, row.length), 0);
  const headings = table.headings ?? Array.from({ length: Math.min(width, 50) }, (_, i) => `Column ${i + 1}`);
  const shown = { headings, columns: table.columns };
  if (table.doubt) return { ...shown, parts: [], problem: `${table.doubt} Choose the columns.` };
  try {
    return { ...shown, parts: partsIn(table) };
  } catch (error) {
    return { ...shown, parts: [], problem: messageOf(error) };
  }
}

export function previewParts(table: Asked<'previewParts'>): PartsPreview {
  const { parts, ...rest } = understood(table);
  return { ...rest, parts: parts.slice(0, PREVIEWED), count: parts.length };
}

/** A table of parts, a list of them or a pattern. */
export function readParts(table: Asked<'previewParts'>): GivenPart[] {
  const { parts, problem } = understood(table);
  if (problem) throw new UserError(problem);
  return parts;
}
