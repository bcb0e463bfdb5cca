import type { ReactNode } from 'react';

export interface Stroke {
  label: string;
  dashed?: boolean;
  /** Which of the theme's series colours; by default, its place in the plot. */
  colour?: number;
}

export const MARGIN = { top: 8, right: 14, bottom: 0, left: 0 };
const AXIS = {
  type: 'number',
  tickLine: false,
  stroke: 'var(--line)',
  tick: { fill: 'var(--quiet)' },
  allowDataOverflow: true,
} as const;
export const X_AXIS = { ...AXIS, height: 20 };
export const Y_AXIS = { ...AXIS, width: 46 };
export const GRID = { stroke: 'var(--line)', strokeOpacity: 0.45 };

export const strokeOf = ({ dashed, colour }: Stroke, index: number) => ({
  stroke: `var(--series-${(colour ?? index) % 8})`,
  strokeDasharray: dashed ? '5 4' : undefined,
  strokeWidth: 1.5,
});

/** These divide a turn, so that the ticks stay round on both sides of north. */
const COMPASS_STEPS = [15, 30, 45, 90, 180];

/** Round ticks that span from `low` to `high`, and at least `least`. */
export function niceTicks(low: number, high: number, least: number, compass = false): number[] {
  if (!(low <= high)) {
    low = 0;
    high = 0;
  }
  const pad = Math.max(0, least - (high - low)) / 2;
  const rough = (high - low + 2 * pad) / 4;
  const decimal = [1, 2, 5, 10].map((digit) => digit * 10 ** Math.floor(Math.log10(rough)));
  const step =
    [...(compass && rough > 10 ? COMPASS_STEPS : []), ...decimal].find((size) => size >= rough) ?? 1;
  const first = Math.floor((low - pad) / step);
  const last = Math.ceil((high + pad) / step);
  return Array.from({ length: last - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(10)));
}

export function Key({ line, index, children }: { line: Stroke; index: number; children?: ReactNode }) {
  return (
    <span className="key">
      <svg width="14" height="4" aria-hidden>
        <path d="M0 2h14" {...strokeOf(line, index)} strokeWidth={3} />
      </svg>
      {line.label} {children}
    </span>
  );
}
