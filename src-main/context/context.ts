import type { Command } from '@shared/contract/commands';
import type { GivenInstrument, Instrument } from '@shared/contract/instruments';
import type { SettingsPatch } from '@shared/contract/settings';
import type { Equipment } from '../equipment/equipment';
import type { SettingsStore } from '../settings/settings-store';
import type { Ffmpeg } from '../system/ffmpeg';
import type { Clients } from './clients';
import type { LongWork } from './long-work';
import type { PublishedState } from './published-state';

export interface StationOptions {
  dataDir: string;
  /** Command-line choices, for this run only. */
  overrides?: SettingsPatch;
  vehicleFiles?: string[];
  instruments?: GivenInstrument[];
  /** Only a desktop host has these two. */
  showInFolder?: (path: string) => void;
  window?: (action: Command<'window'>['action']) => void;
}

/** What every service may use. */
export interface Context {
  options: StationOptions;
  settings: SettingsStore;
  published: PublishedState;
  clients: Clients;
  longWork: LongWork;
  ffmpeg(): Promise<Ffmpeg>;
  /** The user's own, or the simulator's, as the settings now stand. */
  equipment(): Equipment;
  instruments(): Instrument[];
}

export const differs = (a: unknown, b: unknown): boolean => JSON.stringify(a) !== JSON.stringify(b);
