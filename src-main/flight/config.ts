import type { DepthDatum } from '@shared/contract/flight';
import type { Settings } from '@shared/contract/settings';
import { DEFAULT_SETTINGS } from '@shared/contract/settings';
import type { UnitSystem } from '@shared/contract/units';
import type { PerAxis } from '@shared/control/axes';
import type { Mounting } from '@shared/navigation/report';
import type { Vehicle } from '@shared/vehicle/vehicle';

export type SourceName = 'dvl' | 'odometry';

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
  mountings: Record<SourceName, Mounting>;
  /** Off where a DVL gives the position, and odometry only attitude and depth. */
  odometryPosition: boolean;
}

export interface FlightConfig {
  vehicle: Vehicle;
  transport: 'bus' | 'ros';
  settings: FlightSettings;
  /** The depth datum of the flight before this one, when the worker has been restarted in mid-dive. */
  datum?: DepthDatum;
  /** The surface pressure from an earlier start on the same day. */
  rememberedSurfaceMbar?: number;
}

export function flightSettingsOf({
  sticks,
  waterDensity,
  alarms,
  dvl,
  odometry,
  units,
}: Settings): FlightSettings {
  return {
    ...sticks,
    ...alarms,
    waterDensity,
    units,
    roweOnBus: dvl.kind === 'rowe',
    mountings: { dvl: dvl.mounting, odometry: odometry.mounting },
    odometryPosition: dvl.kind === 'none',
  };
}

export const DEFAULT_FLIGHT_SETTINGS = flightSettingsOf(DEFAULT_SETTINGS);
