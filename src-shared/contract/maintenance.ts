import type { FramingName } from '../protocol/framing';
import type { RegisterValues } from '../protocol/register';

export interface BackupEntry {
  name: string;
  serialNumber: string;
  savedAt: string;
  values: RegisterValues;
  /** Why it cannot be restored, if it cannot. */
  problem?: string;
}

export interface BusDevice {
  framing: FramingName;
  id: number;
  type: string;
}

export interface MonitorReport {
  /** The latest packets, oldest first, with the time since the one before. */
  packets: { gapMs: number; direction: 'sent' | 'received'; summary: string; fields: string }[];
  damagedPackets: number;
  skippedBytes: number;
}
