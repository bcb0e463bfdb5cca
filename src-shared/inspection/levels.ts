import { nameKey } from './names';
import { inOrder, present, type LevelPoint, type Row } from './rows';

const MINUTE = 60_000;
/** The longest gaps that are bridged: between typed levels, in a gauge's record, and from a high water to a low. */
export const REACH = { typed: 180 * MINUTE, gauge: 30 * MINUTE, turn: 14 * 60 * MINUTE };
/** A file with a level each hour may miss one. */
const STEPS_BRIDGED = 2.5;

/** The water's level above the datum at a time. Nothing, where the levels that were given do not say. */
export type LevelAt = (utcMs: number) => number | undefined;

function usualStep(points: readonly LevelPoint[]): number {
  const steps = points.slice(1, 200).map(([time], i) => time - points[i]![0]);
  return steps.sort((a, b) => a - b)[steps.length >> 1] ?? 0;
}

function levelIn(points: readonly LevelPoint[], reach: number, utcMs: number): number | undefined {
  let after = 0;
  for (let end = points.length; after < end;) {
    const middle = (after + end) >> 1;
    if (points[middle]![0] < utcMs) after = middle + 1;
    else end = middle;
  }
  const from = points[after - 1];
  const to = points[after];
  if (to?.[0] === utcMs) return to[1];
  if (!from || !to) return undefined;
  const gap = to[0] - from[0];
  const share = (utcMs - from[0]) / gap;
  const turns = from[2] && to[2] === -from[2];
  if (gap > (turns ? REACH.turn : reach)) return undefined;
  return from[1] + (to[1] - from[1]) * (turns ? (1 - Math.cos(Math.PI * share)) / 2 : share);
}

export const levelsAbove = (datum: string, levels: readonly Row<'levels'>[]): Row<'levels'>[] =>
  inOrder(present(levels).filter((each) => nameKey(each.datum) === nameKey(datum)));

/** Where two sources cover a time, the one that was given last is taken. */
export function waterLevel(datum: string, all: readonly Row<'levels'>[]): LevelAt {
  const levels = levelsAbove(datum, all).reverse();
  const typed = levels.filter(({ source }) => !source);
  const series = levels
    .filter((each) => each.source || each === typed[0])
    .map(({ source, points }): [LevelPoint[], number] =>
      source
        ? [points, Math.min(REACH.typed, Math.max(REACH.gauge, STEPS_BRIDGED * usualStep(points)))]
        : [typed.flatMap((each) => each.points).sort((a, b) => a[0] - b[0]), REACH.typed],
    );
  return (utcMs) => series.map((each) => levelIn(...each, utcMs)).find((level) => level !== undefined);
}

export function elevationOf(level: number | undefined, depth: number | undefined): number | undefined {
  const elevation = (level ?? NaN) - (depth ?? NaN);
  return Number.isFinite(elevation) ? elevation : undefined;
}
