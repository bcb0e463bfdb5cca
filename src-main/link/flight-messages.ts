import type { FlightCommand, FlightStatus, PilotInput, RoutineResult } from '@shared/contract/flight';
import type { FlightConfig, FlightSettings, SourceName } from '@shared/contract/flight-config';
import type { Heard } from '@shared/instruments/kind';
import type { Reading } from '@shared/navigation/report';
import type { Packet } from '@shared/protocol/packet';
import type { Vehicle } from '@shared/vehicle/vehicle';

export interface FlightWorkerData {
  config: FlightConfig;
  /** The worker counts its steps here. Unlike a message, it can be read when the main thread has itself been stalled. */
  pulse: Int32Array;
}

/** What the main thread asks, and waits for an answer to. */
export type Question =
  | { type: 'command'; command: FlightCommand }
  | { type: 'reconnect' }
  | { type: 'retune'; vehicle: Vehicle }
  /** Passes a packet onto the bus between flight exchanges, and answers with its reply. */
  | { type: 'transact'; request: Packet; whileArmed: boolean };

export type ToWorker =
  | { type: 'bytes'; bytes: Uint8Array }
  | { type: 'input'; input: PilotInput }
  | { type: 'reading'; source: SourceName; reading: Reading }
  | { type: 'instrument'; id: string; heard: Heard[] }
  | { type: 'configure'; settings: FlightSettings }
  | (Question & { id: number });

export type FromWorker =
  | { type: 'bytes'; bytes: Uint8Array; at: number }
  | { type: 'telemetry'; rows: Float64Array }
  | { type: 'status'; status: FlightStatus }
  /** Since it was last armed, the vehicle has answered zero thrust. */
  | { type: 'stopAnswered' }
  | { type: 'result'; result: RoutineResult }
  | { type: 'learned'; learned: Vehicle['learned'] }
  | { type: 'answer'; id: number; refusal?: string; reply?: Packet };
