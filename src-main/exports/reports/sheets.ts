import { localTime } from '@shared/display/texts';
import { smallLengthUnit, thicknessUnit, toShown, unitOf, type Unit } from '@shared/display/units';
import { lengthsOf } from '@shared/inspection/finding';
import { kept, type Finding, type Inspection, type JudgedReading } from '@shared/inspection/inspection';
import { isThickness, VERDICTS } from '@shared/inspection/readings';
import { compassDegrees, degrees, round } from '@shared/maths/scalar';
import { textCell } from '../tables/csv';
import type { ReportContent } from './document';

/** The first row has the columns' names. */
export interface Sheet {
  name: string;
  rows: (string | number | undefined)[][];
}

type Column<T> = [name: string, value: (entry: T) => string | number | undefined];

const sheet = <T>(name: string, entries: T[], columns: Column<T>[]): Sheet => ({
  name,
  rows: [
    columns.map(([title]) => title),
    ...entries.map((entry) => columns.map(([, value]) => value(entry))),
  ],
});
const shown = (value: number | null | undefined, unit: Unit) =>
  typeof value === 'number' ? round(toShown(value, unit), unit.decimals) : undefined;

export function sheetsOf(
  { findings, readings, parts }: Inspection,
  { units, clips }: ReportContent,
): Sheet[] {
  const length = unitOf('length', units);
  const small = smallLengthUnit(units);
  const thickness = thicknessUnit(units);
  const clipOf = new Map(clips);
  const whereabouts: Column<Finding | JudgedReading>[] = [
    ['dive', ({ diveNumber }) => diveNumber],
    [
      'local_time',
      ({ utcMs, utcOffset }) => {
        const { date, time, zone } = localTime(utcMs, utcOffset);
        return `${date}T${time}${zone.slice(3).replace('−', '-')}`;
      },
    ],
    ['elapsed_s', ({ time }) => round(time, 1)],
    [`depth_${length.symbol}`, ({ depth }) => shown(depth, length)],
    [
      'heading_magnetic_deg',
      ({ heading }) => (heading === null ? undefined : compassDegrees(Math.round(degrees(heading)))),
    ],
    ['latitude_deg', ({ place }) => place && round(place.lat, 8)],
    ['longitude_deg', ({ place }) => place && round(place.lon, 8)],
  ];
  const words = (['part', 'type', 'severity', 'note'] as const).map((key): Column<Finding> => [
    key,
    (finding) => finding[key],
  ]);
  return [
    sheet('Findings', kept(findings), [
      ['number', ({ number }) => number],
      ...words,
      [
        `longest_length_${small.symbol}`,
        ({ shapes }) => shown(lengthsOf(shapes).sort((a, b) => b - a)[0], small),
      ],
      ...whereabouts,
      ['clip', ({ number }) => clipOf.get(number!)],
    ]),
    sheet('Readings', kept(readings), [
      ['part', ({ part }) => part],
      ['name', ({ name }) => name],
      ['value', (reading) => (isThickness(reading) ? shown(reading.value, thickness) : reading.value)],
      ['unit', (reading) => (isThickness(reading) ? thickness.symbol : reading.unit)],
      ['nominal', ({ nominalMm }) => shown(nominalMm, thickness)],
      ['lost_percent', ({ loss }) => (loss === undefined ? undefined : round(100 * loss, 1))],
      ['verdict', ({ verdict }) => verdict && VERDICTS[verdict]],
      ['source', ({ typed }) => (typed ? 'typed' : 'gauge')],
      ...whereabouts,
    ]),
    sheet('Parts', parts, [
      ['part', ({ name }) => name],
      ['description', ({ description }) => description],
      [`nominal_${thickness.symbol}`, ({ nominalMm }) => shown(nominalMm, thickness)],
      ['inspected', ({ inspected }) => (inspected ? 'yes' : 'no')],
      ['findings', (part) => part.findings],
      ['worst', ({ worst }) => worst],
    ]),
  ];
}

export function csvOf({ rows }: Sheet, semicolons: boolean): string {
  const cell = (value: string | number = '') =>
    typeof value === 'string' ? textCell(value) : String(value).replace('.', semicolons ? ',' : '.');
  return `\uFEFF${rows.map((row) => `${row.map(cell).join(semicolons ? ';' : ',')}\r\n`).join('')}`;
}
