import type { DepthDatum, References } from '@shared/contract/flight';
import { instrumentsInUse, type Instrument } from '@shared/contract/instruments';
import { DEFAULT_SETTINGS, type Settings } from '@shared/contract/settings';
import type { UnitSystem } from '@shared/display/units';
import { KINDS } from '@shared/instruments/kinds';
import type { Mounting } from '@shared/navigation/report';
import type { PerAxis } from '@shared/vehicle/axes';
import type { Vehicle } from '@shared/vehicle/vehicle';

export type SourceName = 'dvl' | 'odometry';

export type PositionSource = Pick<Instrument, 'id' | 'kind' | 'mounting'>;

export interface PositionSettings extends Pick<Settings['position'], 'declination' | 'fixedPoint'> {
  sources: PositionSource[];
  /** The date, for the magnetic model. */
  utcMs: number;
}

/** May change in flight. */
export interface FlightSettings {
  deadBand: number;
  expo: number;
  sensitivity: PerAxis;
  waterDensity: number;
  humidityLimitPercent: number;
  lowVolts: number;
  /** The job's own; the vehicle's rating applies as well. */
  depthLimit: number | null;
  /** For the words of alarms. */
  units: UnitSystem;
  /** A Rowe DVL is polled on the vehicle's own bus. */
  roweOnBus: boolean;
  /** The id of the instrument whose velocity is used, where there is no Rowe. */
  dvlInstrument?: string;
  mountings: Record<SourceName, Mounting>;
  /** Off where a DVL gives the position, and odometry only attitude and depth. */
  odometryPosition: boolean;
  position: PositionSettings;
  /** An obstacle nearer than this is warned of. */
  warnWithin: number | null;
}

export interface FlightConfig {
  vehicle: Vehicle;
  transport: 'bus' | 'ros';
  settings: FlightSettings;
  /** The depth datum of the flight before this one, when the worker has been restarted in mid-dive. */
  datum?: DepthDatum;
  /** Likewise. */
  references?: References;
  /** The surface pressure from an earlier start on the same day. */
  rememberedSurfaceMbar?: number;
}

/** The start of 2027, for flights that have no clock. */
const SIMULATED_DATE_MS = 1_798_761_600_000;

export function flightSettingsOf(
  settings: Settings,
  instruments = instrumentsInUse(settings),
  utcMs = SIMULATED_DATE_MS,
): FlightSettings {
  const { sticks, waterDensity, alarms, rowe, odometry, units } = settings;
  const roweOnBus = rowe.on;
  const instrument = roweOnBus
    ? undefined
    : instruments.find(({ kind }) => KINDS[kind].gives.includes('velocity'));
  return {
    ...sticks,
    ...alarms,
    waterDensity,
    units,
    warnWithin: settings.sonar.warnWithin,
    roweOnBus,
    dvlInstrument: instrument?.id,
    mountings: { dvl: (instrument ?? rowe).mounting, odometry: odometry.mounting },
    odometryPosition: !roweOnBus && !instrument,
    position: { ...settings.position, sources: instruments, utcMs },
  };
}

export const DEFAULT_FLIGHT_SETTINGS = flightSettingsOf(DEFAULT_SETTINGS);
