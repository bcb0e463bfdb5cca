import { setTimeout as sleep } from 'node:timers/promises';
import type { FlightCommand, RoutineResult } from '@shared/contract/flight';
import { DEFAULT_FLIGHT_SETTINGS } from '@shared/contract/flight-config';
import { messageOf, UserError } from '@shared/errors';
import { CENTRED } from '@shared/vehicle/axes';
import { servoObjection, type Vehicle } from '@shared/vehicle/vehicle';
import { isRosbridge, openVehiclePort } from '../ports/open-port';
import { raisePriority } from '../system/priority';
import { FlightSession } from './flight-session';
import { guard } from './guardian';
import { STOP_UNCONFIRMED } from './stop-witness';

const HEARTBEAT_MS = 50;
const FIRST_READINGS_MS = 400;

/** Connects, arms, flies one routine with no pilot, and stops the vehicle whatever happens. */
export async function flyRoutine(
  address: string,
  vehicle: Vehicle,
  command: FlightCommand,
  interrupted: Promise<void>,
  dataDir: string,
): Promise<RoutineResult> {
  const objection = servoObjection(vehicle);
  if (objection) throw new UserError(`Cannot arm: ${objection}.`);
  raisePriority();
  const transport = isRosbridge(address) ? 'ros' : 'bus';
  const port = { address, vehicle, frames: 'auto' } as const;
  const session = new FlightSession(address, (listener) => openVehiclePort(port, listener), {
    vehicle,
    transport,
    settings: DEFAULT_FLIGHT_SETTINGS,
  });
  // This process stands in for the pilot: if it hangs, the worker disarms.
  const heartbeat = setInterval(
    () => session.input({ device: 'command line', sticks: CENTRED, manipulator: 'stop' }),
    HEARTBEAT_MS,
  );
  let dismissGuardian = () => {};
  const trouble = new Promise<never>((_, reject) => {
    const fail = (text: string) => reject(new UserError(text));
    session.on('problem', (problem) => problem && fail(problem));
    session.on('workerFailed', (cause) => fail(`The control loop ${cause}.`));
    session.on('stalled', (seconds) => fail(`This computer stalled for ${seconds.toFixed(1)} s.`));
    dismissGuardian = guard(session, port, dataDir, (problem) => problem && fail(problem));
    void interrupted.then(() => fail('Interrupted.'));
  });
  const unlessTrouble = <T>(work: Promise<T>) => Promise.race([work, trouble]);
  let armed = false;
  const fly = async () => {
    await unlessTrouble(
      new Promise<void>((live) => session.on('status', ({ link }) => link === 'live' && live())),
    );
    await unlessTrouble(sleep(FIRST_READINGS_MS));
    const result = new Promise<RoutineResult>((resolve) => session.once('result', resolve));
    await session.command({ type: 'arm' });
    armed = true;
    await session.command(command);
    return unlessTrouble(result);
  };
  const [outcome] = await Promise.allSettled([fly()]);
  clearInterval(heartbeat);
  const stopped = await session.close();
  dismissGuardian();
  if (outcome.status === 'fulfilled') {
    if (stopped) return outcome.value;
    throw new UserError(STOP_UNCONFIRMED);
  }
  if (!armed) throw outcome.reason;
  throw new UserError(
    `${messageOf(outcome.reason)} ${stopped ? 'The vehicle has been stopped.' : STOP_UNCONFIRMED}`,
  );
}
