import type { InstrumentHealth } from '@shared/contract/instruments';
import type { GaugeOptions, Heard, VehicleNews } from '@shared/instruments/kind';
import type { KindName } from '@shared/instruments/kinds';
import type { Ping, SonarSetup } from '@shared/sonar/ping';

export interface InstrumentWorkerData {
  kind: KindName;
  address: string;
  target?: string;
  gauge?: GaugeOptions;
  setup?: SonarSetup;
}

/** A sonar's message as it came, deflated for the log. */
export interface PackedPing {
  setup: SonarSetup;
  bytes: Uint8Array;
  at: number;
}

export interface Traffic {
  direction: 'sent' | 'received';
  bytes: Uint8Array;
  /** Monotonic. */
  at: number;
}

/** serialport works only on the main thread, so the worker borrows its port from there. */
export type ToInstrumentWorker =
  | { type: 'setup'; setup: SonarSetup }
  | { type: 'news'; news: VehicleNews }
  | { type: 'serialOpened'; problem?: string }
  | { type: 'serialData'; bytes: Uint8Array }
  | { type: 'serialClosed'; cause: string };

export type FromInstrumentWorker =
  | { type: 'heard'; heard: Heard[] }
  | { type: 'ping'; ping: Ping }
  | { type: 'packedPing'; packed: PackedPing }
  | { type: 'traffic'; traffic: Traffic[] }
  | { type: 'health'; health: InstrumentHealth }
  | { type: 'openSerial'; path: string; baud: number; announcesBaud?: boolean }
  | { type: 'writeSerial'; bytes: Uint8Array }
  | { type: 'closeSerial' };
