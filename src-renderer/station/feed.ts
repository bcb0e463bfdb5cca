import { createContext, useContext } from 'react';
import { createStore, useStore } from 'zustand';
import { columnsOf, type Channel, type ChannelName } from '@shared/contract/channels';
import { History } from './history';

const STALE_MS = 600;
/** A number that changes more often than this cannot be read. */
const CALM_MS = 200;

/** Telemetry, live or replayed. The HUD and the plots read one of these, and cannot tell which kind it is. */
export class Feed {
  readonly store = createStore(() => ({ row: undefined as ArrayLike<number> | undefined, time: 0 }));
  /** The same, a few times a second. It goes stale at once. */
  readonly calm = createStore(() => this.store.getState());
  channels: Channel[] = [];
  columns = new Map<ChannelName, number>();
  history = new History(0, 0);
  private staleTimer: number | undefined;
  private calmTimer: number | undefined;

  constructor() {
    const catchUp = () => {
      this.calmTimer = undefined;
      this.calm.setState(this.store.getState());
    };
    this.store.subscribe(({ row }, before) => {
      if (row && before.row) this.calmTimer ??= window.setTimeout(catchUp, CALM_MS);
      else this.calm.setState(this.store.getState());
    });
  }

  describe(channels: Channel[]): void {
    if (channels.map(({ name }) => name).join() === [...this.columns.keys()].join()) return;
    this.channels = channels;
    this.columns = columnsOf(channels);
    this.history = new History(channels.length);
    this.store.setState({ row: undefined });
  }

  /** Rows as the station packs them. */
  static rowsIn(bytes: Uint8Array, width: number): Float64Array[] {
    const all = new Float64Array(
      bytes.byteOffset % 8 === 0 ? bytes.buffer : bytes.slice().buffer,
      bytes.byteOffset % 8 === 0 ? bytes.byteOffset : 0,
      bytes.length / 8,
    );
    return all.length % width === 0
      ? Array.from({ length: all.length / width }, (_, i) => all.subarray(i * width, (i + 1) * width))
      : [];
  }

  /** If the rows stop coming, the last ones are not left standing as if they were live. */
  append(bytes: Uint8Array): void {
    const rows = Feed.rowsIn(bytes, this.channels.length);
    for (const row of rows) this.history.add(row);
    this.store.setState({ row: rows.at(-1), time: this.history.latestTime });
    clearTimeout(this.staleTimer);
    this.staleTimer = window.setTimeout(() => this.store.setState({ row: undefined }), STALE_MS);
  }

  read(channel: ChannelName, row = this.store.getState().row): number {
    return row?.[this.columns.get(channel) ?? -1] ?? NaN;
  }
}

export const liveFeed = new Feed();
export const FeedContext = createContext(liveFeed);

/** Re-renders only the caller, and only when the reading changes by `step`. Digits take the `calm` pace. */
export function useReading(channel: ChannelName, step = 0.001, pace: 'store' | 'calm' = 'store'): number {
  const feed = useContext(FeedContext);
  return useStore(feed[pace], ({ row }) => (row ? Math.round(feed.read(channel, row) / step) * step : NaN));
}
