import type { CameraValue } from './protocol';

export interface Diagnostics {
  /** UTC, in milliseconds. */
  at: number;
  values: Record<string, CameraValue>;
}

export interface CameraState {
  address: string;
  webUrl: string;
  connected: boolean;
  problem?: string;
  /** By `topic.parameter`, as the camera last reported them. */
  parameters: Record<string, CameraValue>;
  diagnostics?: Diagnostics;
  pipeline?: Record<string, CameraValue>;
  /** The stream that the camera is recording to its own storage; empty for its default. */
  recordingStream?: string;
  /** The power mode has been changed, and applies once the camera restarts. */
  restartNeeded: boolean;
  /** Files that exist only in the camera's volatile storage. */
  unfetched: string[];
  ignoredMessages: number;
}
