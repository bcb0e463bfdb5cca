import type { Channel } from '../contract/channels';
import type { Alarm, FlightStatus } from '../contract/flight';
import type { Settings } from '../contract/settings';
import type { ChecklistState } from '../contract/state';
import type { Vehicle } from '../vehicle/vehicle';

// Times within a dive are seconds from its start.

export interface Marker {
  time: number;
  note: string;
  still?: string;
  /** Null where there was no reading. */
  depth: number | null;
  heading: number | null;
}

export interface DiveMedia {
  /** When its first frame was shown. */
  time: number;
  name: string;
  kind: 'still' | 'video';
  /** Absent for a recording that was cut short. */
  duration?: number;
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
  markers: Marker[];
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
  /** Why it cannot be opened, if it cannot. */
  problem?: string;
}

export interface Dive extends DiveSummary {
  id: string;
  title: string;
  channels: Channel[];
  thrusters: Pick<Vehicle['thrusters'][number], 'id'>[];
  /** What could not be read. */
  damage: string[];
}

/** A stretch of a dive. `bytes` holds telemetry rows as 64-bit floats, laid out by the dive's channels. */
export interface ReplayWindow {
  bytes: Uint8Array;
  statuses: { time: number; status: FlightStatus }[];
}
