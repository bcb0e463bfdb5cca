import { formatLength } from '@shared/display/units';
import { USELESS_ERROR, type Inspection } from '@shared/inspection/inspection';
import { levelsAbove } from '@shared/inspection/levels';
import { counted } from '@shared/inspection/names';
import { groupsOf } from '@shared/inspection/plan';
import { kept } from '@shared/inspection/rows';
import { paragraphs, subsection, type Block, type ReportContent } from './document';
import { vehiclesOf } from './facts';

/** The author's own words come first, and then what the records themselves show. */
export function scopeAndMethod(inspection: Inspection, { dives, films, units }: ReportContent): Block[] {
  const { job, parts, severities, records } = inspection;
  const taken = [...kept(inspection.findings), ...kept(inspection.readings)];
  const groups = groupsOf(parts).filter(({ name }) => name).length;
  const levels = levelsAbove(job.datum, records.levels);
  const sources = [
    levels.some(({ source }) => source) && 'a tide file',
    levels.some(({ source }) => !source) && 'typed levels',
  ].filter(Boolean);
  const unplaced = taken.filter(({ elevation }) => elevation === undefined).length;
  const scope = [
    `The work was the underwater inspection of ${job.asset || 'the asset'}${job.site ? `, at ${job.site}` : ''}.`,
    parts.length > 0 &&
      `It covers ${counted(parts.length, 'part')}${groups > 0 ? ` in ${counted(groups, 'group')}` : ''}, as listed under Parts.`,
  ];
  const method = [
    dives.length > 0 &&
      `It was made by remotely operated vehicle (${vehiclesOf(dives)}), on ${counted(dives.length, 'dive')}.`,
    severities.length > 0 &&
      `The severities, from the least, are ${severities.map(({ name }) => name).join(', ')}.`,
    parts.length > 0 &&
      'A part counts as inspected only when a person has rated it. Its rating is no better than its worst finding or reading, unless a reason is given.',
    'Depths are below the surface at the time, and times of day are local.',
    sources.length > 0 &&
      `An elevation is the water's level above ${job.datum}, from ${sources.join(' and ')}, less the depth.`,
    sources.length > 0 &&
      unplaced > 0 &&
      `No level covers ${unplaced} of the findings and readings, so those have none.`,
    taken.some(({ placeError }) => placeError !== undefined) &&
      `A position's error holds it 95 times in 100, and one that is worse than ${formatLength(USELESS_ERROR, units)} is left out.`,
    films.length > 0 &&
      'Each time in a video is the time in the file named beside it, in the folder that is handed over.',
  ];
  const sentences = (all: (string | false)[]) => paragraphs(all.filter(Boolean).join(' '));
  return [
    ...subsection('Scope', [...paragraphs(job.scope), ...sentences(scope)]),
    ...subsection('Method', [...paragraphs(job.method), ...sentences(method)]),
  ];
}
