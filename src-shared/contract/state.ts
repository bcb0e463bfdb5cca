import type { CameraState } from '../camera/state';
import type { Place } from '../navigation/geodesy';
import type { Mission } from '../navigation/mission';
import type { Vehicle } from '../vehicle/vehicle';
import type { Charts } from './charts';
import type { Alarm, FlightStatus, RoutineResult } from './flight';
import type { InstrumentStatus } from './instruments';
import type { ChosenJob } from './job-commands';
import type { Settings } from './settings';
import type { Fault } from './simulator';

export interface PortInfo {
  path: string;
  description: string;
  usb: boolean;
}

export interface ConnectionState {
  /** As the user knows it. Absent while disconnected. */
  label?: string;
  simulated: boolean;
  problem?: string;
}

export interface VehicleEntry {
  id: string;
  name: string;
  builtIn: boolean;
  /** It has files in the data folder. */
  stored: boolean;
}

export interface VehicleState {
  id: string;
  vehicle: Vehicle;
  unsaved: boolean;
  canUndo: boolean;
  savedSets: number[];
}

export interface VideoState {
  phase: 'off' | 'connecting' | 'live' | 'failed';
  problem?: string;
  transcoding?: boolean;
  /** Frames are closed by their RTP marker, which saves one frame of delay. */
  quick?: boolean;
  frameRate?: number;
  bitRate?: number;
  /** The camera's own sound is coming. */
  sound?: boolean;
}

export interface RecordingState {
  /** `waiting`: asked for, but the file is not growing. */
  phase: 'off' | 'waiting' | 'recording' | 'finishing';
  /** Since it was asked for. The file begins up to half a minute earlier. */
  seconds?: number;
  freeBytes?: number;
  secondsLeft?: number;
}

export interface MediaEntry {
  name: string;
  kind: 'still' | 'video';
  bytes: number;
  modifiedAt: number;
  /** A download that broke off. */
  partial: boolean;
}

/** Long work, which can be cancelled. */
export interface Progress {
  id: number;
  label: string;
  /** 0 to 1. */
  progress: number;
}

export interface Check {
  label: string;
  ok: boolean;
  detail: string;
}

export interface ChecklistState {
  automatic: Check[];
  /** The items of each list that are ticked. */
  preDive: string[];
  postDive: string[];
}

/** All that a window shows apart from telemetry and video. A change to a slice sends that slice again, whole. */
export interface StationState {
  settings: Settings;
  dataDir: string;
  /** The host's window has no title bar, so the page draws its buttons. */
  frameless: boolean;
  connection: ConnectionState;
  flight: FlightStatus | null;
  routineResult: RoutineResult | null;
  vehicle: VehicleState;
  vehicles: VehicleEntry[];
  faults: Fault[];
  instruments: InstrumentStatus[];
  /** The station's own; the flight step's are in `flight`. */
  alarms: Alarm[];
  video: VideoState;
  secondVideo: VideoState;
  camera: CameraState | null;
  recording: RecordingState;
  media: MediaEntry[];
  /** The dive being logged. */
  dive: string | null;
  /** Changes whenever the list of dives does. */
  divesRevision: number;
  checklist: ChecklistState;
  charts: Charts;
  /** The last that was started, with any change made while it was paused, and where the vehicle then was. `flight` says how it goes. */
  flown: { mission: Mission; from?: Place } | null;
  chosenJob: ChosenJob | null;
  /** Changes when a job's records must be read afresh, since a `records` event does not tell all. */
  jobsRevision: number;
  longWork: Progress[];
}
