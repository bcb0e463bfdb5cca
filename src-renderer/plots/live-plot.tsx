import { memo, useContext, useEffect, useMemo, useState, type PointerEvent } from 'react';
import {
  CartesianGrid,
  Curve,
  LineChart,
  ReferenceLine,
  ResponsiveContainer,
  usePlotArea,
  XAxis,
  YAxis,
} from 'recharts';
import { createStore, useStore, type StoreApi } from 'zustand';
import type { ChannelName } from '@shared/contract/channels';
import { formatNumber, toShown, type Quantity } from '@shared/display/units';
import { clamp, compassDegrees, TURN } from '@shared/maths/scalar';
import { FeedContext } from '../station/feed';
import type { History, Point } from '../station/history';
import { useUnit } from '../station/store';
import { Boundary } from '../ui/boundary';
import { InTurn } from './in-turn';
import { GRID, Key, MARGIN, niceTicks, strokeOf, X_AXIS, Y_AXIS, type Stroke } from './plot-parts';

const REFRESH_MS = 250;
const BUCKETS = 200;
/** An axis needs some data before it will draw. The lines bring their own. */
const PLACEHOLDER = [{ x: 0, y: 0 }];

export interface Series extends Stroke {
  channel: ChannelName;
}

/** Which stretch of time a plot shows. Times are seconds before the newest sample, so they are zero or less. */
export interface Timebase {
  span: number;
  end?: number;
  cursor?: number;
  /** Shown in place of the feed's own. */
  paused?: History;
  onCursor?: (time: number) => void;
}

interface Props extends Timebase {
  title: string;
  quantity: Quantity;
  series: Series[];
  /** Depth is drawn downwards. */
  downwards?: boolean;
  /** The values are unwrapped headings, and are labelled as a compass reads. */
  compass?: boolean;
  limits?: number[];
}

interface Drawing {
  lines: Point[][];
  values: number[];
  /** Joined, so that the axes re-render only when they change. */
  ticks: string;
}

let plotCount = 0;

/** The only part that re-renders with the data. The axes and the grid around it stand still. */
function Curves({ store, series, span, end = 0, downwards }: { store: StoreApi<Drawing> } & Props) {
  const { lines, ticks } = useStore(store);
  const area = usePlotArea();
  const bounds = ticks.split(',').map(Number);
  const low = bounds[0]!;
  const high = bounds.at(-1)!;
  if (!area) return null;
  const place = ({ x, y }: Point) => {
    const share = (y - low) / (high - low);
    return {
      x: area.x + area.width * (1 + (x - end) / span),
      y: Number.isNaN(y) ? null : area.y + area.height * (downwards ? share : 1 - share),
    };
  };
  return series.map((line, i) => (
    <Curve
      key={line.channel}
      type="linear"
      points={(lines[i] ?? []).map(place)}
      fill="none"
      {...strokeOf(line, i)}
    />
  ));
}

function Keys({ store, series, decimals }: { store: StoreApi<Drawing>; series: Series[]; decimals: number }) {
  const values = useStore(store, (drawing) => drawing.values);
  return series.map((line, i) => (
    <Key key={line.channel} line={line} index={i}>
      {formatNumber(values[i] ?? NaN, decimals)}
    </Key>
  ));
}

function Strip(props: Props) {
  const { title, quantity, series, span, downwards, compass, limits = [] } = props;
  const { end = 0, cursor, paused, onCursor } = props;
  const feed = useContext(FeedContext);
  const unit = useUnit(quantity);
  const [store] = useState(() => createStore<Drawing>(() => ({ lines: [], values: [], ticks: '0,1' })));
  const tickText = useStore(store, (drawing) => drawing.ticks);
  const ticks = useMemo(() => tickText.split(',').map(Number), [tickText]);
  const channels = series.map(({ channel }) => channel).join('\n');

  useEffect(() => {
    const draw = () => {
      if (document.hidden) return;
      const history = paused ?? feed.history;
      const now = paused?.latestTime ?? feed.store.getState().time;
      const names = channels.split('\n') as ChannelName[];
      const lines = names.map((name) =>
        history
          .decimate(feed.columns.get(name) ?? NaN, now + end - span, now + end, BUCKETS)
          .map(({ x, y }) => ({ x: x - now, y: toShown(y, unit) })),
      );
      let low = Infinity;
      let high = -Infinity;
      for (const { y } of lines.flat())
        if (!Number.isNaN(y)) {
          low = Math.min(low, y);
          high = Math.max(high, y);
        }
      const row = history.rowAt(now + (cursor ?? 0));
      const read = (name: ChannelName) => (row ? feed.read(name, row) : NaN);
      const values = names.map((name) =>
        toShown(compass ? read(name) - TURN * Math.floor(read(name) / TURN) : read(name), unit),
      );
      // The scale is kept while the data fits it and fills a fair part of it.
      const present = store.getState().ticks.split(',').map(Number);
      const fresh = niceTicks(low, high, 20 * 10 ** -unit.decimals, compass);
      const share = (fresh.at(-1)! - fresh[0]!) / (present.at(-1)! - present[0]!);
      const keeps = low >= present[0]! && high <= present.at(-1)! && share > 0.4 && share < 2.5;
      store.setState({ lines, values, ticks: (keeps ? present : fresh).join() });
    };
    draw();
    if (paused) return;
    // Plots take turns, so that no one task holds up the sticks or the video.
    let timer = window.setTimeout(
      () => (timer = window.setInterval(draw, REFRESH_MS)),
      (plotCount++ * 47) % REFRESH_MS,
    );
    return () => clearInterval(timer);
  }, [feed, store, unit, channels, span, end, cursor, paused, compass]);

  const point = ({ buttons, clientX, currentTarget }: PointerEvent) => {
    const { left, width } = currentTarget.getBoundingClientRect();
    const share = (clientX - left - Y_AXIS.width) / (width - Y_AXIS.width - MARGIN.right);
    if (buttons === 1) onCursor?.(end - span * (1 - clamp(share, 0, 1)));
  };

  return (
    <figure className="plot">
      <figcaption>
        <b>{unit.symbol ? `${title} (${unit.symbol})` : title}</b>
        <Keys store={store} series={series} decimals={unit.decimals} />
      </figcaption>
      <div
        className="plot-area"
        role="img"
        aria-label={`${title} against time`}
        onPointerDown={point}
        onPointerMove={point}
      >
        <InTurn>
          <ResponsiveContainer>
            <LineChart data={PLACEHOLDER} margin={MARGIN} accessibilityLayer={false}>
              <CartesianGrid {...GRID} />
              <XAxis
                {...X_AXIS}
                dataKey="x"
                domain={[end - span, end]}
                ticks={(span % 30 === 0 ? [3, 2, 1, 0] : [4, 3, 2, 1, 0]).map(
                  (i, _, [last]) => end - (span * i) / last!,
                )}
                interval={0}
                tickFormatter={(time: number) => `${Number(time.toFixed(1))} s`}
              />
              <YAxis
                {...Y_AXIS}
                dataKey="y"
                domain={[ticks[0]!, ticks.at(-1)!]}
                ticks={ticks}
                interval={0}
                reversed={downwards}
                tickFormatter={(value: number) =>
                  String(compass ? Number(compassDegrees(value).toFixed(2)) : value)
                }
              />
              {limits.map((limit) => (
                <ReferenceLine
                  key={limit}
                  y={toShown(limit, unit)}
                  stroke="var(--caution)"
                  strokeDasharray="2 4"
                />
              ))}
              {cursor !== undefined && <ReferenceLine x={cursor} stroke="var(--ink)" />}
              <Curves {...props} store={store} />
            </LineChart>
          </ResponsiveContainer>
        </InTurn>
      </div>
    </figure>
  );
}

/** A strip plot of telemetry channels, from the feed's ring buffer. */
export const LivePlot = memo(
  function LivePlot(props: Props) {
    return (
      <Boundary name="This plot">
        <Strip {...props} />
      </Boundary>
    );
  },
  (a, b) =>
    a.paused === b.paused && JSON.stringify({ ...a, paused: 0 }) === JSON.stringify({ ...b, paused: 0 }),
);
