export type LinkQuality = 'Good' | 'Fair' | 'Poor';

/** The most that each grade allows: the share of exchanges unanswered, and the round trip in seconds. */
const GRADES: [LinkQuality, lost: number, roundTrip: number][] = [
  ['Good', 0.01, 0.02],
  ['Fair', 0.08, 0.05],
];

/** Over some seconds. A link with no round trip of its own, as rosbridge has none, is judged on its losses. */
export function gradeLink(link: Record<'answered' | 'lost' | 'roundTrip', number>): LinkQuality {
  const { answered, lost, roundTrip } = link;
  const share = lost / (answered + lost);
  return GRADES.find(([, most, slowest]) => share <= most && !(roundTrip > slowest))?.[0] ?? 'Poor';
}
