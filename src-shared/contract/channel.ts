import { concatBytes, viewOf } from '../bytes';
import type { Rows } from '../inspection/rows';
import type { Ping } from '../sonar/ping';
import type { Command } from './commands';
import type { PilotInput } from './flight';
import type { SoundPiece } from './sound';
import type { StationState } from './state';

export type ClientMessage =
  | { type: 'input'; input: PilotInput }
  | ({ type: 'sound' } & SoundPiece)
  | { type: 'request'; id: number; command: Command }
  /** Telemetry and video are sent only a little ahead of these receipts, so nothing queues for a slow window. */
  | { type: 'received'; count: number }
  /** Likewise for pings, which are dropped for a window that has not drawn the last. */
  | { type: 'sonarTaken' };

export type VideoEvent =
  | { type: 'videoConfig'; codec: string; bytes: Uint8Array }
  | { type: 'videoFrame'; key: boolean; bytes: Uint8Array; skipped: number };

export type StationEvent =
  | { type: 'state'; patch: Partial<StationState> }
  /** `second`: the pilot's other window, which may do all but arm and steer. */
  | { type: 'role'; pilot: boolean; second?: boolean }
  | { type: 'reply'; id: number; result?: unknown; error?: string }
  | { type: 'notice'; text: string }
  /** The rows that an edit has changed. */
  | { type: 'records'; rows: Partial<Rows> }
  /** Rows of 64-bit floats, laid out by `channelsFor` the vehicle in force. */
  | { type: 'telemetry'; bytes: Uint8Array }
  | ({ type: 'sonar' } & Ping)
  | VideoEvent
  | { type: 'secondVideo'; event: VideoEvent };

/** One end of the only connection between a window and the station, whichever host carries it. */
export interface Channel<Outgoing> {
  send(message: Outgoing): void;
}

const ATTACHMENT = '\u0000bytes';

/** For a WebSocket: JSON, or where the message holds a byte array, the JSON's length, the JSON, then those bytes. */
export function pack(message: ClientMessage | StationEvent): string | Uint8Array<ArrayBuffer> {
  let attachment: Uint8Array | undefined;
  const json = JSON.stringify(message, function (this: Record<string, unknown>, key, value: unknown) {
    if (!(this[key] instanceof Uint8Array)) return value;
    attachment = this[key];
    return ATTACHMENT;
  });
  if (!attachment) return json;
  const text = new TextEncoder().encode(json);
  const packed = concatBytes([[0, 0, 0, 0], text, attachment]);
  viewOf(packed).setUint32(0, text.length);
  return packed;
}

export function unpack(data: string | Uint8Array): unknown {
  if (typeof data === 'string') return JSON.parse(data);
  const end = 4 + viewOf(data).getUint32(0);
  // A copy, so that it is aligned for any typed array.
  const attachment = new Uint8Array(data.subarray(end));
  return JSON.parse(new TextDecoder().decode(data.subarray(4, end)), (key, value: unknown) =>
    key === 'bytes' && value === ATTACHMENT ? attachment : value,
  );
}
