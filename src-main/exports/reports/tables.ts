import { clockText, localText } from '@shared/display/texts';
import { formatValue, thicknessUnit } from '@shared/display/units';
import type { Dive } from '@shared/contract/dive';
import { kept, worstFirst, type Inspection, type JudgedReading } from '@shared/inspection/inspection';
import { severityColour, UNRATED } from '@shared/inspection/lists';
import { isThickness, lossText, valueText, VERDICTS } from '@shared/inspection/readings';
import { COLOURS, type Block, type Cell, type ReportContent, type TableBlock } from './document';
import { depthText } from './facts';

const TONES = { good: '#2e6b2c', caution: COLOURS.warning, alarm: '#b3170f' };

const severityCell = ({ job }: Inspection, severity?: string): Cell => ({
  text: severity || UNRATED,
  colour: severityColour(job.severities, severity),
});

export const findingsTable = (inspection: Inspection, content: ReportContent): TableBlock => ({
  kind: 'table',
  columns: [
    ['No.', 7],
    ['Severity', 18],
    ['Part', 34],
    ['Type', 29],
    ['Depth', 12],
  ],
  rows: worstFirst(kept(inspection.findings), inspection.job.severities).map(
    ({ number, severity, part, type, depth }) => [
      ...[
        String(number),
        severityCell(inspection, severity),
        part || '–',
        type || '–',
        depthText(depth, content),
      ],
    ],
  ),
});

export function readingsTables({ readings, job }: Inspection, content: ReportContent): Block[] {
  const { units } = content;
  const thicknesses = kept(readings).filter(isThickness);
  const others = kept(readings).filter((reading) => !isThickness(reading));
  const where = ({ part, utcMs, utcOffset, depth }: JudgedReading) => [
    part || '–',
    localText(utcMs, utcOffset),
    depthText(depth, content),
  ];
  const value = (reading: JudgedReading) => valueText(reading, units) + (reading.typed ? ' *' : '');
  const verdict = (reading: JudgedReading): Cell =>
    reading.verdict ? { text: VERDICTS[reading.verdict], colour: TONES[reading.verdict] } : '–';
  const section = (
    title: string,
    own: JudgedReading[],
    middle: TableBlock['columns'],
    cells: (reading: JudgedReading) => string[],
    limits: string,
  ): Block[] =>
    own.length === 0
      ? []
      : [
          { kind: 'subheading', text: title },
          {
            kind: 'table',
            columns: [['Part', 15], ['Time', 30], ['Depth', 9], ...middle, ['Verdict', 14]],
            rows: own.map((reading) => [...where(reading), ...cells(reading), verdict(reading)]),
          },
          {
            kind: 'caption',
            text: `${limits}${own.some(({ typed }) => typed) ? ' A value with * was typed in.' : ''}`.trim(),
          },
        ];
  const percent = (share: number) => `${Number((100 * share).toFixed(1))} %`;
  return [
    ...section(
      'Thickness',
      thicknesses,
      [
        ['Measured', 12],
        ['Nominal', 11],
        ['Change', 12],
      ],
      (reading) => [
        value(reading),
        reading.nominalMm ? formatValue(reading.nominalMm, thicknessUnit(units)) : '–',
        reading.loss === undefined ? '–' : lossText(reading.loss),
      ],
      `A loss is a caution from ${percent(job.loss.caution)} of nominal, and outside limits from ${percent(job.loss.alarm)}.`,
    ),
    ...section(
      'Other readings',
      others,
      [
        ['Reading', 17],
        ['Value', 18],
      ],
      (reading) => [reading.name, value(reading)],
      job.ranges
        .map(
          ({ name, unit, min, max }) =>
            `${name} is within limits from ${valueText({ name: '', unit, value: min }, units)} to ${valueText({ name: '', unit, value: max }, units)}.`,
        )
        .join(' '),
    ),
  ];
}

export const partsTable = (inspection: Inspection): TableBlock => ({
  kind: 'table',
  columns: [
    ['Part', 44],
    ['State', 16],
    ['Findings', 11],
    ['Worst', 18],
    ['Readings', 11],
  ],
  rows: inspection.parts.map(({ name, description, inspected, findings, worst, readings }) => [
    description ? `${name}, ${description}` : name,
    inspected ? 'Inspected' : { text: 'Not inspected', colour: TONES.caution },
    findings ? String(findings) : '–',
    findings ? severityCell(inspection, worst) : '–',
    readings ? String(readings) : '–',
  ]),
});

export function checklistTable({ checklist }: Dive): TableBlock[] {
  if (!checklist) return [];
  const state = (ok: boolean, good: string, bad: string): Cell =>
    ok ? good : { text: bad, colour: TONES.caution };
  const items = (list: 'preDive' | 'postDive', name: string) =>
    checklist.lists[list].map((item) => [
      name,
      item,
      state(checklist[list].includes(item), 'Done', 'Not done'),
    ]);
  const rows = [
    ...checklist.automatic.map(({ label, ok, detail }) => [
      'Console',
      `${label}: ${detail}`,
      state(ok, 'Passed', 'Failed'),
    ]),
    ...items('preDive', 'Before'),
    ...items('postDive', 'After'),
  ];
  return [
    {
      kind: 'table',
      columns: [
        ['Checklist', 14],
        ['Item', 72],
        ['Result', 14],
      ],
      rows,
    },
  ];
}

const LEVELS = { alarm: 'Alarm', caution: 'Caution' };

export const alarmsTable = ({ alarms }: Dive): TableBlock => ({
  kind: 'table',
  columns: [
    ['Alarms', 14],
    ['What', 72],
    ['Level', 14],
  ],
  rows: alarms.map(({ time, level, text }) => [clockText(time), text, LEVELS[level]]),
});
