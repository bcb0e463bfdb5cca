import type { Dive } from '@shared/contract/dive';
import { elevationText, localTime } from '@shared/display/texts';
import { formatValue, thicknessUnit } from '@shared/display/units';
import { SKIPPED } from '@shared/inspection/grades';
import {
  findingTitle,
  worstFirst,
  type Inspection,
  type PartState,
  type Reading,
} from '@shared/inspection/inspection';
import { isUnseen } from '@shared/inspection/past';
import { overrulingText, ratingText } from '@shared/inspection/plan';
import { isThickness, lossText, valueText, VERDICTS } from '@shared/inspection/readings';
import { ANSWERS, kept } from '@shared/inspection/rows';
import { cueOf, staysIn, type Cue } from '../video/films';
import {
  COLOURS,
  subsection,
  table,
  type Block,
  type Cell,
  type Column,
  type ReportContent,
} from './document';
import { cueText, dateText, depthText, gradeCell } from './facts';

export const NO_PAST = 'The inspection before this one was not at hand, so its findings are not compared.';
const TONES = { good: '#2e6b2c', caution: COLOURS.warning, slip: COLOURS.warning, alarm: '#b3170f' };

const steelText = (mm: number | undefined, { units }: ReportContent) =>
  mm === undefined ? '–' : formatValue(mm, thicknessUnit(units));
const verdictCell = ({ verdict }: Pick<Reading, 'verdict'>): Cell =>
  verdict ? { text: VERDICTS[verdict], colour: TONES[verdict] } : '–';
const caption = (text: string): Block => ({ kind: 'caption', text: text.trim() });
const captioned = (blocks: Block[], text: string) => (blocks.length > 0 ? [...blocks, caption(text)] : []);

export function readingsTables({ readings, parts, job }: Inspection, content: ReportContent): Block[] {
  const { units } = content;
  const percent = (share: number) => `${Number((100 * share).toFixed(1))} %`;
  const ranges = job.ranges.map(({ name, unit, min, max }) => {
    const [from, to] = [min, max].map((value) => valueText({ name: '', unit, value }, units));
    return `${name} is within limits from ${from} to ${to}.`;
  });
  const value = (reading: Reading) => valueText(reading, units) + (reading.typed ? ' *' : '');
  const each = (title: string, own: Reading[], middle: Column<Reading>[], limits: string) =>
    subsection(
      title,
      captioned(
        table(own, [
          ['Part', 14, ({ partName }) => partName ?? '–'],
          own.some(({ station }) => station) && ['Station', 14, ({ station }) => station ?? '–'],
          [
            'Time',
            24,
            ({ utcMs, utcOffset }) => Object.values(localTime(utcMs, utcOffset)).join(' ').slice(0, 16),
          ],
          ['Depth', 10, ({ depth }) => depthText(depth, content)],
          own.some(({ elevation }) => elevation !== undefined) && [
            'Elevation',
            14,
            ({ elevation }) => elevationText(elevation, units),
          ],
          ...middle,
          ['Verdict', 20, verdictCell],
        ]),
        `${limits}${own.some(({ typed }) => typed) ? ' A value with * was typed in.' : ''}`,
      ),
    );
  const measured = content.whole ? parts.filter(({ least }) => least) : [];
  const compares = measured.some(({ lastTime }) => lastTime?.leastMm !== undefined);
  return [
    ...subsection(
      'Steel on each part',
      captioned(
        table(measured, [
          ['Part', 14, ({ name }) => name],
          ['Nominal', 12, ({ nominalMm }) => steelText(nominalMm, content)],
          ['Least', 12, ({ least }) => steelText(least!.value, content)],
          ['Mean', 12, ({ meanMm }) => steelText(meanMm, content)],
          ['At its least', 14, ({ least }) => (least!.loss === undefined ? '–' : lossText(least!.loss))],
          compares && ['Least last time', 16, ({ lastTime }) => steelText(lastTime?.leastMm, content)],
          compares && ['Lost a year', 13, ({ lastTime }) => steelText(lastTime?.lostMmAYear, content)],
          ['Verdict', 17, ({ least }) => verdictCell(least!)],
        ]),
        `The least reading governs.${compares ? ' The loss a year is at the fastest station that was measured both times, or else between the least readings.' : ''}`,
      ),
    ),
    ...each(
      'Thickness',
      kept(readings).filter(isThickness),
      [
        ['Measured', 14, value],
        ['Nominal', 13, ({ nominalMm }) => steelText(nominalMm, content)],
        ['Change', 14, ({ loss }) => (loss === undefined ? '–' : lossText(loss))],
      ],
      `A loss is a caution from ${percent(job.loss.caution)} of nominal, and outside limits from ${percent(job.loss.alarm)}.`,
    ),
    ...each(
      'Other readings',
      kept(readings).filter((reading) => !isThickness(reading)),
      [
        ['Reading', 17, ({ name }) => name],
        ['Value', 18, value],
      ],
      ranges.join(' '),
    ),
  ];
}

/** Where the video shows each part for longest. */
export function cuesOfParts({ dives, films }: ReportContent): Map<string | undefined, Cue | undefined> {
  const stays = dives.flatMap((dive) => {
    const film = films.find((each) => each.dive === dive.id);
    return film
      ? staysIn(dive, film.pieces).map((stay) => ({ ...stay, cue: cueOf([film], dive.id, stay.time) }))
      : [];
  });
  return new Map(stays.sort((a, b) => a.seconds - b.seconds).map(({ id, cue }) => [id, cue]));
}

export function remarkOn(part: PartState): string {
  const { grade, reason, description } = part;
  const why = overrulingText(part) ?? (grade === SKIPPED || grade.rank === 0 ? reason : '');
  return [description, why].filter(Boolean).join('. ');
}

export function partsTable({ parts, records }: Inspection, content: ReportContent): Block[] {
  const cues = cuesOfParts(content);
  return table(parts, [
    ['Part', 15, ({ name }) => name],
    ['Rating', 22, (part) => gradeCell(part.worst, ratingText(part))],
    records.past && ['Last time', 17, ({ lastTime }) => (lastTime ? ratingText(lastTime) : '–')],
    [
      'Findings',
      13,
      ({ findings }) =>
        findings
          .slice(0, 60)
          .map(({ number }) => number)
          .join(', ') + (findings.length > 60 ? ' …' : '') || '–',
    ],
    cues.size > 0 && ['Video', 28, ({ id }) => cueText(cues.get(id)) || '–'],
    parts.some(remarkOn) && ['Remarks', 26, remarkOn],
  ]);
}

export function lastTimeTables({ job, parts, earlier, records: { past } }: Inspection): Block[] {
  if (!past) return job.follows ? [{ kind: 'warning', text: NO_PAST }] : [];
  const compared = parts.filter(
    ({ grade, lastTime }) => lastTime && Math.min(grade.rank, lastTime.grade.rank) >= 0,
  );
  const changeOf = ({ grade, lastTime, earlier: own }: PartState) => {
    const rise = grade.rank - lastTime!.grade.rank;
    if (rise >= 0) return rise > 0 ? 'Worse' : 'The same';
    return own.some((finding) => isUnseen(finding) && finding.grade.rank > grade.rank)
      ? 'Unsure, since a finding was not seen'
      : 'Better';
  };
  const changes = [...new Set(['Worse', 'The same', 'Better', ...compared.map(changeOf)])];
  const having = (change: string) => compared.filter((part) => changeOf(part) === change);
  const counts = changes.map((change) => `${having(change).length} ${change.toLowerCase()}`).join(', ');
  const text = `This inspection follows "${past.title}".${compared.length > 0 ? ` Of the ${compared.length} parts that were rated both times: ${counts}.` : ''}`;
  return [
    { kind: 'text', text },
    ...table(
      changes.flatMap((change) => (change === 'The same' ? [] : worstFirst(having(change)))),
      [
        ['Part', 25, ({ name }) => name],
        ['Last time', 25, ({ lastTime }) => gradeCell(lastTime!.grade)],
        ['This time', 25, ({ grade }) => gradeCell(grade)],
        ['Change', 40, changeOf],
      ],
    ),
    ...subsection(
      'Earlier findings',
      table(worstFirst(earlier), [
        ['Its number then', 18, (finding) => `${finding.number} of ${dateText(finding)}`],
        ['Severity then', 14, ({ grade }) => gradeCell(grade)],
        [
          'What',
          48,
          (finding) =>
            [findingTitle(finding), finding.note.replace(/\s+/g, ' ').slice(0, 300)]
              .filter(Boolean)
              .join('. '),
        ],
        [
          'Now',
          20,
          ({ answer }) =>
            answer === 'same' || answer === 'repaired'
              ? ANSWERS[answer]
              : {
                  text: answer ? ANSWERS[answer] : 'Not seen: no answer was given',
                  colour: answer === 'worse' ? TONES.alarm : TONES.caution,
                },
        ],
      ]),
    ),
  ];
}

/** The checklists and alarms of a dive. */
export function crewTables({ checklist, alarms, startedAt, utcOffset }: Dive): Block[] {
  const state = (ok: boolean, good: string, bad: string): Cell =>
    ok ? good : { text: bad, colour: TONES.caution };
  const items = (list: 'preDive' | 'postDive', name: string) =>
    checklist?.lists[list].map((item): Cell[] => [
      name,
      item,
      state(checklist[list].includes(item), 'Done', 'Not done'),
    ]) ?? [];
  const checks = checklist?.automatic.map(({ label, ok, detail }): Cell[] => [
    'Console',
    `${label}: ${detail}`,
    state(ok, 'Passed', 'Failed'),
  ]);
  return [
    ...table(
      [...(checks ?? []), ...items('preDive', 'Before'), ...items('postDive', 'After')],
      [
        ['Checklist', 14, (row) => row[0]!],
        ['Item', 72, (row) => row[1]!],
        ['Result', 14, (row) => row[2]!],
      ],
    ),
    ...table(alarms, [
      ['Alarms', 14, ({ time }) => localTime(Date.parse(startedAt) + 1000 * time, utcOffset).time],
      ['What', 72, ({ text }) => text],
      ['Level', 14, ({ level }) => (level === 'alarm' ? 'Alarm' : 'Caution')],
    ]),
  ];
}
