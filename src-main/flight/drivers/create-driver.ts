import type { FlightConfig } from '@shared/contract/flight-config';
import type { Driver, SensorListener } from './driver';
import { M5Driver } from './m5-driver';
import { Pro4Driver } from './pro4-driver';
import { RosDriver } from './ros-driver';

export function createDriver(
  { vehicle, transport }: FlightConfig,
  onSensors: SensorListener = () => {},
): Driver {
  if (transport === 'ros') return new RosDriver(vehicle.thrusters);
  return vehicle.driver === 'pro4'
    ? new Pro4Driver(vehicle.thrusters, onSensors)
    : new M5Driver(vehicle.thrusters, vehicle.lightNodes);
}
