import type { FlightCommand, RoutineResult } from '@shared/contract/flight';
import { CENTRED } from '@shared/control/axes';
import { UserError } from '@shared/errors';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Vehicle } from '@shared/vehicle/vehicle';
import { isRosbridge, openBusPort } from '../link/open-port';
import type { PortOpener } from '../link/port';
import { openRos } from '../link/ros-port';
import { raisePriority } from '../system/priority';
import { DEFAULT_FLIGHT_SETTINGS } from './config';
import { FlightSession } from './session';

const HEARTBEAT_MS = 50;
const FIRST_READINGS_MS = 400;

/** Connects, arms, flies one routine with no pilot, and leaves the vehicle stopped whatever happens. */
export async function flyRoutine(
  address: string,
  vehicle: Vehicle,
  command: FlightCommand,
  interrupted: Promise<void>,
): Promise<RoutineResult> {
  raisePriority();
  const transport = isRosbridge(address) ? 'ros' : 'bus';
  const opener: PortOpener = (listener) =>
    transport === 'ros'
      ? openRos({ url: address, vehicle, frames: 'auto', drives: true }, listener)
      : openBusPort(address, listener);
  const session = new FlightSession(address, opener, {
    vehicle,
    transport,
    settings: DEFAULT_FLIGHT_SETTINGS,
  });
  // This process stands in for the pilot: if it hangs, the worker disarms.
  const heartbeat = setInterval(
    () => session.input({ device: 'command line', sticks: CENTRED, manipulator: 'stop' }),
    HEARTBEAT_MS,
  );
  const trouble = new Promise<never>((_, reject) => {
    session.on('problem', (problem) => problem && reject(new UserError(problem)));
    session.on('workerFailed', (cause) =>
      reject(new UserError(`The control loop ${cause}. The vehicle has been stopped.`)),
    );
    void interrupted.then(() => reject(new UserError('Interrupted. The vehicle has been stopped.')));
  });
  const unlessTrouble = <T>(work: Promise<T>) => Promise.race([work, trouble]);
  try {
    await unlessTrouble(
      new Promise<void>((live) => session.on('status', ({ link }) => link === 'live' && live())),
    );
    await unlessTrouble(sleep(FIRST_READINGS_MS));
    const result = new Promise<RoutineResult>((resolve) => session.once('result', resolve));
    await session.command({ type: 'arm' });
    await session.command(command);
    return await unlessTrouble(result);
  } finally {
    clearInterval(heartbeat);
    await session.close();
  }
}
