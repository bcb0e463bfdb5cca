import type { Channel } from '../contract/channels';
import type { Alarm, FlightStatus } from '../contract/flight';
import type { InstrumentStatus } from '../contract/instruments';
import type { Settings } from '../contract/settings';
import type { ChecklistState } from '../contract/state';
import type { Assessment, Drawing } from '../inspection/finding';
import type { Reading } from '../inspection/readings';
import type { Place } from '../navigation/geodesy';
import type { Vehicle } from '../vehicle/vehicle';
import type { TrackPoint } from './trail';

export const TRACK_FORMATS = ['gpx', 'kml', 'geojson'] as const;
export type TrackFormat = (typeof TRACK_FORMATS)[number];

// Times within a dive are seconds from its start.

export interface Marker extends Assessment, Drawing {
  /** What commands know it by. It is given only where that is not its place in the dive's list. */
  id?: number;
  time: number;
  note: string;
  still?: string;
  /** The sonar's picture, as a still of its own. */
  sonar?: string;
  /** Null where there was no reading. */
  depth: number | null;
  /** Magnetic. */
  heading: number | null;
  place?: Place;
}

export interface DiveMedia {
  /** When its first frame was shown. */
  time: number;
  name: string;
  kind: 'still' | 'video';
  /** Absent for a recording that was cut short. */
  duration?: number;
  /** From the second camera. */
  second?: boolean;
}

/** What is known of a dive without reading its telemetry. */
export interface DiveSummary {
  startedAt: string;
  duration: number;
  maxDepth: number | null;
  vehicle: string;
  simulated: boolean;
  job: Settings['job'];
  /** The greatest depth in each `step` seconds. */
  profile: { step: number; depths: (number | null)[] };
  /** Absent from a dive that had no position. */
  track?: TrackPoint[];
  markers: Marker[];
  /** Each change of the part that the pilot was at. */
  parts?: { time: number; name: string }[];
  alarms: (Alarm & { time: number })[];
  media: DiveMedia[];
  checklist?: ChecklistState & { lists: Pick<Settings['checklists'], 'preDive' | 'postDive'> };
}

export interface DiveEntry extends Pick<
  DiveSummary,
  'startedAt' | 'duration' | 'maxDepth' | 'vehicle' | 'simulated' | 'job'
> {
  id: string;
  title: string;
  bytes: number;
  /** The id of its job. */
  inJob?: string;
  /** Why it cannot be opened, if it cannot. */
  problem?: string;
}

export interface Dive extends DiveSummary {
  id: string;
  title: string;
  inJob?: string;
  readings?: Reading[];
  /** Minutes east of UTC, where it was made. */
  utcOffset?: number;
  channels: Channel[];
  thrusters: Pick<Vehicle['thrusters'][number], 'id'>[];
  /** It has a log of pings. */
  sonar?: boolean;
  /** What could not be read. */
  damage: string[];
}

export const partAt = ({ parts }: Pick<Dive, 'parts'>, time: number): string | undefined =>
  parts?.findLast((change) => change.time <= time)?.name || undefined;

/** In order of time, each with its note or else its number. */
export const markersInTime = (markers: readonly Marker[]): { time: number; title: string }[] =>
  markers
    .map(({ time, note }, i) => ({ time, title: note || `Marker ${i + 1}` }))
    .sort((a, b) => a.time - b.time);

/** A stretch of a dive. `bytes` holds telemetry rows as 64-bit floats, laid out by the dive's channels. */
export interface ReplayWindow {
  bytes: Uint8Array;
  statuses: { time: number; status: FlightStatus }[];
  instruments: { time: number; instruments: InstrumentStatus[] }[];
}
