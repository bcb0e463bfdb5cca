import { EventEmitter } from 'node:events';
import { channelsFor, columnsOf } from '@shared/contract/channels';
import type { Handlers } from '@shared/contract/commands';
import { FLIGHT_COMMANDS, type FlightCommand } from '@shared/contract/flight';
import type { Fault } from '@shared/contract/simulator';
import { recordOf } from '@shared/control/axes';
import { UserError } from '@shared/errors';
import { servoObjection, type Vehicle } from '@shared/vehicle/vehicle';
import { flightSettingsOf, type SourceName } from '../flight/config';
import { FlightSession } from '../flight/session';
import { STOP_UNCONFIRMED } from '../flight/stop-witness';
import { isRosbridge, openBusPort } from '../link/open-port';
import type { PortOpener } from '../link/port';
import { openRos } from '../link/ros-port';
import {
  odometrySource,
  waterLinkedSource,
  type NavigationSource,
  type SourceListener,
} from '../navigation/sources';
import { SurfacePressure } from '../settings/surface-pressure';
import { createSharedPose } from '../simulator/pose';
import { SimulatedDevice } from '../simulator/simulator';
import type { VehicleAddresses } from '../simulator/vehicle-server';
import { withoutCredentials } from '../system/network';
import { SerialQueue } from '../system/serial-queue';
import type { Teacher } from '../vehicles/learned';
import type { VehicleLibrary } from '../vehicles/vehicle-library';
import { differs, type Context } from './context';

/** The connection to the vehicle, real or simulated, and to its navigation sources. */
export class Flying extends EventEmitter<{ session: [FlightSession]; ended: [] }> {
  readonly pose = createSharedPose();
  session: FlightSession | undefined;
  /** The last connection was closed without proof that the vehicle had stopped. */
  stopUnconfirmed = false;
  /** Why arming is refused, apart from the flight step's own reasons. */
  armingVeto: () => string | undefined = () => undefined;

  readonly handlers: Handlers<typeof FLIGHT_COMMANDS> = recordOf(
    Object.keys(FLIGHT_COMMANDS) as FlightCommand['type'][],
    () => (command: FlightCommand) => this.command(command),
  );

  private simulator: SimulatedDevice<VehicleAddresses> | undefined;
  private sources: NavigationSource[] = [];
  private telemetry = { rows: new Float64Array() as Float64Array, columns: new Map<string, number>() };
  private readonly changes = new SerialQueue();
  private readonly saves = new SerialQueue();
  private readonly surface: SurfacePressure;

  constructor(
    private readonly context: Context,
    private readonly library: VehicleLibrary,
  ) {
    super();
    const { settings, clients } = context;
    this.surface = new SurfacePressure(context.options.dataDir);
    clients.on('input', (input) => this.session?.input(input));
    clients.isArmed = () => this.armed;
    clients.on(
      'watcherDisarms',
      () => this.armed && context.board.raise('watcher', 'alarm', 'Disarmed from a watching window.'),
    );
    clients.on('pilotLeft', () => void this.session?.halt());
    settings.on('change', (now, before) => {
      this.session?.configure(flightSettingsOf(now));
      if (differs(now.connection, before.connection)) void this.reconnect();
      else if (differs([now.dvl, now.odometry], [before.dvl, before.odometry]))
        void this.changes.run(() => this.connectSources());
    });
  }

  get armed(): boolean {
    return this.session?.status?.armed ?? false;
  }

  /** A telemetry channel's newest value; NaN when there is none. */
  latest(channel: string): number {
    const { rows, columns } = this.telemetry;
    return (this.session && rows.at((columns.get(channel) ?? NaN) - columns.size)) ?? NaN;
  }

  refuseWhileArmed(what: string): void {
    if (this.armed) throw new UserError(`Disarm before you ${what}.`);
  }

  /** Ends the present connection, and makes the one that the settings ask for, with the vehicle in force. */
  reconnect(between?: () => void): Promise<void> {
    return this.changes.run(async () => {
      await this.disconnect();
      between?.();
      await this.connect();
    });
  }

  async close(): Promise<void> {
    await this.changes.run(() => this.disconnect());
    await Promise.all([this.saves.idle(), this.surface.idle()]);
  }

  setFaults(faults: Fault[]): void {
    this.simulator?.setFaults(faults);
  }

  private async command(command: FlightCommand): Promise<void> {
    const {
      session,
      context: { board },
    } = this;
    if (command.type === 'acknowledgeAlarms') board.acknowledge();
    if (command.type === 'disarm') return session?.disarm();
    if (!session && command.type === 'acknowledgeAlarms') return;
    if (!session)
      throw new UserError(
        `${command.type === 'arm' ? 'Cannot arm: no' : 'No'} vehicle is connected. Choose one in Setup.`,
      );
    const servo = this.simulator ? undefined : servoObjection(board.state.vehicle.vehicle);
    const veto = command.type === 'arm' ? (servo ?? this.armingVeto()) : undefined;
    if (veto) throw new UserError(`Cannot arm: ${veto}.`);
    await session.command(command);
    if (command.type === 'arm') board.acknowledge();
    if (command.type === 'forgetLearning') await this.keepLearned(undefined);
  }

  private get teacher(): Teacher {
    return this.simulator ? 'simulator' : 'vehicle';
  }

  private keepLearned(learned: Vehicle['learned'] | undefined): Promise<void> {
    const { library, teacher } = this;
    const { id } = this.context.board.state.vehicle;
    return this.saves.run(() => library.keepLearned(id, teacher, learned));
  }

  private async connect(): Promise<void> {
    const {
      board,
      settings: { current: settings },
    } = this.context;
    const { kind, port } = settings.connection;
    if (kind === 'none') return board.set({ connection: { simulated: false } });
    const { id, vehicle: described } = board.state.vehicle;
    const connection = {
      label: kind === 'simulator' ? 'Simulator' : withoutCredentials(port),
      simulated: kind === 'simulator',
    };
    board.set({ connection, faults: [], routineResult: null });
    if (connection.simulated)
      this.simulator = new SimulatedDevice('simulator', { vehicle: described, pose: this.pose });

    const vehicle = { ...described, learned: await this.library.learned(id, this.teacher) };
    const { simulator } = this;
    // Practice must not change the depth of a real dive.
    const surface = simulator ? undefined : this.surface;
    const rememberedSurfaceMbar = await surface?.recall();
    const transport = !simulator && isRosbridge(port) ? 'ros' : 'bus';
    const opener: PortOpener = async (listener) =>
      transport === 'ros'
        ? openRos(
            { url: port, vehicle, frames: this.context.settings.current.odometry.frames, drives: true },
            listener,
          )
        : openBusPort((await simulator?.addresses)?.port ?? port, listener);
    const session = (this.session = new FlightSession(connection.label, opener, {
      vehicle,
      transport,
      settings: flightSettingsOf(this.context.settings.current),
      rememberedSurfaceMbar,
    }));
    session.on('status', (flight) => board.set({ flight }));
    this.telemetry = { rows: new Float64Array(), columns: columnsOf(channelsFor(vehicle)) };
    session.on('telemetry', (rows) => {
      this.telemetry.rows = rows;
      surface?.keep(session.status?.datum);
      this.context.clients.broadcast({ type: 'telemetry', bytes: new Uint8Array(rows.buffer) });
    });
    session.on('result', (routineResult) => board.set({ routineResult }));
    // Losing this costs a minute of learning, and a full disk has its own alarm.
    session.on('learned', (learned) => void this.keepLearned(learned).catch(() => {}));
    session.on('problem', (problem) => board.set({ connection: { ...connection, problem } }));
    session.on('workerFailed', (cause) =>
      board.raise('worker', 'alarm', `Disarmed: the control loop ${cause}. It has been restarted.`),
    );
    session.on('stalled', (seconds) =>
      board.raise(
        'stall',
        'alarm',
        `This computer stalled for ${seconds.toFixed(1)} s, and could not steer the vehicle. Close other programs.`,
      ),
    );
    session.on('listeners', (listeners) =>
      board.alarm(
        'listeners',
        listeners.state === 'missing' ? 'alarm' : 'caution',
        listeners.state === 'missing'
          ? `No thrust: ${listeners.advice}`
          : 'advice' in listeners && listeners.advice,
      ),
    );
    this.emit('session', session);
    await this.connectSources();
  }

  private async connectSources(): Promise<void> {
    await this.closeSources();
    const {
      session,
      context: { board, settings },
    } = this;
    if (!session) return;
    const { dvl, odometry, connection } = settings.current;
    const { vehicle } = board.state.vehicle;
    const simulated = await this.simulator?.addresses;
    const listener = (source: SourceName): SourceListener => ({
      reading: (reading) => session.navigate(source, reading),
      problem: (problem) => board.alarm(source, 'caution', problem),
    });
    if (dvl.kind === 'waterLinked')
      this.sources.push(waterLinkedSource(simulated?.dvl ?? dvl.address, listener('dvl')));
    // A simulated vehicle with no sensors of its own always has its odometry.
    const url = simulated
      ? (vehicle.driver === 'm5' || odometry.url) && simulated.rosbridge
      : !isRosbridge(connection.port) && odometry.url;
    if (url)
      this.sources.push(
        odometrySource(url, vehicle, simulated ? 'auto' : odometry.frames, listener('odometry')),
      );
  }

  private async closeSources(): Promise<void> {
    await Promise.all(this.sources.splice(0).map((source) => source.close()));
    for (const source of ['dvl', 'odometry']) this.context.board.alarm(source, 'caution', false);
  }

  private async disconnect(): Promise<void> {
    const { session } = this;
    this.session = undefined;
    this.stopUnconfirmed = session ? !(await session.close()) : this.stopUnconfirmed;
    await this.closeSources();
    await this.simulator?.stop();
    this.simulator = undefined;
    if (!session) return;
    if (this.stopUnconfirmed) this.context.board.raise('stop', 'alarm', STOP_UNCONFIRMED);
    this.context.board.alarm('listeners', 'alarm', false);
    this.emit('ended');
    this.context.board.set({ flight: null });
  }
}
