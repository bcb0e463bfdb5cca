import type { FlightCommand, PilotInput, RoutineResult } from '@shared/contract/flight';
import { CENTRED, type PerAxis } from '@shared/control/axes';
import { UserError } from '@shared/errors';
import { OdometryReader, type Odometry } from '@shared/navigation/odometry';
import { readWaterLinked } from '@shared/navigation/water-linked';
import type { Vehicle } from '@shared/vehicle/vehicle';
import { DEFAULT_FLIGHT_SETTINGS, type FlightSettings } from '../flight/config';
import { Flight } from '../flight/flight';
import { onTimerTick } from './link';
import { SimulatedVehicle, type SimulatorStart } from './simulated-vehicle';
import { SURFACE_MBAR } from './world';

export interface LockstepOptions extends SimulatorStart {
  settings?: Partial<FlightSettings>;
  /** The vehicle as it really is, where that differs from what the console has been told. */
  actual?: Vehicle;
  waterLinked?: boolean;
  /** Timers fire on Windows' 15.6 ms ticks, while the link stays quick. */
  coarseTimer?: boolean;
}

const INPUT_INTERVAL = 0.04;
const CONNECT_PATIENCE = 10;

/** The flight step and the simulator on one clock, joined by their bytes. Minutes of flight take milliseconds. */
export class Lockstep {
  readonly flight: Flight;
  readonly simulator: SimulatedVehicle;
  now = 0;
  /** Sent as a window would send it. Without it, the window has hung. */
  input: PilotInput | undefined = { device: 'script', sticks: CENTRED, manipulator: 'stop' };
  /** Sees everything that the console sends. */
  onWire: (bytes: Uint8Array) => void = () => {};
  private inputAt = 0;
  /** Bytes and commands wake the flight step at once; otherwise it waits for its timer. */
  private woken = false;

  constructor(
    vehicle: Vehicle,
    private readonly options: LockstepOptions = {},
  ) {
    const settings = { ...DEFAULT_FLIGHT_SETTINGS, ...options.settings };
    const flight = new Flight({
      vehicle,
      transport: 'bus',
      settings,
      datum: options.depth ? { mbar: SURFACE_MBAR, source: 'measured' } : undefined,
    });
    const reader = new OdometryReader(vehicle.ros, 'auto');
    const odometry = (message: Odometry) =>
      flight.navigator.accept('odometry', reader.read(message), this.now);
    const waterLinked = (line: string) => flight.navigator.accept('dvl', readWaterLinked(line), this.now);
    this.flight = flight;
    this.simulator = new SimulatedVehicle(
      options.actual ?? vehicle,
      {
        bus: (bytes) => {
          this.woken = true;
          flight.receive(bytes, this.now);
        },
        ...(vehicle.driver === 'm5' && { odometry }),
        ...(options.waterLinked && { waterLinked }),
      },
      options,
    );
  }

  get truth() {
    return this.simulator.hull.dynamics;
  }

  command(command: FlightCommand): this {
    this.flight.command(command, this.now);
    this.woken = true;
    return this;
  }

  sticks(sticks: Partial<PerAxis>): this {
    this.input = { device: 'script', manipulator: 'stop', ...this.input, sticks: { ...CENTRED, ...sticks } };
    this.inputAt = this.now;
    return this;
  }

  /** Flies for a time, or until `each`, which is called after every exchange, returns true. */
  run(seconds: number, each?: () => boolean | void): this {
    const { flight, simulator } = this;
    for (const end = this.now + seconds; this.now < end;) {
      // The extra microsecond lets a sensor that is due at the same instant go first.
      const coarse = this.options.coarseTimer ?? simulator.hull.faults.has('windowsLink');
      const timerAt = (coarse ? onTimerTick(flight.dueAt) : flight.dueAt) + 1e-6;
      this.now = Math.max(this.now, Math.min(end, this.inputAt, simulator.nextEventAt, timerAt));
      simulator.advance(this.now);
      if (this.now >= this.inputAt) {
        this.inputAt = this.now + INPUT_INTERVAL;
        if (this.input) flight.input(this.input, this.now);
        this.woken = true;
      }
      if (coarse && !this.woken && this.now < timerAt) continue;
      this.woken = false;
      const before = flight.exchanges;
      const bytes = flight.step(this.now);
      if (bytes) {
        this.onWire(bytes);
        simulator.write(bytes);
      }
      if (flight.exchanges !== before && each?.()) break;
    }
    return this;
  }

  /** Waits for the link and the first readings, as a pilot would, and arms. */
  arm(): this {
    return this.run(CONNECT_PATIENCE, () => this.flight.safety.link === 'live')
      .run(0.3)
      .command({ type: 'arm' });
  }

  /** Starts a routine and flies it to its end. */
  routine(command: FlightCommand, each?: () => void): RoutineResult {
    const { routines } = this.flight;
    this.command(command).run(Infinity, () => (each?.(), routines.status === undefined));
    const result = routines.results.pop();
    if (!result) throw new UserError(`${command.type} is not a routine.`);
    return result;
  }
}
