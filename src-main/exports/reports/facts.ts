import type { Dive } from '@shared/contract/dive';
import { clockText, elevationText, headingText, localText, localTime } from '@shared/display/texts';
import { formatValue, smallLengthUnit, unitOf } from '@shared/display/units';
import { lengthsOf } from '@shared/inspection/finding';
import type { Grade } from '@shared/inspection/grades';
import { findingTitle, type Finding } from '@shared/inspection/inspection';
import { placeText } from '@shared/navigation/coordinates';
import { cueOf, type Cue } from '../video/films';
import type { Block, Cell, Fact, FindingBlock, ReportContent } from './document';

// What both a report and a hand-over folder's page say.

const given = (facts: (Fact | false | undefined)[]) =>
  facts.filter((fact): fact is Fact => !!fact && fact[1] !== '');

export const depthText = (depth: number | undefined, { units }: ReportContent): string =>
  formatValue(depth ?? NaN, unitOf('length', units), 1);

export const dateText = ({ utcMs, utcOffset }: { utcMs: number; utcOffset?: number }): string =>
  localTime(utcMs, utcOffset).date;

export const gradeCell = ({ name, colour }: Grade, text = name): Cell => ({ text, colour });

export const titleOf = ({ records: { job }, dives: [dive], whole }: ReportContent): string =>
  (whole ? job.title : dive?.title || job.title) || 'Dive report';

/** Nothing, for one dive's report, which is never issued. */
export function statusOf({ whole, issue }: ReportContent): string {
  if (!issue) return whole ? 'Draft' : '';
  return `${issue.isCopy ? 'Copy of report' : 'Report'} ${issue.number}, revision ${issue.revision}`;
}

export function warnings({ dives, records }: ReportContent): Block[] {
  const texts = [
    dives.some(({ simulated }) => simulated) &&
      'This holds simulated dives. They are practice, and record no real asset.',
    // The problems' own words name this computer's files.
    records.problems.length > 0 &&
      'Some records of this work were damaged or missing, so findings may be missing here.',
  ];
  return texts.flatMap((text) => (text ? { kind: 'warning', text } : []));
}

export function jobFacts({ records: { job }, dives, whole, issue }: ReportContent): Fact[] {
  const all = (textOf: (dive: Dive) => string) => [...new Set(dives.map(textOf).filter(Boolean))];
  const field = (key: 'title' | 'client' | 'site') =>
    job.id ? job[key] : all((dive) => dive.job[key]).join(', ');
  const dates = all(({ startedAt, utcOffset }) => dateText({ utcMs: Date.parse(startedAt), utcOffset }));
  const issuedOn = issue && dateText({ ...issue, utcMs: Date.parse(issue.issuedAt) });
  return given([
    !whole && ['Job', field('title')],
    ['Client', field('client')],
    ['Site', field('site')],
    ['Asset', job.asset],
    ['Date', dates.length > 1 ? `${dates[0]} to ${dates.at(-1)}` : dates.join()],
    ['Pilot', all((dive) => dive.job.pilot).join(', ')],
    !whole && ['Vehicle', vehiclesOf(dives)],
    issue && ['Issued', `${issuedOn}. Written by ${issue.author}, and checked by ${issue.checker}.`],
  ]);
}

export const vehiclesOf = (dives: Dive[]): string =>
  [...new Set(dives.map(({ vehicle, simulated }) => `${vehicle}${simulated ? ' (simulated)' : ''}`))].join(
    ', ',
  );

export const diveFacts = (dive: Dive, { units, films, whole }: ReportContent): Fact[] =>
  given([
    ['Start', localText(Date.parse(dive.startedAt), dive.utcOffset)],
    ['Duration', clockText(dive.duration)],
    ['Greatest depth', formatValue(dive.maxDepth ?? NaN, unitOf('length', units))],
    whole && ['Video', films.flatMap((film) => (film.dive === dive.id ? film.path : [])).join(', ')],
    ...dive.damage.map((note): Fact => ['Log', note]),
  ]);

/** A job's report names the videos of its hand-over, and one dive's report names its recordings. */
export const cueFor = ({ dive, time }: { dive: string; time: number }, { films, whole }: ReportContent) =>
  cueOf(films, dive, time, !whole);

export const cueText = (cue: Cue | undefined): string =>
  cue ? `${cue.file} at ${clockText(cue.seconds)}` : '';

export function findingBlock(finding: Finding, content: ReportContent): FindingBlock {
  const { number, grade, note, utcMs, utcOffset, depth, elevation, heading, place, placeError, pictures } =
    finding;
  const { units, coordinates, records } = content;
  const lengths = pictures.flatMap(({ shapes }) => lengthsOf(shapes));
  const error =
    placeError === undefined
      ? ''
      : ` ± ${formatValue(Math.max(0.1, placeError), unitOf('length', units), 1)}`;
  return {
    ...{
      kind: 'finding',
      number,
      title: findingTitle(finding),
      note,
      severity: grade.name,
      colour: grade.colour,
    },
    facts: given([
      ['Time', localText(utcMs, utcOffset)],
      ['Video', cueText(cueFor(finding, content))],
      ['Depth', depthText(depth, content)],
      elevation !== undefined && ['Elevation', `${elevationText(elevation, units)} ${records.job.datum}`],
      ['Heading', headingText(heading ?? NaN, 'magnetic')],
      place && ['Position', placeText(place, coordinates) + error],
      ['Measured', lengths.map((metres) => formatValue(metres, smallLengthUnit(units))).join(', ')],
    ]),
    pictures: [],
  };
}
