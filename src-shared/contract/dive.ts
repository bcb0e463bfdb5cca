import type { Marker } from '../inspection/finding';
import type { TrackPoint } from '../navigation/trail';
import type { Vehicle } from '../vehicle/vehicle';
import type { Channel } from './channels';
import type { Alarm, FlightStatus } from './flight';
import type { InstrumentStatus } from './instruments';
import type { Settings } from './settings';
import type { ChecklistState } from './state';

export const TRACK_FORMATS = ['gpx', 'kml', 'geojson'] as const;
export type TrackFormat = (typeof TRACK_FORMATS)[number];

// Times within a dive are seconds from its start.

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

/** With no name, the pilot is at no part. Logs before version 3 have no id. */
export interface Visit {
  time: number;
  name: string;
  id?: string;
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
  parts?: Visit[];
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
  /** With its recordings and stills. */
  bytes: number;
  /** The id of its job. */
  inJob?: string;
  /** Why it cannot be opened, if it cannot. */
  problem?: string;
}

export interface Dive extends DiveSummary {
  id: string;
  /** Minutes east of UTC, where it was made. */
  utcOffset?: number;
  title: string;
  inJob?: string;
  channels: Channel[];
  thrusters: Pick<Vehicle['thrusters'][number], 'id'>[];
  /** It has a log of pings. */
  sonar?: boolean;
  /** What could not be read. */
  damage: string[];
}

export const visitAt = ({ parts }: Pick<Dive, 'parts'>, time: number): Visit | undefined =>
  parts?.findLast((visit) => visit.time <= time);

/** In order of time, each with its note or else its number. */
export const markersInTime = (markers: readonly Marker[]): { time: number; title: string }[] =>
  markers
    .map(({ time, note, number }) => ({ time, title: note || `Marker ${number}` }))
    .sort((a, b) => a.time - b.time);

/** A stretch of a dive. `bytes` holds telemetry rows as 64-bit floats, laid out by the dive's channels. */
export interface ReplayWindow {
  bytes: Uint8Array;
  statuses: { time: number; status: FlightStatus }[];
  instruments: { time: number; instruments: InstrumentStatus[] }[];
}
