import { groupedBy, inBatches } from '@shared/keyed';
import { elevationText } from '@shared/display/texts';
import { formatValue, thicknessUnit } from '@shared/display/units';
import { SKIPPED, SOUND, type Grade } from '@shared/inspection/grades';
import { countsOf, worstFirst } from '@shared/inspection/inspection';
import type { Finding, Inspection, PartState, Reading } from '@shared/inspection/inspection';
import { counted } from '@shared/inspection/names';
import { isUnseen } from '@shared/inspection/past';
import { groupsOf, overrulingText, ratingText } from '@shared/inspection/plan';
import { judgementText, lossText, valueText } from '@shared/inspection/readings';
import { ANSWERS, kept } from '@shared/inspection/rows';
import { subsection, table, type Block, type Column, type ReportContent } from './document';
import { depthText, gradeCell } from './facts';
import { acrossFor } from './plan-blocks';

// The first pages: what the owner must act on.

/** Parts of the two worst severities are all listed. Lesser ones fill the list up to so many. */
const WORST_PARTS = 10;
const FINDINGS_NAMED = 4;

const isPastLimit = ({ verdict }: Reading) => verdict === 'alarm';
const lossOf = ({ least, oldLoss }: PartState) => (least ?? oldLoss)?.loss ?? 0;
/** A finding with no severity may be of any. */
const isOpen = ({ findings, earlier }: PartState) =>
  [...findings, ...earlier.filter(({ answer }) => answer !== 'repaired')].some(({ grade }) => !grade.id);

export function totalsBlock({ parts, findings, severities }: Inspection, { whole }: ReportContent): Block {
  const counts =
    whole && parts.length > 0
      ? countsOf(parts, [...severities, SOUND, SKIPPED])
      : countsOf(kept(findings), severities);
  return {
    kind: 'tiles',
    tiles: counts.map(([{ name, colour }, count]) => ({ label: name, count, colour })),
  };
}

export function summaryText(
  { parts, findings, readings, earlier, dives }: Inspection,
  { whole }: ReportContent,
): string {
  const taken = kept(readings);
  const having = (verdict: string) => taken.filter((reading) => reading.verdict === verdict).length;
  const answered = (answer: string) => earlier.filter((each) => (each.answer ?? 'unseen') === answer).length;
  const [thinnest] = taken.filter(({ loss }) => loss !== undefined).sort((a, b) => b.loss! - a.loss!);
  const done = parts.filter(({ grade }) => grade.rank >= 0).length;
  const uncounted = parts.filter(({ grade, worst }) => grade !== worst).length;
  return [
    whole && parts.length > 0 && `${done} of ${counted(parts.length, 'part')} inspected.`,
    whole &&
      uncounted > 0 &&
      `Defects are known on ${uncounted} of the others, which the totals by rating leave out.`,
    `${counted(kept(findings).length, 'finding')}${whole ? ` on ${counted(dives.length, 'dive')}` : ''}.`,
    taken.length > 0 &&
      `${counted(taken.length, 'reading')}: ${having('alarm')} outside limits, and ${having('caution')} with a caution.`,
    thinnest?.verdict !== 'good' &&
      thinnest &&
      `The worst steel is ${lossText(thinnest.loss!)}, on ${thinnest.partName}.`,
    having('slip') > 0 && `Queried, and not counted: ${counted(having('slip'), 'reading')}.`,
    earlier.length > 0 &&
      `Of ${counted(earlier.length, 'earlier finding')}: ${Object.entries(ANSWERS)
        .map(([answer, words]) => `${answered(answer)} ${words.toLowerCase()}`)
        .join(', ')}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function evidenceText(part: PartState, { units }: ReportContent): string {
  const { findings, readings, least, oldLoss, earlier } = part;
  const named = worstFirst(findings).slice(0, FINDINGS_NAMED);
  const other = readings.find((reading) => isPastLimit(reading) && reading.loss === undefined);
  const lasting = earlier.filter(({ answer }) => answer !== 'repaired');
  return [
    least &&
      least.grade.rank > 0 &&
      `Steel ${formatValue(least.value, thicknessUnit(units))}, ${judgementText(least)}`,
    oldLoss && `Steel ${lossText(oldLoss.loss)} last time, and not measured again`,
    other && `${other.name} ${valueText(other, units)}, ${judgementText(other)}`,
    ...named.map(({ number, typeName }) => `Finding ${number}${typeName ? `: ${typeName}` : ''}`),
    findings.length > named.length && `${findings.length - named.length} more`,
    ...lasting.map(
      ({ typeName = 'Finding', grade: then, answer = 'unseen' }) =>
        `${typeName} of last time (${then.name}): ${ANSWERS[answer].toLowerCase()}`,
    ),
    overrulingText(part),
  ]
    .filter(Boolean)
    .join('. ');
}

function worstParts({ parts, severities, records }: Inspection, content: ReportContent): Block[] {
  const serious = (severities.at(-2) ?? severities[0])?.rank ?? 1;
  // What was not seen again may still be there.
  const rankOf = ({ worst, proposed, earlier }: PartState) =>
    Math.max(worst.rank, proposed?.rank ?? 0, ...earlier.filter(isUnseen).map(({ grade }) => grade.rank));
  const defective = parts
    .filter((part) => rankOf(part) > 0 || isOpen(part))
    .sort((a, b) => rankOf(b) - rankOf(a) || lossOf(b) - lossOf(a));
  const listed = defective.filter(
    (part, i) =>
      i < WORST_PARTS || rankOf(part) >= serious || part.readings.some(isPastLimit) || isOpen(part),
  );
  const more = defective.length - listed.length;
  return subsection('The worst parts', [
    ...table(listed, [
      ['Part', 14, ({ name }) => name],
      ['Rating', 21, (part) => gradeCell(part.worst, ratingText(part))],
      records.past && ['Last time', 15, ({ lastTime }) => (lastTime ? ratingText(lastTime) : '–')],
      ['What was found', 60, (part) => evidenceText(part, content) || '–'],
    ]),
    ...(more > 0
      ? [{ kind: 'caption', text: `The table of parts has ${more} more with lesser defects.` } as const]
      : []),
  ]);
}

/** A run of neighbours is given by its two ends. */
function namesOf(some: PartState[], all: PartState[]): string[] {
  const places = new Map(all.map((part, i) => [part, i]));
  const runs: PartState[][] = [];
  for (const part of some)
    if (places.get(runs.at(-1)?.at(-1) as PartState) === places.get(part)! - 1) runs.at(-1)!.push(part);
    else runs.push([part]);
  return runs.flatMap((run) =>
    run.length > 6 ? `${run[0]!.name} to ${run.at(-1)!.name}` : run.map(({ name }) => name),
  );
}

function notInspected({ parts }: Inspection): Block[] {
  const whyOf = ({ grade, reason, ticked }: PartState) =>
    grade === SKIPPED ? reason! : ticked ? 'Ticked, but given no rating' : 'No rating was given';
  const reasons = groupedBy(
    parts.filter(({ grade }) => grade.rank < 0),
    whyOf,
  );
  // No row may be taller than a page.
  const rows = [...reasons].flatMap(([reason, own]) =>
    inBatches(namesOf(own, parts), 30).map((names, i) => ({
      names,
      why: i === 0 ? reason : '',
      count: i === 0 ? String(own.length) : '',
    })),
  );
  return subsection(
    'Not inspected',
    table(rows, [
      ['Why', 28, ({ why }) => why],
      ['Parts', 8, ({ count }) => count],
      ['Which', 64, ({ names }) => names.join(', ')],
    ]),
  );
}

/** Groups run across the page, as in the plan. */
function totalsByGroup({ parts }: Inspection): Block[] {
  const groups = groupsOf(parts);
  const grades = countsOf(parts, []).map(([grade]) => grade);
  if (!groups.some(({ name }) => name)) return [];
  // The ratings' names take more room than the plan's places do.
  const across = Math.min(groups.length, acrossFor(groups.map(({ name }) => `${name || 'None'} `)));
  const countCell = (grade: Grade, own: PartState[] = []) => {
    const { length } = own.filter((part) => part.grade === grade);
    return length > 0 && grade.rank > 0
      ? gradeCell(grade, String(length))
      : String(length || (own.length > 0 ? '–' : ''));
  };
  const bands = inBatches(groups, across).flatMap((own) =>
    table(grades, [
      ['Group', across / 5.5, ({ name }) => name],
      ...Array.from({ length: across }, (_, i): Column<Grade> => [
        own[i] ? own[i].name || 'None' : '',
        1,
        (grade) => countCell(grade, own[i]?.parts),
      ]),
    ]),
  );
  return subsection(
    'Totals by group',
    bands.map((band) => ({ ...band, staysWhole: true })),
  );
}

export const findingsTable = (findings: Finding[], content: ReportContent): Block[] =>
  table(worstFirst(findings), [
    ['No.', 11, ({ number }) => number],
    ['Severity', 16, ({ grade }) => gradeCell(grade)],
    ['Part', 28, ({ partName }) => partName ?? '–'],
    ['Type', 26, ({ typeName }) => typeName ?? '–'],
    ['Depth', 11, ({ depth }) => depthText(depth, content)],
    findings.some(({ elevation }) => elevation !== undefined) && [
      `Elevation (${content.records.job.datum})`,
      19,
      ({ elevation }) => elevationText(elevation, content.units),
    ],
  ]);

/** What no listed part answers for. In a job with no parts, that is everything. */
function loose({ parts, findings, readings }: Inspection, content: ReportContent): Block[] {
  const listed = new Set(content.whole ? parts.map(({ id }) => id) : []);
  const unlisted = <T extends Finding | Reading>(all: T[]) =>
    kept(all).filter(({ part = '' }) => !listed.has(part));
  const blocks = [
    ...table(unlisted(readings).filter(isPastLimit), [
      ['Reading outside limits', 40, (reading) => `${reading.name} ${valueText(reading, content.units)}`],
      ['Part', 30, ({ partName }) => partName ?? '–'],
      ['Verdict', 30, (reading) => gradeCell(reading.grade, judgementText(reading))],
    ]),
    ...findingsTable(unlisted(findings), content),
  ];
  return listed.size > 0 ? subsection('On no listed part', blocks) : blocks;
}

export const summaryBlocks = (inspection: Inspection, content: ReportContent): Block[] => [
  totalsBlock(inspection, content),
  { kind: 'text', text: summaryText(inspection, content) },
  ...(content.whole ? worstParts(inspection, content) : []),
  ...loose(inspection, content),
  ...(content.whole ? [...notInspected(inspection), ...totalsByGroup(inspection)] : []),
];
