import { workerData } from 'node:worker_threads';
import type { Fault } from '@shared/contract/simulator';
import type { Vehicle } from '@shared/vehicle/vehicle';
import { offer } from '../../system/thread';
import type { SharedPose } from '../world/pose';
import type { SimulatorStart } from './simulated-vehicle';
import { VehicleServer } from './vehicle-server';

export interface SimulatorWorkerData {
  vehicle: Vehicle;
  pose: SharedPose;
  start?: SimulatorStart;
}

const { vehicle, pose, start } = workerData as SimulatorWorkerData;
const server = new VehicleServer(vehicle, pose, start);
const device = {
  listen: () => server.listen(),
  onFaults: (faults: readonly Fault[]) => server.setFaults(faults),
  onStop: (): void => process.exit(),
};
export type VehicleDevice = typeof device;

offer(device);
