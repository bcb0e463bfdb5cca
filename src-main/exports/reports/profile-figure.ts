import { localTime } from '@shared/display/texts';
import { formatValue, unitOf } from '@shared/display/units';
import type { Dive } from '@shared/contract/dive';
import type { Finding } from '@shared/inspection/inspection';
import { badges, figureOf, pathThrough, type Spot } from './badges';
import { COLOURS, type Figure, type ReportContent } from './document';
import { markup } from '../../system/markup';

const WIDTH = 1000;
const HEIGHT = 290;
const PLOT = { left: 70, top: 16, right: 960, bottom: 256 };

const TIME_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800];
const MOST_STEPS = 6;
const HOUR = 3600;

/** Round times, in seconds from zero. */
export function timeTicks(duration: number): number[] {
  const least = duration / MOST_STEPS;
  const step = TIME_STEPS.find((each) => each >= least) ?? HOUR * Math.ceil(least / HOUR);
  return Array.from({ length: 1 + Math.floor(duration / step) }, (_, i) => i * step);
}

/** Depth against the time of day, which nobody can take for a time in a video, with the dive's findings on it. */
export function profileFigure(
  { profile: { step, depths }, duration, maxDepth, startedAt, utcOffset }: Dive,
  findings: Finding[],
  { units }: ReportContent,
): Figure {
  const unit = unitOf('length', units);
  const { left, top, right, bottom } = PLOT;
  // An even number in the user's unit, so that its quarters are round.
  const deepest = (2 * Math.max(1, Math.ceil((unit.factor * (maxDepth ?? 0)) / 2))) / unit.factor;
  const spot = (time: number, depth: number): Spot => [
    left + ((right - left) * Math.min(time, duration)) / (duration || 1),
    top + ((bottom - top) * Math.max(0, depth)) / deepest,
  ];
  const lines: Spot[][] = [[]];
  depths.forEach((depth, i) => (depth === null ? lines.push([]) : lines.at(-1)!.push(spot(i * step, depth))));
  const grid = [0, 0.25, 0.5, 0.75, 1].map((share) => {
    const [, y] = spot(0, share * deepest);
    return markup`<path d="M${left} ${y}H${right}" stroke="${COLOURS.line}"/><text x="${left - 10}" y="${y + 5}" text-anchor="end">${formatValue(share * deepest, unit, 1)}</text>`;
  });
  const times = timeTicks(duration).map(
    (time) =>
      markup`<text x="${spot(time, 0)[0]}" y="${bottom + 26}" text-anchor="middle">${localTime(Date.parse(startedAt) + 1000 * time, utcOffset).time}</text>`,
  );
  const water = lines
    .filter((line) => line.length > 1)
    .map(
      (line) =>
        markup`<path d="${pathThrough([[line[0]![0], top], ...line, [line.at(-1)![0], top]])}" fill="${COLOURS.accent}" fill-opacity="0.1"/><path d="${pathThrough(line)}" fill="none" stroke="${COLOURS.accent}" stroke-width="2" stroke-linejoin="round"/>`,
    );
  const marks = findings.map((finding): [Finding, Spot] => [finding, spot(finding.time, finding.depth ?? 0)]);
  return figureOf(WIDTH, HEIGHT, [grid, times, water, badges(marks, { ...PLOT, top: 0 })]);
}
