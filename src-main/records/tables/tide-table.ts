import type { Asked } from '@shared/contract/commands';
import type { TideFacts, TidePreview } from '@shared/contract/job-commands';
import { parseTyped } from '@shared/display/typed-number';
import { messageOf, UserError } from '@shared/errors';
import { REACH } from '@shared/inspection/levels';
import { JOB_LIMITS, nameKey } from '@shared/inspection/names';
import type { LevelPoint } from '@shared/inspection/rows';
import { round } from '@shared/maths/scalar';
import { bare, NO_VALUE, SUMMARY_ROW, tablesIn, TITLE_ROWS } from '../../system/spreadsheet';
import { filled, tableText, within } from './text-table';
import { orderOf, utcOf, writtenIn, zoneOf, type Written } from './tide-times';

export const MAX_TIDE_MB = 12;
/** A logger's mark for no reading. */
const NO_READING = /^(-99|-?9{3,})([.,][09]*)?$/;
const PREVIEWED = 3;

const HEADINGS = {
  date: /^(date|day|datum|dato|fecha)(?!time|andtime)/,
  time: /^(date(and)?)?(time|zeit|uhrzeit|heure|hora|tid)|^(t|utc|gmt)$/,
  /** What was measured comes before what was predicted. */
  level: [
    /^(verified|observed|observations?|measured|water|sea)/,
    /^(level|height|tide|elevation|stage|value|pegel|wasserstand|niveau|hauteur|v$|wl)/,
    /^(pred|prelim)/,
  ],
  notLevel: /temp|flag|quality|sigma|type|state/,
  turn: /^(type|highlow|hl|state|event)$/,
};
const UNITS = { m: /(?<![a-z])(m|met(re|er)s?)(?![a-z])/i, ft: /(?<![a-z])(ft|feet)(?![a-z])/i };
const OTHER_UNIT = /(?<![a-z])(cm|mm|inch(es)?)(?![a-z])/i;
const DATUM =
  /(?<![a-z])(MLLW|MHHW|MLWS?|MHWS?|MSL|MTL|LAT|NAVD ?88|NGVD ?29|IGLD ?85|STND|CD|ODN|NAP|AHD|[Cc]hart [Dd]atum)(?![A-Za-z])/;
const ZONE = /(?<![a-z])(?:utc|gmt)(?: ?[+−-]\d\d?(?::?\d\d)?)?(?![a-z])/i;

const ASKS = {
  datum: 'its datum (--datum)',
  unit: 'whether it is in metres or feet (--unit m or ft)',
  zone: 'its time zone (--zone)',
  dates: 'whether the day or the month comes first (--dates dmy or mdy)',
};

interface Columns {
  when: number[];
  level: number;
  turn: number;
}

function headed(row: string[]): Columns | undefined {
  const words = row.map((cell) => bare(cell));
  const when = [HEADINGS.date, HEADINGS.time].map((pattern) => words.findIndex((word) => pattern.test(word)));
  const levels =
    HEADINGS.level
      .map((pattern) =>
        [...words.keys()].filter((at) => pattern.test(words[at]!) && !HEADINGS.notLevel.test(words[at]!)),
      )
      .find((found) => found.length > 0) ?? [];
  // NOAA gives its predictions in feet and again in centimetres.
  const usable = levels.filter((at) => !OTHER_UNIT.test(row[at]!));
  const [level, rival] = usable.length > 0 ? usable : levels;
  if (level === undefined || when.every((at) => at < 0)) return undefined;
  if (rival !== undefined)
    throw new UserError(`"${row[level]}" and "${row[rival]}" could each be the level. Take one of them out.`);
  return {
    when: [...new Set(when)].filter((at) => at >= 0),
    level,
    turn: words.findIndex((word) => HEADINGS.turn.test(word)),
  };
}

/** A time and one number need no headings. */
function unheaded(row: string[]): Columns | undefined {
  const level = filled(row).length - 1;
  const isPlain =
    level > 0 &&
    level < 3 &&
    writtenIn(row.slice(0, level).join(' ')) &&
    /^[+−-]?[\d.,]+\D{0,3}$/.test(row[level]!);
  return isPlain ? { when: [...Array(level).keys()], level, turn: -1 } : undefined;
}

function tableOf(bytes: Uint8Array) {
  const tables = tablesIn(tableText(bytes, MAX_TIDE_MB));
  for (const find of [headed, unheaded])
    for (const { rows, delimiter } of tables)
      for (const [at, row] of rows.slice(0, TITLE_ROWS).entries()) {
        const columns = find(row);
        if (columns) return { rows, delimiter, columns, first: find === headed ? at + 1 : at };
      }
  throw new UserError('No water levels are in that file. Head its columns "Date Time" and "Water Level".');
}

/** What the headings say, or else the lines above them. */
function statedIn(above: string[][], { when, level }: Columns): TideFacts {
  const isHeading = (row: string[]) =>
    filled(row).length > 1 && !row[0]!.startsWith('#') && (headed(row) ?? !writtenIn(row[0]!));
  const from = above.findIndex((row) => filled(row).length > 1 && headed(row));
  const heading = (columns: number[]) =>
    above
      .slice(Math.max(0, from))
      .filter(isHeading)
      .flatMap((row) => columns.map((at) => row[at]))
      .join(' ');
  const title = (from < 0 ? above : above.slice(0, from)).flat().join(' ');
  const [, other] = OTHER_UNIT.exec(heading([level])) ?? [];
  if (other) throw new UserError(`The levels are in ${other}. Give them in metres or feet.`);
  const unitIn = (text: string) => {
    const units = (['m', 'ft'] as const).filter((unit) => UNITS[unit].test(text));
    return units.length === 1 ? units[0] : undefined;
  };
  const labelled = (label: string) => new RegExp(`${label}\\W[^;]{0,30}`, 'i').exec(title)?.[0] ?? '';
  return {
    unit: unitIn(heading([level])) ?? unitIn(labelled('(units?|(levels?|heights?) in)')),
    datum: (DATUM.exec(heading([level])) ?? DATUM.exec(labelled('(datum|above)')))?.[0],
    zone: (ZONE.exec(heading(when)) ?? ZONE.exec(labelled('(zone|times? in)')))?.[0],
  };
}

/** What a user says must agree with what the file does. */
function settled(stated: TideFacts, given: TideFacts): TideFacts {
  const agrees = {
    unit: () => stated.unit === given.unit,
    datum: () =>
      [stated, given]
        .map(({ datum }) => nameKey(datum!).replace('chart datum', 'cd').replaceAll(' ', ''))
        .every((each, _, [first]) => each === first),
    zone: () => zoneOf(stated.zone!).equals(zoneOf(given.zone!)),
  };
  for (const key of ['unit', 'datum', 'zone'] as const)
    if (stated[key] && given[key] && !agrees[key]())
      throw new UserError(`The file gives its ${key} as ${stated[key]}, and not as ${given[key]}.`);
  return {
    unit: stated.unit ?? given.unit,
    datum: given.datum?.trim() || stated.datum,
    zone: stated.zone ?? (given.zone?.trim() || undefined),
    dates: stated.dates ?? given.dates,
  };
}

/** A table of highs and lows need not say so: its levels are hours apart, and rise and fall by turns. */
function withTurns(points: LevelPoint[]): LevelPoint[] {
  const rises = points.slice(1).map(([, level], i) => Math.sign(level - points[i]![1]));
  const areTurns =
    points.length > 2 &&
    points.every(([time, , turn], i) => !turn && (i === 0 || time - points[i - 1]![0] > REACH.typed)) &&
    rises.every((rise, i) => rise !== 0 && rise !== rises[i - 1]);
  return areTurns
    ? points.map(([time, level], i) => [time, level, (rises[i - 1] ?? -rises[0]!) as 1 | -1])
    : points;
}

function levelIn(cell: string, unit: TideFacts['unit'], delimiter: string): number {
  try {
    return parseTyped(cell, { unit, locale: delimiter === ',' && !cell.includes(',') ? 'en' : 'de' });
  } catch (error) {
    throw new UserError(messageOf(error).replace(/^Type a number.*/, 'the level is no number.'));
  }
}

function understood(bytes: Uint8Array, given: TideFacts): Omit<TidePreview, 'count'> {
  const { rows, delimiter, columns, first } = tableOf(bytes);
  const entries: { i: number; row: string[]; time: Written }[] = [];
  for (const [i, row] of rows.entries()) {
    const text = columns.when
      .map((at) => row[at] ?? '')
      .join(' ')
      .trim();
    const isAside = !/\d/.test(text) || row[0]!.startsWith('#') || SUMMARY_ROW.test(row[0]!);
    const level = row[columns.level] ?? '';
    if (i < first || isAside || NO_VALUE.test(level) || NO_READING.test(level)) continue;
    const time = within(`row ${i + 1}`, () => writtenIn(text));
    if (!time) throw new UserError(`In row ${i + 1}, "${text.slice(0, 40)}" is not a date and a time.`);
    if (first > 0 && filled(row.slice(rows[first - 1]!.length)).length > 0 && headed(rows[first - 1]!))
      throw new UserError(`In row ${i + 1}, there are more cells than headings.`);
    if (entries.push({ i, row, time }) > JOB_LIMITS.levels)
      throw new UserError(
        `The file has more than ${JOB_LIMITS.levels} levels. Cut it down to the days of the job.`,
      );
  }
  if (entries.length === 0) throw new UserError('No water levels are in that file.');
  const times = entries.map(({ time }) => time);
  const above = rows
    .slice(0, entries[0]!.i)
    .filter((row) => !writtenIn(columns.when.map((at) => row[at]).join(' ')));
  const facts = settled({ ...statedIn(above, columns), dates: orderOf(times) }, given);
  const isZoned = times.every(({ zone }) => zone);
  const asks = (['datum', 'unit', 'zone', 'dates'] as const).filter(
    (key) => !facts[key] && !(key === 'zone' && isZoned),
  );
  if (asks.length > 0) return { facts, asks, points: [] };

  const zone = zoneOf(facts.zone ?? 'UTC');
  const points = new Map<number, LevelPoint>();
  let before: number | undefined;
  for (const { i, row, time } of entries)
    within(`row ${i + 1}`, () => {
      const at = (before = utcOf(time, zone, facts.dates, before));
      const shown = levelIn(row[columns.level]!, facts.unit, delimiter);
      const level = round(shown * (facts.unit === 'ft' ? 0.3048 : 1), 4);
      const turn = ({ h: 1, l: -1 } as const)[row[columns.turn]?.toLowerCase().at(0) ?? ''];
      if ((points.get(at)?.[1] ?? level) !== level)
        throw new UserError('that time is there already, with another level.');
      points.set(at, turn ? [at, level, turn] : [at, level]);
    });
  return { facts, asks, points: withTurns([...points.values()].sort((a, b) => a[0] - b[0])) };
}

export function previewTide({ bytes, facts }: Asked<'previewTide'>): TidePreview {
  const { points, ...rest } = understood(bytes, facts);
  const isShown = (i: number) => i < PREVIEWED || i === points.length - 1;
  return { ...rest, points: points.filter((_, i) => isShown(i)), count: points.length };
}

/** A tide gauge's record, a prediction, or a table of highs and lows. Nothing that it leaves unsaid is guessed. */
export function readTide(bytes: Uint8Array, given: TideFacts): { points: LevelPoint[]; datum: string } {
  const { facts, asks, points } = understood(bytes, given);
  if (asks.length > 0)
    throw new UserError(`The file does not say ${asks.map((key) => ASKS[key]).join(', or ')}.`);
  return { points, datum: facts.datum! };
}
