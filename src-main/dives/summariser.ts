import { viewOf } from '@shared/bytes';
import type { Alarm } from '@shared/contract/flight';
import type { Settings } from '@shared/contract/settings';
import type { DiveMedia, DiveSummary } from '@shared/dives/dive';
import { round } from '@shared/maths/scalar';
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
  private readonly offsets: { depth: number; heading: number };
  private present = { depth: null as number | null, heading: null as number | null };

  constructor({ startedAt, vehicle, simulated, channels }: DiveHeader) {
    const offsetOf = (name: string) => 4 * channels.findIndex((channel) => channel.name === name);
    this.offsets = { depth: offsetOf('depth'), heading: offsetOf('heading') };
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
    else if (topic === 'settings') summary.job = decodeJson<Settings>(data).job;
    else if (topic === 'checklist') summary.checklist = decodeJson(data);
    else if (topic === 'alarm' && summary.alarms.length < MOST_ALARMS)
      summary.alarms.push({ ...decodeJson<Alarm>(data), time });
    else if (topic === 'marker')
      summary.markers.push({ time, note: '', ...this.present, ...decodeJson<{ still?: string }>(data) });
    else if (topic === 'note') {
      const { marker, note } = decodeJson<{ marker: number; note: string }>(data);
      if (summary.markers[marker]) summary.markers[marker].note = note;
    } else if (topic === 'media') {
      const entry = decodeJson<DiveMedia>(data);
      summary.media = [...summary.media.filter(({ name }) => name !== entry.name), entry];
    }
  }

  private addRow(time: number, row: DataView): void {
    const read = (offset: number) => {
      const value = offset > 0 && offset + 4 <= row.byteLength ? row.getFloat32(offset, true) : NaN;
      return Number.isFinite(value) ? Math.round(1000 * value) / 1000 : null;
    };
    const { summary } = this;
    const { depth } = (this.present = {
      depth: read(this.offsets.depth),
      heading: read(this.offsets.heading),
    });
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
