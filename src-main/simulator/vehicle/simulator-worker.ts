import { parentPort, workerData } from 'node:worker_threads';
import type { Fault } from '@shared/contract/simulator';
import type { SimulatorWorkerData } from '../simulated-device';
import { VehicleServer } from './vehicle-server';

const { vehicle, pose, start } = workerData as SimulatorWorkerData;
const server = new VehicleServer(vehicle, pose, start);
parentPort!.on('message', (message: Fault[] | 'stop') =>
  message === 'stop' ? process.exit() : server.setFaults(message),
);
void server.listen().then((addresses) => parentPort!.postMessage(addresses));
