import type { Finding } from '@shared/inspection/inspection';
import { clamp } from '@shared/maths/scalar';
import { COLOURS, type Figure } from './document';
import { markup, type Content, type Markup } from '../../system/markup';

export type Spot = [x: number, y: number];
type Box = Record<'left' | 'top' | 'right' | 'bottom', number>;

const RADIUS = 13;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
const MOST_TRIES = 3000;
/** With more than so many, numbers would hide the figure, and each is only a dot. */
const MOST_NUMBERED = 80;

export const figureOf = (width: number, height: number, content: Content): Figure => ({
  ...{ width, height },
  svg: markup`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="Inter, Arial, sans-serif" font-size="15" fill="${COLOURS.quiet}"><rect width="${width}" height="${height}" fill="#fff"/>${content}</svg>`
    .text,
});

export const pathThrough = (spots: readonly Spot[]): string =>
  `M${spots.map((spot) => spot.map((part) => part.toFixed(1)).join(' ')).join('L')}`;

/** Each finding's number at its spot, or as near as there is room, with a line to the spot. */
export function badges(marks: [Finding, Spot][], { left, top, right, bottom }: Box): Markup {
  const placed: Spot[] = [];
  const drawn = marks.map(([{ number, grade }, spot]) => {
    let at = spot;
    // A sunflower's spiral, which fills the room round a spot evenly.
    for (let i = 0; i < MOST_TRIES && marks.length <= MOST_NUMBERED; i++) {
      const reach = 7 * Math.sqrt(i);
      const [x, y] = (at = [
        clamp(spot[0] + reach * Math.sin(i * GOLDEN_ANGLE), left + RADIUS, right - RADIUS),
        clamp(spot[1] - reach * Math.cos(i * GOLDEN_ANGLE), top + RADIUS, bottom - RADIUS),
      ]);
      if (placed.every((other) => (other[0] - x) ** 2 + (other[1] - y) ** 2 > (2 * RADIUS + 1) ** 2)) break;
    }
    placed.push(at);
    const [x, y] = at.map((part) => part.toFixed(1));
    const colour = grade.colour;
    // Another computer's number has its letters above its figures.
    const [figures, series] = number.split('-').reverse();
    const letters =
      series &&
      markup`<text x="${x}" y="${y}" dy="-0.6em" text-anchor="middle" fill="#fff" font-size="6.5">${series}</text>`;
    return {
      line: markup`<path d="${pathThrough([spot, at])}" stroke="${colour}" stroke-width="1.2"/><circle cx="${spot[0].toFixed(1)}" cy="${spot[1].toFixed(1)}" r="3" fill="${colour}"/>`,
      badge: markup`<circle cx="${x}" cy="${y}" r="${RADIUS}" fill="${colour}" stroke="#fff" stroke-width="1.5"/><text x="${x}" y="${y}" dy="${series ? 0.65 : 0.36}em" text-anchor="middle" fill="#fff" font-weight="600" font-size="${series ? 9 : [14, 14, 11.5, 9][figures!.length - 1]}">${figures}</text>${letters}`,
    };
  });
  return markup`${drawn.map(({ line }) => line)}${marks.length <= MOST_NUMBERED ? drawn.map(({ badge }) => badge) : []}`;
}
