import { UserError } from '@shared/errors';
import { inspect, kept, type Inspection } from '@shared/inspection/inspection';
import { JOB_LIMITS } from '@shared/inspection/job';
import type { Work } from '../../system/work';
import { chartFigure } from './chart-figure';
import type { Block, Report, ReportContent, ReportOrder } from './document';
import { diveFacts, findingBlock, jobFacts, severityBlock, SIMULATED, titleOf } from './facts';
import { loadPictures } from './pictures';
import { profileFigure } from './profile-figure';
import { alarmsTable, checklistTable, findingsTable, partsTable, readingsTables } from './tables';

const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;

const missingNote = (what: string, numbers: number[]): string[] =>
  numbers.length > 0
    ? [
        `The ${what} is missing or damaged for ${counted(numbers.length, 'finding')}: ${numbers.slice(0, 10).join(', ')}${numbers.length > 10 ? ' and more' : ''}.`,
      ]
    : [];

/** Nothing at all, where there is nothing to put under the heading. */
const section = (text: string, blocks: Block[]): Block[] =>
  blocks.length > 0 ? [{ kind: 'heading', text }, ...blocks] : [];
const hasRows = (block: Block) => block.kind !== 'table' || block.rows.length > 0;

function summaryText({ parts, findings, readings }: Inspection, { whole, dives }: ReportContent): string {
  const taken = kept(readings);
  const done = parts.filter(({ inspected }) => inspected).length;
  const having = (verdict: string) => taken.filter((reading) => reading.verdict === verdict).length;
  return [
    `${counted(kept(findings).length, 'finding')}${whole ? ` on ${counted(dives.length, 'dive')}` : ''}.`,
    whole && parts.length > 0 && `${done} of ${counted(parts.length, 'part')} inspected.`,
    taken.length > 0 &&
      `${counted(taken.length, 'reading')}: ${having('alarm')} outside limits, and ${having('caution')} with a caution.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** Also returns what the user should know of it. */
export async function compose(
  order: Omit<ReportOrder, 'format' | 'output'>,
  progress: Work['progress'],
): Promise<{ report: Report; notes: string[] }> {
  const { job, dives, whole, company, logo, paper } = order;
  const inspection = inspect(job, dives);
  const findings = kept(inspection.findings);
  if (findings.length > JOB_LIMITS.findings)
    throw new UserError(
      `A report holds at most ${JOB_LIMITS.findings} findings, and this has ${findings.length}. Split the job.`,
    );
  const names = findings.flatMap(({ drawn, still, sonar }) => [drawn ?? still, sonar]);
  const pictures = await loadPictures(names, order, progress);
  const originals = await loadPictures(
    findings.map(({ drawn, still }) => (drawn && !pictures.has(drawn) ? still : undefined)),
    order,
    () => {},
  );
  const lost: number[] = [];
  const undrawn: number[] = [];
  const cards = findings.map((finding) => {
    const { drawn, still = '', sonar = '' } = finding;
    const block = findingBlock(finding, order);
    const picture = pictures.get(drawn ?? still) ?? originals.get(still);
    if (still && !picture) {
      block.facts.push(['Picture', 'Missing or damaged']);
      lost.push(block.number);
    } else if (drawn && !pictures.has(drawn)) undrawn.push(block.number);
    return { ...block, picture, sonar: pictures.get(sonar) };
  });
  const chart = await chartFigure(findings, order);
  const diveBlocks = dives.flatMap((dive, i): Block[] => [
    ...(whole
      ? [
          {
            kind: 'subheading',
            text: `Dive ${i + 1}${dive.title && dive.title !== dive.job.title ? `: ${dive.title}` : ''}${dive.simulated ? ' (simulated)' : ''}`,
          } as const,
        ]
      : []),
    {
      kind: 'figure',
      description: 'Depth profile',
      figure: profileFigure(
        dive,
        findings.filter((finding) => finding.dive === dive.id),
        order,
      ),
    },
    { kind: 'facts', rows: diveFacts(dive, order) },
    ...[...checklistTable(dive), alarmsTable(dive)].filter(hasRows),
  ]);
  // A page with nothing on it but signatures could be put behind any report.
  const last = diveBlocks.at(-1);
  if (last && 'rows' in last) last.keepsNext = true;
  const blocks: Block[] = [
    ...(dives.some(({ simulated }) => simulated) ? [SIMULATED] : []),
    { kind: 'facts', rows: jobFacts(order) },
    ...section('Summary', [
      severityBlock(inspection),
      { kind: 'text', text: summaryText(inspection, order) },
      ...(whole && job.conclusion ? [{ kind: 'text', text: job.conclusion } as const] : []),
      ...[findingsTable(inspection, order)].filter(hasRows),
    ]),
    ...section(
      'Chart',
      chart
        ? [
            { kind: 'figure', description: 'The track, and where each finding is', figure: chart.figure },
            { kind: 'caption', text: chart.caption },
          ]
        : [],
    ),
    ...section('Findings', cards),
    ...section('Readings', readingsTables(inspection, order)),
    ...section('Parts', whole ? [partsTable(inspection)].filter(hasRows) : []),
    ...section(whole ? 'Dives' : 'Depth profile and checklists', diveBlocks),
    ...section('Signatures', [
      {
        kind: 'signatures',
        roles: ['Inspected by', 'Accepted for the client'],
        lines: ['Name', 'Signature', 'Date'],
      },
    ]),
  ];
  const kind = whole ? 'Underwater inspection report' : 'Dive report';
  return {
    report: { kind, title: titleOf(order), company, logo, paper, blocks },
    notes: [...missingNote('picture', lost), ...missingNote('drawing', undrawn)],
  };
}
