import type { Command } from '@shared/contract/commands';
import type { SettingsPatch } from '@shared/contract/settings';
import type { SettingsStore } from '../settings/settings-store';
import type { Ffmpeg } from '../video/ffmpeg';
import type { Board } from './board';
import type { Clients } from './clients';
import type { Jobs } from './jobs';

export interface StationOptions {
  dataDir: string;
  /** Command-line choices, for this run only. */
  overrides?: SettingsPatch;
  vehicleFiles?: string[];
  /** Only a desktop host has these two. */
  showInFolder?: (path: string) => void;
  window?: (action: Command<'window'>['action']) => void;
}

/** What every part of the station may use. */
export interface Context {
  options: StationOptions;
  settings: SettingsStore;
  board: Board;
  clients: Clients;
  jobs: Jobs;
  ffmpeg(): Promise<Ffmpeg>;
}

/** The folders under the data folder that a window may read from. */
export const FOLDERS = { dives: 'dives', media: 'media', exports: 'exports' } as const;

export const differs = (a: unknown, b: unknown): boolean => JSON.stringify(a) !== JSON.stringify(b);
