import type { ReactNode } from 'react';
import { CartesianGrid, Line, LineChart, ReferenceLine, ResponsiveContainer, XAxis, YAxis } from 'recharts';
import type { Point } from '../station/history';
import { InTurn } from './in-turn';
import { GRID, Key, MARGIN, niceTicks, strokeOf, X_AXIS, Y_AXIS, type Stroke } from './plot-parts';

interface Props {
  title: string;
  lines: (Stroke & { points: Point[]; value?: ReactNode })[];
  xUnit?: string;
  height?: number;
  /** Values at which to rule a line. */
  limits?: number[];
}

/** A plot of data that stands still. */
export function Plot({ title, lines, xUnit = '', height, limits = [] }: Props) {
  const ticksOf = (axis: keyof Point, extra: number[] = []) => {
    const values = [...lines.flatMap(({ points }) => points.map((point) => point[axis])), ...extra].filter(
      Number.isFinite,
    );
    const low = Math.min(...values);
    const high = Math.max(...values);
    const ticks = niceTicks(low, high, high > low ? 0 : 1);
    return { ticks, domain: [ticks[0]!, ticks.at(-1)!] };
  };
  return (
    <figure className="plot" style={{ height }}>
      <figcaption>
        <b>{title}</b>
        {lines.map((line, i) => (
          <Key key={line.label} line={line} index={i}>
            {line.value}
          </Key>
        ))}
      </figcaption>
      <div className="plot-area" role="img" aria-label={title}>
        <InTurn>
          <ResponsiveContainer>
            <LineChart margin={MARGIN} accessibilityLayer={false}>
              <CartesianGrid {...GRID} />
              <XAxis {...X_AXIS} {...ticksOf('x')} dataKey="x" unit={xUnit} />
              <YAxis {...Y_AXIS} {...ticksOf('y', limits)} />
              {limits.map((limit, i) => (
                <ReferenceLine key={i} y={limit} stroke="var(--caution)" strokeDasharray="2 4" />
              ))}
              {lines.map((line, i) => (
                <Line
                  key={line.label}
                  data={line.points}
                  dataKey="y"
                  dot={false}
                  activeDot={false}
                  isAnimationActive={false}
                  {...strokeOf(line, i)}
                />
              ))}
            </LineChart>
          </ResponsiveContainer>
        </InTurn>
      </div>
    </figure>
  );
}
