import { compassDegrees, degrees } from '../maths/scalar';
import { formatNumber, formatValue, unitOf, type UnitSystem } from './units';

export const utcText = (milliseconds: number): string =>
  `${new Date(milliseconds).toISOString().slice(0, 19).replace('T', ' ')} UTC`;

/** Three figures, as a bearing is spoken. */
export const headingText = (heading: number): string =>
  Number.isFinite(heading)
    ? `${formatNumber(compassDegrees(Math.round(degrees(heading))), 0).padStart(3, '0')}°`
    : '–';

export function clockText(seconds: number): string {
  const whole = Math.max(0, Math.floor(seconds));
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  return `${hours > 0 ? `${hours}:${String(minutes).padStart(2, '0')}` : minutes}:${String(whole % 60).padStart(2, '0')}`;
}

export interface Overlay {
  utcMs: number;
  heading: number;
  depth: number;
  title: string;
  units: UnitSystem;
}

/** The line that subtitles, stills and clips all carry. */
export function overlayText({ utcMs, heading, depth, title, units }: Overlay): string {
  return [
    utcText(utcMs),
    `Heading ${headingText(heading)}`,
    `Depth ${formatValue(depth, unitOf('length', units))}`,
    title,
  ]
    .filter(Boolean)
    .join('  ·  ');
}
