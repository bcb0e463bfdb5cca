import { createStore } from 'zustand';
import type { Dive, ReplayWindow } from '@shared/contract/dive';
import type { InstrumentStatus } from '@shared/contract/instruments';
import { clamp } from '@shared/maths/scalar';
import { act } from '../../station/connection';
import { Feed } from '../../station/feed';
import { History } from '../../station/history';

/** Seconds of telemetry held around the playhead: enough behind it for the plots. */
const BEHIND = 30;
const AHEAD = 20;
const TICK_MS = 40;
const SEEK_PATIENCE_MS = 5000;
const NO_INSTRUMENTS: InstrumentStatus[] = [];

/** Plays a dive into a feed of its own. It only reads: nothing here can reach the vehicle. */
export class Playback {
  readonly feed = new Feed();
  readonly store = createStore(() => ({
    time: 0,
    playing: false,
    speed: 1,
    sound: true,
    /** The second camera's recordings are shown, and exported. */
    second: false,
    clip: undefined as [from: number, to: number] | undefined,
    status: undefined as ReplayWindow['statuses'][number]['status'] | undefined,
    instruments: NO_INSTRUMENTS,
  }));
  private loaded = {
    from: NaN,
    to: NaN,
    statuses: [] as ReplayWindow['statuses'],
    instruments: [] as ReplayWindow['instruments'],
  };
  private loading = false;

  /** Set while a recording is on the screen. It gives the frame at the playhead, once that is there. */
  private grab: (() => VideoFrame | undefined) | undefined;

  constructor(
    private readonly dive: Pick<Dive, 'id' | 'channels' | 'duration'>,
    from = 0,
  ) {
    this.store.setState({ time: from });
    this.feed.describe(dive.channels);
  }

  /** Returns a function that stops it. */
  start(): () => void {
    let tickedAt = performance.now();
    const timer = setInterval(() => {
      const now = performance.now();
      const { time, playing, speed } = this.store.getState();
      if (playing) this.seek(time + (speed * (now - tickedAt)) / 1000);
      if (playing && time >= this.dive.duration) this.store.setState({ playing: false });
      tickedAt = now;
    }, TICK_MS);
    this.seek(this.store.getState().time);
    return () => clearInterval(timer);
  }

  /** Returns a function that withdraws the offer. */
  offerFrames(grab: () => VideoFrame | undefined): () => void {
    this.grab = grab;
    return () => void (this.grab === grab && (this.grab = undefined));
  }

  /** Nothing, where no video was recorded. */
  async frame(): Promise<VideoFrame | undefined> {
    for (let waited = 0; this.grab && waited < SEEK_PATIENCE_MS; waited += TICK_MS) {
      const frame = this.loading ? undefined : this.grab();
      if (frame) return frame;
      await new Promise((resume) => setTimeout(resume, TICK_MS));
    }
    return undefined;
  }

  seek(to: number): void {
    const time = clamp(to, 0, this.dive.duration);
    const { loaded, feed } = this;
    const covered = time >= loaded.from && time <= loaded.to;
    this.store.setState({
      time,
      status: covered ? loaded.statuses.findLast((entry) => entry.time <= time + 0.05)?.status : undefined,
      instruments:
        (covered && loaded.instruments.findLast((entry) => entry.time <= time)?.instruments) ||
        NO_INSTRUMENTS,
    });
    feed.store.setState({
      time,
      row: covered ? (feed.history.rowAt(time) ?? feed.history.rowAt(time + 0.1)) : undefined,
    });
    const comfortable =
      (loaded.from === 0 || time > loaded.from + BEHIND / 2) && time < loaded.to - AHEAD / 3;
    if (!covered || !comfortable) void this.load(time);
  }

  private async load(time: number): Promise<void> {
    if (this.loading) return;
    this.loading = true;
    const from = Math.max(0, time - BEHIND);
    const to = time + AHEAD;
    const read = await act({ type: 'readDive', dive: this.dive.id, from, to }, ({ bytes, ...events }) => {
      const rows = Feed.rowsIn(bytes, this.dive.channels.length);
      this.feed.history = new History(this.dive.channels.length, rows.length + 1);
      for (const row of rows) this.feed.history.add(row);
      this.loaded = { from, to, ...events };
    });
    this.loading = false;
    if (read) this.seek(this.store.getState().time);
    else this.store.setState({ playing: false });
  }
}
