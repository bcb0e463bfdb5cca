import { kept, type Inspection } from '@shared/inspection/inspection';
import type { ReportContent } from './reports/document';
import { findingBlock, jobFacts, severityBlock, SIMULATED, titleOf } from './reports/facts';
import { blockHtml, findingHtml, pageHead } from './reports/html';
import { markup } from '../system/markup';
import { SUMS_FILE } from './packs/checksums';

interface Link {
  label: string;
  path: string;
}

/** What a hand-over folder holds, by paths within it. Findings are by their numbers. */
export interface Handed {
  findings: Map<number, Partial<Record<'picture' | 'sonar' | 'clip', string>>>;
  videos: Link[];
  files: Link[];
}

const ALWAYS: Link[] = [
  { label: 'The report (PDF)', path: 'report.pdf' },
  { label: 'Findings and readings (spreadsheet)', path: 'findings-and-readings.xlsx' },
];

const links = (list: Link[]) =>
  markup`<ul class="links">${list.map(({ label, path }) => markup`<li><a href="${path}">${label}</a></li>`)}</ul>`;

/** It has no script, and opens from a disk in any browser. */
export function indexPage(
  inspection: Inspection,
  content: ReportContent,
  { findings, videos, files }: Handed,
): string {
  const cards = kept(inspection.findings).map((finding) => {
    const { picture, sonar, clip } = findings.get(finding.number!)!;
    const image = (path: string | undefined, alt: string) =>
      path ? markup`<a href="${path}"><img loading="lazy" src="${path}" alt="${alt}"></a>` : '';
    const poster = picture ? markup` poster="${picture}"` : '';
    const shown = clip
      ? markup`<video controls preload="none" src="${clip}"${poster} aria-label="Clip of finding ${finding.number}"></video>${picture ? markup`<a href="${picture}">The still</a>` : ''}`
      : image(picture, `Finding ${finding.number}`);
    return findingHtml(findingBlock(finding, content), shown, image(sonar, 'Sonar'));
  });
  const head = pageHead(
    { title: titleOf(content), kind: 'Inspection records', company: content.company, logo: content.logo },
    "img-src 'self' data: file:; media-src 'self' file:",
  );
  return markup`${head}${content.dives.some(({ simulated }) => simulated) ? blockHtml(SIMULATED) : ''}${blockHtml({ kind: 'facts', rows: jobFacts(content) })}
    ${links(ALWAYS)}<h2>Findings</h2>${blockHtml(severityBlock(inspection))}${cards}
    <h2>Videos and other files</h2>${links([...videos, ...files, { label: 'SHA-256 sums of every file', path: SUMS_FILE }])}</html>`
    .text;
}
