import type { Dive } from '@shared/contract/dive';
import { inspect, type Finding, type Inspection } from '@shared/inspection/inspection';
import { counted } from '@shared/inspection/names';
import { kept } from '@shared/inspection/rows';
import type { Work } from '../../system/work';
import { chartFigure } from './chart-figure';
import {
  paragraphs,
  section,
  table,
  type Block,
  type FindingBlock,
  type Report,
  type ReportContent,
} from './document';
import { diveFacts, findingBlock, jobFacts, statusOf, titleOf, warnings } from './facts';
import { scopeAndMethod } from './method';
import { loadPictures } from './pictures';
import { planBlocks } from './plan-blocks';
import { profileFigure } from './profile-figure';
import { findingsTable, summaryBlocks } from './summary';
import { crewTables, lastTimeTables, NO_PAST, partsTable, readingsTables } from './tables';

const missingNote = (what: string, numbers: Set<string>): string[] =>
  numbers.size > 0
    ? [
        `The ${what} is missing or damaged for ${counted(numbers.size, 'finding')}: ${[...numbers].slice(0, 10).join(', ')}${numbers.size > 10 ? ' and more' : ''}.`,
      ]
    : [];

async function cardsOf(findings: Finding[], content: ReportContent, progress: Work['progress']) {
  const all = findings.flatMap(({ pictures }) => pictures);
  const shown = await loadPictures(
    all.map(({ name, drawn }) => drawn ?? name),
    content,
    progress,
  );
  const undrawnNames = all.flatMap(({ name, drawn }) => (drawn && !shown.has(drawn) ? name : []));
  const originals = await loadPictures(undrawnNames, content, () => {});
  const lost = new Set<string>();
  const undrawn = new Set<string>();
  const cards = findings.map((finding): FindingBlock => {
    const card = findingBlock(finding, content);
    for (const { name, drawn, kind } of finding.pictures) {
      const picture = shown.get(drawn ?? name) ?? originals.get(name);
      if (!picture) lost.add(card.number);
      else if (kind === 'sonar' && !card.sonar) card.sonar = picture;
      else card.pictures.push(picture);
      if (picture && drawn && !shown.has(drawn)) undrawn.add(card.number);
    }
    if (lost.has(card.number)) card.facts.push(['Picture', 'Missing or damaged']);
    return card;
  });
  return { cards, notes: [...missingNote('picture', lost), ...missingNote('drawing', undrawn)] };
}

function diveBlocks(dive: Dive, { dives, findings, job }: Inspection, content: ReportContent): Block[] {
  const { whole } = content;
  const at = dives.findIndex(({ id }) => id === dive.id);
  const title = dives[at]?.title;
  const text = `Dive ${at + 1}${title ? `: ${title}` : ''}${dive.simulated ? ' (simulated)' : ''}`;
  const own = kept(findings).filter((finding) => finding.dive === dive.id);
  return [
    ...(whole ? [{ kind: 'subheading', text } as const] : []),
    { kind: 'figure', description: 'Depth profile', figure: profileFigure(dive, own, content) },
    { kind: 'facts', rows: diveFacts(dive, content) },
    // The report of a dive that is in no job has no client, and is the crew's own.
    ...(job.showsCrew || !job.id ? crewTables(dive) : []),
  ];
}

function changesBlocks({ changes, records }: ReportContent): Block[] {
  const rows = table(changes ?? [], [
    ['What', 45, ([what]) => what],
    ['Change', 55, ([, how]) => how],
  ]);
  const none = paragraphs(
    changes?.length === 0 && records.issues.length > 0 ? 'Nothing that was found has changed.' : '',
  );
  return section('Changes since the last revision', [...rows, ...none]);
}

/** Also returns what the user should know of it. */
export async function compose(
  content: ReportContent,
  progress: Work['progress'],
): Promise<{ report: Report; notes: string[] }> {
  const { records, dives, whole, company, logo, paper } = content;
  const inspection = inspect(records);
  const { job, parts, earlier } = inspection;
  const findings = kept(inspection.findings);
  const { cards, notes } = await cardsOf(findings, content, progress);
  const chart = await chartFigure(findings, content);
  const ofJob = (blocks: Block[]) => (whole ? blocks : []);
  const blocks: Block[] = [
    ...warnings(content),
    { kind: 'facts', rows: jobFacts(content) },
    ...section('Summary', summaryBlocks(inspection, content)),
    ...ofJob([
      ...section('Conclusion', paragraphs(job.conclusion)),
      ...section('Recommendations', paragraphs(job.recommendations || 'None were given.')),
      ...section('Plan', planBlocks(inspection)),
      ...changesBlocks(content),
      ...section('Scope and method', scopeAndMethod(inspection, content)),
      ...section('Last time and this time', lastTimeTables(inspection)),
    ]),
    ...section('Findings', [
      ...(whole && parts.length > 0 ? findingsTable(findings, content) : []),
      ...cards,
    ]),
    ...section('Readings', readingsTables(inspection, content)),
    ...ofJob(section('Parts', partsTable(inspection, content))),
    ...section(
      'Chart',
      chart
        ? [
            { kind: 'figure', description: 'The track, and where each finding is', figure: chart.figure },
            { kind: 'caption', text: chart.caption },
          ]
        : [],
    ),
    ...section(
      whole ? 'Dives' : 'The dive',
      dives.flatMap((dive) => diveBlocks(dive, inspection, content)),
    ),
  ];
  // A page with nothing on it but signatures could be put behind any report.
  const last = blocks.at(-1)!;
  if ('rows' in last) last.keepsNext = true;
  const roles = whole
    ? ['Written by', 'Checked by', 'Accepted for the client']
    : ['Inspected by', 'Accepted for the client'];
  blocks.push(
    ...section('Signatures', [{ kind: 'signatures', roles, lines: ['Name', 'Signature', 'Date'] }]),
  );
  const kind = [whole ? 'Underwater inspection report' : 'Dive report', statusOf(content)]
    .filter(Boolean)
    .join('  ·  ');
  const unanswered = earlier.filter(({ answer }) => !answer).length;
  return {
    report: { kind, status: statusOf(content), title: titleOf(content), company, logo, paper, blocks },
    notes: [
      ...records.problems,
      ...(whole && job.follows && !records.past ? [`${NO_PAST} Import that job too.`] : []),
      ...content.missingVideo,
      ...notes,
      ...dives.flatMap(({ id, damage }) => (whole ? damage.map((text) => `${id}: ${text}`) : [])),
      ...(unanswered > 0
        ? [`No answer was given to ${counted(unanswered, 'earlier finding')}, so the report says "not seen".`]
        : []),
    ],
  };
}
