import { compassDegrees, degrees } from '../maths/scalar';
import { formatNumber, formatValue, unitOf, type UnitSystem } from './units';

export const utcText = (milliseconds: number): string =>
  `${new Date(milliseconds).toISOString().slice(0, 19).replace('T', ' ')} UTC`;

/** Minutes east of UTC on this computer, at that time. */
export const ownOffset = (utcMs: number): number => 0 - new Date(utcMs).getTimezoneOffset();

export function localTime(utcMs: number, east = ownOffset(utcMs)): Record<'date' | 'time' | 'zone', string> {
  const text = new Date(utcMs + 60_000 * east).toISOString();
  const offset = new Date(60_000 * Math.abs(east)).toISOString().slice(11, 16);
  return { date: text.slice(0, 10), time: text.slice(11, 19), zone: `UTC${east < 0 ? '−' : '+'}${offset}` };
}

export const localText = (utcMs: number, east?: number): string =>
  Object.values(localTime(utcMs, east)).join(' ');

export type North = 'true' | 'magnetic';
export const NORTH_LETTERS = { true: 'T', magnetic: 'M' } as const;

/** Three figures, as a bearing is spoken, and the letter of its north. */
export const headingText = (heading: number, north?: North): string =>
  Number.isFinite(heading)
    ? `${formatNumber(compassDegrees(Math.round(degrees(heading))), 0).padStart(3, '0')}°${north ? NORTH_LETTERS[north] : ''}`
    : '–';

/** Always with its sign, which tells it from a depth. */
export function elevationText(metres: number | undefined, units: UnitSystem): string {
  if (metres === undefined) return '–';
  const text = formatValue(metres, unitOf('length', units), 1);
  return text.startsWith('−') ? text : `+${text}`;
}

export function clockText(seconds: number): string {
  const whole = Math.max(0, Math.floor(seconds));
  const hours = Math.floor(whole / 3600);
  const minutes = Math.floor(whole / 60) % 60;
  return `${hours > 0 ? `${hours}:${String(minutes).padStart(2, '0')}` : minutes}:${String(whole % 60).padStart(2, '0')}`;
}

export interface Overlay {
  utcMs: number;
  heading: number;
  depth: number;
  title: string;
  units: UnitSystem;
}

/** The line in a recording's subtitles. */
export function overlayText({ utcMs, heading, depth, title, units }: Overlay): string {
  const facing = `Heading ${headingText(heading, 'magnetic')}`;
  const down = `Depth ${formatValue(depth, unitOf('length', units))}`;
  return [utcText(utcMs), facing, down, title].filter(Boolean).join(' · ');
}
