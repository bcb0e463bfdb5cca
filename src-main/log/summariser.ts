import { viewOf } from '@shared/bytes';
import { columnsOf, type ChannelName } from '@shared/contract/channels';
import type { DiveMedia, DiveSummary, Visit } from '@shared/contract/dive';
import type { Alarm } from '@shared/contract/flight';
import { readPlace } from '@shared/contract/position';
import type { Settings } from '@shared/contract/settings';
import type { Marker } from '@shared/inspection/finding';
import { round } from '@shared/maths/scalar';
import { isPlace } from '@shared/navigation/geodesy';
import { Trail } from '@shared/navigation/trail';
import { decodeJson, type DiveHeader, type LogMessage } from './format';

const MOST_PROFILE_POINTS = 1200;
const MOST_ALARMS = 2000;

/** The summary as the log stores it. `statuses` has the time of every status, so that a seek can find the one in force. */
export interface StoredSummary extends DiveSummary {
  statuses: number[];
  /** What was lost before the log was repaired. */
  damage?: string[];
}

/** Builds a dive's summary from its messages, whether they are being written or read back. */
export class Summariser {
  readonly summary: StoredSummary;
  private readonly columns: Map<ChannelName, number>;
  private readonly trail = new Trail();
  private readonly version: number;
  private present: Pick<Marker, 'depth' | 'heading' | 'place'> = { depth: null, heading: null };

  constructor({ startedAt, vehicle, simulated, channels, version }: DiveHeader) {
    this.version = version;
    this.columns = columnsOf(channels);
    const job = { title: '', client: '', site: '', pilot: '' };
    this.summary = {
      startedAt,
      vehicle,
      simulated,
      job,
      duration: 0,
      maxDepth: null,
      profile: { step: 0.25, depths: [] },
      markers: [],
      alarms: [],
      media: [],
      statuses: [],
    };
  }

  add({ topic, time, data }: LogMessage): void {
    const { summary } = this;
    summary.duration = Math.max(summary.duration, time);
    if (topic === 'telemetry') this.addRow(time, viewOf(data));
    else if (topic === 'status') summary.statuses.push(round(time, 3));
    else if (topic === 'settings') this.addSettings(time, decodeJson(data));
    else if (topic === 'part') this.visit({ time, ...decodeJson<{ name: string }>(data) });
    else if (topic === 'checklist') summary.checklist = decodeJson(data);
    else if (topic === 'alarm' && summary.alarms.length < MOST_ALARMS)
      summary.alarms.push({ ...decodeJson<Alarm>(data), time });
    else if (topic === 'marker') {
      const marker: Marker = { time, note: '', ...this.present, ...decodeJson<{ still?: string }>(data) };
      if (marker.place && !isPlace(marker.place)) delete marker.place;
      summary.markers.push(marker);
    } else if (topic === 'note') {
      // Before version 3, a note names its marker by its place in the log.
      const { marker, ...said } = decodeJson<{ marker: number | string }>(data);
      Object.assign(summary.markers.findLast(({ id }, i) => (id ?? i) === marker) ?? {}, said);
    } else if (topic === 'media') {
      const entry = decodeJson<DiveMedia>(data);
      summary.media = [...summary.media.filter(({ name }) => name !== entry.name), entry];
    }
  }

  private addSettings(time: number, { job, inspection }: Pick<Settings, 'job'> & Partial<Settings>): void {
    this.summary.job = job;
    if (this.version < 3) this.visit({ time, name: inspection?.part ?? '' });
  }

  private visit(visit: Visit): void {
    const { summary } = this;
    if (visit.name !== (summary.parts?.at(-1)?.name ?? ''))
      (summary.parts ??= []).push({ ...visit, time: round(visit.time, 3) });
  }

  private addRow(time: number, row: DataView): void {
    const read = (channel: ChannelName) => {
      const offset = 4 * (this.columns.get(channel) ?? 0);
      return offset > 0 && offset + 4 <= row.byteLength ? row.getFloat32(offset, true) : NaN;
    };
    const rounded = (value: number) => (Number.isFinite(value) ? Math.round(1000 * value) / 1000 : null);
    const { summary, trail } = this;
    const exact = readPlace(read);
    const depth = rounded(read('depth'));
    const place = exact && { lat: Math.round(1e8 * exact.lat) / 1e8, lon: Math.round(1e8 * exact.lon) / 1e8 };
    this.present = { depth, heading: rounded(read('heading')), ...(place && { place }) };
    if (place && trail.add({ ...place, time: Math.round(100 * time) / 100, depth }))
      summary.track = trail.points;
    const deeper = (a: number | null = null, b: number | null = null) =>
      a === null || b === null ? (a ?? b) : Math.max(a, b);
    summary.maxDepth = deeper(summary.maxDepth, depth);
    while (time / summary.profile.step >= MOST_PROFILE_POINTS) {
      const { step, depths } = summary.profile;
      summary.profile = {
        step: 2 * step,
        depths: Array.from({ length: Math.ceil(depths.length / 2) }, (_, i) =>
          deeper(depths[2 * i], depths[2 * i + 1]),
        ),
      };
    }
    const { step, depths } = summary.profile;
    const index = Math.max(0, Math.floor(time / step));
    while (depths.length <= index) depths.push(null);
    depths[index] = deeper(depths[index], depth);
  }
}
