import { createServer } from 'node:net';
import type { Fault } from '@shared/contract/simulator';
import { KIND_NAMES, KINDS, type KindName } from '@shared/instruments/kinds';
import { recordOf } from '@shared/keyed';
import { clamp } from '@shared/maths/scalar';
import type { Vehicle } from '@shared/vehicle/vehicle';
import { openSerial } from '../../ports/serial-port';
import { monotonic } from '../../system/clock';
import { authorityOf, listen, LOOPBACK, parseEndpoint } from '../../system/network';
import { RoutedTwinServer, TwinServer } from '../instruments/twin-server';
import { writePose, type SharedPose } from '../world/pose';
import { RosbridgeServer } from './rosbridge-server';
import { SimulatedVehicle, type SimulatorStart } from './simulated-vehicle';

export interface VehicleAddresses {
  port: string;
  dvl: string;
  rosbridge: string;
  instruments: Record<KindName, string>;
}

const LONGEST_SLEEP_MS = 10;
/** After the computer has slept, the simulated vehicle has slept too. */
const LONGEST_LEAP = 1;
const NEVER_SIGNALLED = new Int32Array(new SharedArrayBuffer(4));

/** A simulated vehicle in real time, on its real protocols. */
export class VehicleServer {
  private readonly simulator: SimulatedVehicle;
  private readonly rosbridge: RosbridgeServer;
  private readonly twins = recordOf(
    KIND_NAMES,
    (kind) =>
      new (KINDS[kind].routed ? RoutedTwinServer : TwinServer)((bytes) =>
        this.act(() => this.simulator.writeInstrument(kind, bytes)),
      ),
  );
  private host: { write(bytes: Uint8Array): unknown } | undefined;
  private startedAt = monotonic();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    vehicle: Vehicle,
    private readonly pose: SharedPose,
    start?: SimulatorStart,
  ) {
    this.rosbridge = new RosbridgeServer(vehicle, (powers) =>
      this.act(() => this.simulator.hull.command(powers, this.simulator.hull.time)),
    );
    this.simulator = new SimulatedVehicle(
      vehicle,
      {
        bus: (bytes) => this.host?.write(bytes),
        odometry: (message) => this.simulator.hull.faults.has('silence') || this.rosbridge.publish(message),
        instruments: recordOf(KIND_NAMES, (kind) => (bytes: Uint8Array) => this.twins[kind].send(bytes)),
      },
      start,
    );
    this.simulator.hull.dynamics.quayIsSolid = true;
  }

  /** The bus is on a serial device, on `tcp://HOST:PORT`, or without either on a free loopback port. */
  async listen(port = `tcp://${LOOPBACK}:0`): Promise<VehicleAddresses> {
    const data = (bytes: Uint8Array) => this.act(() => this.simulator.write(bytes));
    if (port.startsWith('tcp://')) {
      const endpoint = parseEndpoint(port.slice('tcp://'.length));
      const server = createServer(
        { noDelay: true },
        (socket) => (this.host = socket.on('data', data).on('error', () => {})),
      );
      port = `tcp://${authorityOf({ ...endpoint, port: await listen(server, endpoint) })}`;
    } else {
      this.host = await openSerial(port, { data, closed: () => {} });
    }
    const instruments = {} as VehicleAddresses['instruments'];
    for (const kind of KIND_NAMES) instruments[kind] = await this.twins[kind].listen();
    const dvl = instruments['waterlinked-dvl'].replace('tcp://', '');
    this.act();
    return { port, dvl, rosbridge: await this.rosbridge.listen(), instruments };
  }

  setFaults(faults: readonly Fault[]): void {
    this.simulator.hull.setFaults(faults);
  }

  /** Brings the simulator up to now, does something to it, and sleeps until its next event. */
  private act(action?: () => void): void {
    const { simulator } = this;
    this.startedAt = Math.max(this.startedAt, monotonic() - simulator.hull.time - LONGEST_LEAP);
    simulator.advance(monotonic() - this.startedAt);
    action?.();
    writePose(this.pose, { ...simulator.hull.dynamics, ...simulator.optics });
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.wake(), clamp(Math.floor(this.msToNextEvent), 1, LONGEST_SLEEP_MS));
  }

  /** Timers count whole milliseconds, which is eleven bytes on the wire, so the last fraction is waited out here. */
  private wake(): void {
    if (this.msToNextEvent < 1.5) Atomics.wait(NEVER_SIGNALLED, 0, 0, this.msToNextEvent);
    this.act();
  }

  private get msToNextEvent(): number {
    return 1000 * (this.startedAt + this.simulator.nextEventAt - monotonic());
  }
}
