import { clockText } from '@shared/display/texts';
import type { Finding, Inspection, PartState } from '@shared/inspection/inspection';
import { ratingText } from '@shared/inspection/plan';
import { kept } from '@shared/inspection/rows';
import { markup, type Content } from '../system/markup';
import { SUMS_FILE } from './packs/checksums';
import type { ReportContent } from './reports/document';
import { cueFor, findingBlock, jobFacts, statusOf, titleOf, warnings } from './reports/facts';
import { blockHtml, findingHtml, pageHead } from './reports/html';
import { planBlocks } from './reports/plan-blocks';
import { summaryText, totalsBlock } from './reports/summary';
import { cuesOfParts, remarkOn } from './reports/tables';
import type { Cue } from './video/films';

interface Link {
  label: string;
  path: string;
}

/** What a hand-over folder holds, by paths within it. Findings are by their numbers. */
export interface Handed {
  findings: Map<string, { pictures: string[]; sonar?: string; clip?: string }>;
  files: Link[];
}

const ALWAYS: Link[] = [
  { label: 'The report (PDF)', path: 'report.pdf' },
  { label: 'Findings and readings (spreadsheet)', path: 'findings-and-readings.xlsx' },
];

const links = (list: Link[]) =>
  markup`<ul class="links">${list.map(({ label, path }) => markup`<li><a href="${path}">${label}</a></li>`)}</ul>`;
const image = (path: string | undefined, alt: string) =>
  path && markup`<a href="${path}"><img loading="lazy" src="${path}" alt="${alt}"></a>`;
const watch = (cue: Cue | undefined) =>
  cue &&
  markup`<a href="${cue.file}#t=${cue.seconds.toFixed(1)}">${cue.file} at ${clockText(cue.seconds)}</a>`;
const headed = (title: string, content: Content[]) =>
  content.length > 0 ? markup`<h2>${title}</h2>${content}` : '';

function card(finding: Finding, content: ReportContent, { findings }: Handed) {
  const { number } = finding;
  const { pictures, sonar, clip } = findings.get(number)!;
  const poster = pictures[0] && markup` poster="${pictures[0]}"`;
  const stills = pictures.map((path) => image(path, `Finding ${number}`));
  const shown = clip
    ? markup`<video controls preload="none" src="${clip}"${poster} aria-label="Clip of finding ${number}"></video>`
    : stills.shift();
  const block = findingBlock(finding, content);
  const facts = block.facts.filter(([label]) => label !== 'Video');
  return findingHtml(
    { ...block, facts },
    shown,
    [watch(cueFor(finding, content)), image(sonar, 'Sonar')],
    stills,
  );
}

function partRow(part: PartState, cue: Cue | undefined) {
  const found = part.findings.map(({ number }) => markup`<a href="#finding-${number}">${number}</a> `);
  return markup`<tr id="part-${part.id}"><td dir="auto">${part.name}</td><td dir="auto" style="color: ${part.worst.colour}; font-weight: 600">${ratingText(part)}</td><td>${found}</td><td>${watch(cue)}</td><td dir="auto">${remarkOn(part)}</td></tr>\n`;
}

/** It has no script, and opens from a disk in any browser. */
export function indexPage(inspection: Inspection, content: ReportContent, handed: Handed): string {
  const { company, logo, films } = content;
  const kind = ['Inspection records', statusOf(content)].join('  ·  ');
  const head = pageHead(
    { title: titleOf(content), kind, company, logo },
    "img-src 'self' data: file:; media-src 'self' file:",
  );
  const cues = cuesOfParts(content);
  const rows = inspection.parts.map((part) => partRow(part, cues.get(part.id)));
  const titles = ['Part', 'Rating', 'Findings', 'Video', 'Remarks'].map((title) => markup`<th>${title}</th>`);
  return markup`${head}${warnings(content).map((block) => blockHtml(block))}
    ${headed(
      'Plan',
      planBlocks(inspection).map((block) => blockHtml(block, undefined, true)),
    )}
    ${blockHtml(totalsBlock(inspection, content))}<p>${summaryText(inspection, content)}</p>
    ${blockHtml({ kind: 'facts', rows: jobFacts(content) })}${links(ALWAYS)}
    ${headed(
      'Findings',
      kept(inspection.findings).map((finding) => card(finding, content, handed)),
    )}
    ${headed('Parts', rows.length > 0 ? [markup`<table><thead><tr>${titles}</tr></thead>${rows}</table>`] : [])}
    <h2>Videos and other files</h2>${links([...films, ...handed.files, { label: 'SHA-256 sums of every file', path: SUMS_FILE }])}</html>`
    .text;
}
