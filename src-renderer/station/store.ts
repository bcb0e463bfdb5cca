import { create } from 'zustand';
import type { FlightStatus } from '@shared/contract/flight';
import type { Settings } from '@shared/contract/settings';
import type { StationState } from '@shared/contract/state';
import { unitOf, type Quantity, type Unit, type UnitSystem } from '@shared/display/units';
import { isGauge } from '@shared/instruments/kind';
import { KINDS } from '@shared/instruments/kinds';
import type { Vehicle } from '@shared/vehicle/vehicle';

/** `ready`: the station's whole state has arrived. Nothing that reads `useStation` runs before then. */
export const useConnection = create(() => ({ ready: false, connected: false, pilot: false, second: false }));

export const useStation = create<StationState>(() => ({}) as StationState);

export const useSettings = <T>(select: (settings: Settings) => T): T =>
  useStation(({ settings }) => select(settings));
export const useVehicle = (): Vehicle => useStation(({ vehicle }) => vehicle.vehicle);
export const useArmed = (): boolean => useStation(({ flight }) => flight?.armed ?? false);
export const useUnits = (): UnitSystem => useSettings(({ units }) => units);
export const useUnit = (quantity: Quantity): Unit => unitOf(quantity, useUnits());

/** Undefined while there is no connection to a vehicle. */
export const useFlight = <T>(select: (flight: FlightStatus) => T): T | undefined =>
  useStation(({ flight }) => (flight ? select(flight) : undefined));

export const hasGauge = ({ instruments }: StationState): boolean =>
  instruments.some(({ kind }) => isGauge(KINDS[kind]));
