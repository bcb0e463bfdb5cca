import { clockText, headingText, localText, localTime } from '@shared/display/texts';
import { formatValue, smallLengthUnit, unitOf } from '@shared/display/units';
import type { Dive } from '@shared/contract/dive';
import { lengthsOf } from '@shared/inspection/finding';
import { countsBySeverity, findingTitle, type Finding, type Inspection } from '@shared/inspection/inspection';
import { severityColour, UNRATED } from '@shared/inspection/lists';
import { placeText } from '@shared/navigation/coordinates';
import type { Block, Fact, FindingBlock, ReportContent } from './document';

// What both a report and a hand-over folder's page say.

export const SIMULATED: Block = {
  kind: 'warning',
  text: 'This holds simulated dives. They are practice, and record no real asset.',
};

const given = (facts: (Fact | false | undefined)[]) =>
  facts.filter((fact): fact is Fact => !!fact && fact[1] !== '');

export const depthText = (depth: number | null, { units }: ReportContent): string =>
  formatValue(depth ?? NaN, unitOf('length', units), 1);

export const titleOf = ({ job, dives: [dive], whole }: ReportContent): string =>
  (whole ? job.title : dive?.title || job.title) || 'Dive report';

export function jobFacts({ job, dives, whole }: ReportContent): Fact[] {
  const all = (textOf: (dive: Dive) => string) => [...new Set(dives.map(textOf).filter(Boolean))];
  const field = (key: 'title' | 'client' | 'site') => job[key] || all((dive) => dive.job[key]).join(', ');
  const dates = all(({ startedAt, utcOffset }) => localTime(Date.parse(startedAt), utcOffset).date);
  return given([
    !whole && ['Job', field('title')],
    ['Client', field('client')],
    ['Site', field('site')],
    ['Asset', job.asset],
    ['Date', dates.length > 1 ? `${dates[0]} to ${dates.at(-1)}` : dates.join()],
    ['Pilot', all((dive) => dive.job.pilot).join(', ')],
    ['Vehicle', all(({ vehicle, simulated }) => `${vehicle}${simulated ? ' (simulated)' : ''}`).join(', ')],
  ]);
}

export const diveFacts = (dive: Dive, content: ReportContent): Fact[] => [
  ['Start', localText(Date.parse(dive.startedAt), dive.utcOffset)],
  ['Duration', clockText(dive.duration)],
  ['Greatest depth', formatValue(dive.maxDepth ?? NaN, unitOf('length', content.units))],
  ...dive.damage.map((note): Fact => ['Log', note]),
];

export const severityBlock = (inspection: Inspection): Block => ({
  kind: 'tiles',
  tiles: countsBySeverity(inspection).map(([label, count]) => ({
    label,
    count,
    colour: severityColour(inspection.job.severities, label),
  })),
});

export function findingBlock(finding: Finding, content: ReportContent): FindingBlock {
  const { number, severity, note, utcMs, utcOffset, diveNumber, time, depth, heading, place, shapes } =
    finding;
  return {
    ...{ kind: 'finding', number: number!, title: findingTitle(finding), note },
    severity: severity || UNRATED,
    colour: severityColour(content.job.severities, severity),
    facts: given([
      ['Time', localText(utcMs, utcOffset)],
      ['Dive', `${content.whole ? `${diveNumber}, ` : ''}at ${clockText(time)}`],
      ['Depth', depthText(depth, content)],
      ['Heading', headingText(heading ?? NaN, 'magnetic')],
      place && ['Position', placeText(place, content.coordinates)],
      [
        'Measured',
        lengthsOf(shapes)
          .map((metres) => formatValue(metres, smallLengthUnit(content.units)))
          .join(', '),
      ],
    ]),
  };
}
