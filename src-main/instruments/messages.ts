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

/** What an instrument's worker is told. */
export interface InstrumentReader {
  onSetup(setup: SonarSetup): void;
  onNews(news: VehicleNews): void;
  onSerialData(bytes: Uint8Array): void;
  onSerialClosed(cause: string): void;
}

/** What the main thread does for it. serialport works only there, so the worker borrows its port. */
export interface InstrumentHost {
  onHeard(heard: Heard[]): void;
  onPing(ping: Ping): void;
  onPackedPing(packed: PackedPing): void;
  onTraffic(traffic: Traffic[]): void;
  onHealth(health: InstrumentHealth): void;
  openSerial(path: string, baud: number, announcesBaud?: boolean): Promise<void>;
  onSerialWrite(bytes: Uint8Array): void;
  closeSerial(): Promise<void>;
}
