import { clockText, localTime } from '@shared/display/texts';
import { smallLengthUnit, thicknessUnit, toShown, unitOf, type Unit } from '@shared/display/units';
import { lengthsOf } from '@shared/inspection/finding';
import type { Finding, Inspection, PartState, Reading } from '@shared/inspection/inspection';
import { ratingText } from '@shared/inspection/plan';
import { isThickness, VERDICTS } from '@shared/inspection/readings';
import { ANSWERS, kept } from '@shared/inspection/rows';
import { compassDegrees, degrees, round } from '@shared/maths/scalar';
import { textCell } from '../tables/csv';
import type { Cue } from '../video/films';
import type { ReportContent } from './document';
import { cueFor, dateText } from './facts';
import { cuesOfParts } from './tables';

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
const shown = (value: number | undefined, unit: Unit) =>
  value === undefined ? undefined : round(toShown(value, unit), unit.decimals);
const inVideo = <T>(cueOf: (entry: T) => Cue | undefined): Column<T>[] => [
  ['video', (entry) => cueOf(entry)?.file],
  ['video_time', (entry) => cueOf(entry) && clockText(cueOf(entry)!.seconds)],
];

/** Columns are only ever added at the right, since a client's program may count them. */
export function sheetsOf(
  { findings, readings, parts, earlier, job }: Inspection,
  content: ReportContent,
): Sheet[] {
  const { units, clips } = content;
  const length = unitOf('length', units);
  const small = smallLengthUnit(units);
  const thickness = thicknessUnit(units);
  const clipOf = new Map(clips);
  const cues = cuesOfParts(content);
  const whereabouts: Column<Finding | Reading>[] = [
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
      ({ heading }) => (heading === undefined ? undefined : compassDegrees(Math.round(degrees(heading)))),
    ],
    ['latitude_deg', ({ place }) => place && round(place.lat, 8)],
    ['longitude_deg', ({ place }) => place && round(place.lon, 8)],
  ];
  const placing: Column<Finding | Reading>[] = [
    [`position_error_${length.symbol}`, ({ place, placeError }) => place && shown(placeError, length)],
    [
      `Elevation (${length.symbol}${job.datum && ` above ${job.datum}`})`,
      ({ elevation }) => shown(elevation, length),
    ],
    ...inVideo<Finding | Reading>((entry) => cueFor(entry, content)),
  ];
  const steel = (name: string, mm: (part: PartState) => number | undefined): Column<PartState> => [
    `${name}_${thickness.symbol}`,
    (part) => shown(mm(part), thickness),
  ];
  return [
    sheet('Findings', kept(findings), [
      ['number', ({ number }) => Number(number) || number],
      ['part', ({ partName }) => partName],
      ['type', ({ typeName }) => typeName],
      ['severity', ({ grade }) => (grade.rank > 0 ? grade.name : undefined)],
      ['note', ({ note }) => note],
      [
        `longest_length_${small.symbol}`,
        ({ pictures }) =>
          shown(pictures.flatMap(({ shapes }) => lengthsOf(shapes)).sort((a, b) => b - a)[0], small),
      ],
      ...whereabouts,
      ['clip', ({ number }) => clipOf.get(number)],
      ...placing,
    ]),
    sheet('Readings', kept(readings), [
      ['part', ({ partName }) => partName],
      ['name', ({ name }) => name],
      ['value', (reading) => (isThickness(reading) ? shown(reading.value, thickness) : reading.value)],
      ['unit', (reading) => (isThickness(reading) ? thickness.symbol : reading.unit)],
      ['nominal', ({ nominalMm }) => shown(nominalMm, thickness)],
      ['lost_percent', ({ loss }) => (loss === undefined ? undefined : round(100 * loss, 1))],
      ['verdict', ({ verdict }) => verdict && VERDICTS[verdict]],
      ['source', ({ typed }) => (typed ? 'typed' : 'gauge')],
      ...whereabouts,
      ['station', ({ station }) => station],
      ...placing,
    ]),
    sheet('Parts', parts, [
      ['part', ({ name }) => name],
      ['description', ({ description }) => description],
      steel('nominal', ({ nominalMm }) => nominalMm),
      ['inspected', ({ grade }) => (grade.rank >= 0 ? 'yes' : 'no')],
      ['findings', (part) => part.findings.length],
      ['worst', ({ proposed }) => proposed?.name],
      ['group', ({ group }) => group],
      ['place', ({ place }) => place],
      ['rating', ({ grade }) => grade.name],
      ['reason', ({ grade, rating, reason }) => (grade.id === rating ? reason : undefined)],
      steel('least', ({ least }) => least?.value),
      steel('mean', ({ meanMm }) => meanMm),
      ['rating_last_time', ({ lastTime }) => lastTime && ratingText(lastTime)],
      steel('lost_a_year', ({ lastTime }) => lastTime?.lostMmAYear),
      ...inVideo<PartState>(({ id }) => cues.get(id)),
    ]),
    ...(earlier.length === 0
      ? []
      : [
          sheet('Earlier', earlier, [
            ['number_then', ({ number }) => Number(number) || number],
            ['date', dateText],
            ['part', ({ partName }) => partName],
            ['type', ({ typeName }) => typeName],
            ['severity', ({ grade }) => grade.name],
            ['note', ({ note }) => note],
            ['now', ({ answer = 'unseen' }) => ANSWERS[answer]],
          ]),
        ]),
  ];
}

export function csvOf({ rows }: Sheet, semicolons: boolean): string {
  const cell = (value: string | number = '') =>
    typeof value === 'string' ? textCell(value) : String(value).replace('.', semicolons ? ',' : '.');
  return `\uFEFF${rows.map((row) => `${row.map(cell).join(semicolons ? ';' : ',')}\r\n`).join('')}`;
}
