import type { InstrumentReading } from '../instruments/kind';
import { KINDS, type KindName } from '../instruments/kinds';
import { AT_THE_CENTRE } from '../navigation/report';
import type { Settings } from './settings';

export type InstrumentSettings = Settings['instruments'][number];

/** An instrument that is in use. */
export interface Instrument extends InstrumentSettings {
  /** Its kind, with a number from the second of that kind on. */
  id: string;
  label: string;
  /** Named on the command line, for this run only. */
  forThisRun?: boolean;
}

export const HEALTH_WORDS = {
  connecting: 'Connecting',
  live: 'Live',
  noLock: 'No lock',
  silent: 'Silent',
  garbled: 'Garbled',
  flooding: 'Flooding',
  down: 'Not connected',
};

export interface InstrumentHealth {
  state: keyof typeof HEALTH_WORDS;
  /** What is wrong, and what to do about it. */
  problem?: string;
  /** Seconds since its last reading. Absent until the first. */
  age?: number;
  /** Readings a second. */
  rate: number;
  rejected: number;
  /** The newest of each type, while they are fresh. */
  readings: InstrumentReading[];
}

export type InstrumentStatus = Pick<Instrument, 'id' | 'kind' | 'label' | 'address' | 'forThisRun'> &
  InstrumentHealth;

/** The newest bytes to and from an instrument, oldest first. */
export type InstrumentTraffic = { ageS: number; direction: 'sent' | 'received'; text: string }[];

export function named<T extends InstrumentSettings>(entries: readonly T[]): (T & Instrument)[] {
  return entries.map((entry, i) => {
    const earlier = entries.slice(0, i).filter(({ kind }) => kind === entry.kind).length;
    const { label } = KINDS[entry.kind];
    return earlier === 0
      ? { ...entry, id: entry.kind, label }
      : { ...entry, id: `${entry.kind}-${earlier + 1}`, label: `${label} ${earlier + 1}` };
  });
}

export interface GivenInstrument {
  kind: KindName;
  address: string;
}

/** Those that are switched on. A kind that is `given` on the command line takes the place of the stored ones. */
export function instrumentsInUse(settings: Settings, given: readonly GivenInstrument[] = []): Instrument[] {
  const stored = settings.instruments;
  const forThisRun = given.map((entry): InstrumentSettings & { forThisRun: true } => ({
    ...stored.find(({ kind }) => kind === entry.kind),
    ...entry,
    on: true,
    practice: undefined,
    forThisRun: true,
    mounting: stored.find(({ kind }) => kind === entry.kind)?.mounting ?? AT_THE_CENTRE,
  }));
  const kept = stored.filter(({ kind }) => !given.some((entry) => entry.kind === kind));
  return named([...forThisRun, ...kept]).filter(
    ({ on, practice }) => on && (!practice || settings.connection.kind === 'simulator'),
  );
}

/** The one that is used. */
export const sonarOf = <T extends { kind: KindName }>(instruments: readonly T[]): T | undefined =>
  instruments.find(({ kind }) => KINDS[kind].sonar);
