import { EventEmitter } from 'node:events';
import { channelsFor, columnsOf } from '@shared/contract/channels';
import { flightSettingsOf, type FlightSettings } from '@shared/contract/flight-config';
import type { Vehicle } from '@shared/vehicle/vehicle';
import { differs, type Context } from '../context/context';
import type { Equipment, Teacher } from '../equipment/equipment';
import { isRosbridge, openVehiclePort } from '../ports/open-port';
import type { PortOpener } from '../ports/port';
import { SerialQueue } from '../system/serial-queue';
import { FlightSession } from './flight-session';
import { guard, takeGuardianNote } from './guardian';
import { followOdometry } from './odometry-source';
import { STOP_UNCONFIRMED } from './stop-witness';

/** Alarms about one connection, which mean nothing once it has ended. */
const CONNECTION_ALARMS = ['worker', 'stall', 'watcher'];

/** Where what has been learned of each vehicle is kept. */
interface Lessons {
  learned(id: string, teacher: Teacher): Promise<Vehicle['learned']>;
  keepLearned(id: string, teacher: Teacher, learned: Vehicle['learned'] | undefined): Promise<void>;
}

/** The connection to the vehicle, and to its odometry. */
export class VehicleLink extends EventEmitter<{ session: [FlightSession]; ended: [] }> {
  session: FlightSession | undefined;
  /** What the present connection is made to. */
  equipment: Equipment;
  /** The last connection was closed without proof that the vehicle had stopped. */
  stopUnconfirmed = false;
  /** Is called when the equipment has changed, and waited for before the vehicle's port is opened. */
  beforeConnecting = (): Promise<void> => Promise.resolve();

  private stopOdometry: (() => Promise<void>) | undefined;
  private dismissGuardian: (() => void) | undefined;
  private readonly changes = new SerialQueue();
  private readonly saves = new SerialQueue();

  constructor(
    private readonly context: Context,
    private readonly library: Lessons,
  ) {
    super();
    const { settings, clients } = context;
    this.equipment = context.equipment();
    void takeGuardianNote(context.options.dataDir).then(
      (note) => note && context.published.raise('guardian-note', note.level, note.text),
    );
    clients.on('input', (input) => this.session?.input(input));
    clients.on('pilotLeft', () => void this.session?.halt());
    settings.on('change', (now, before) => {
      this.session?.configure(this.flightSettings);
      if (differs(now.connection, before.connection)) void this.reconnect();
      else if (differs(now.odometry, before.odometry)) void this.changes.run(() => this.connectOdometry());
    });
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
    await this.saves.idle();
  }

  keepLearned(learned: Vehicle['learned'] | undefined): Promise<void> {
    const { library } = this;
    const { teacher } = this.equipment;
    const { id } = this.context.published.state.vehicle;
    return this.saves.run(() => library.keepLearned(id, teacher, learned));
  }

  private get flightSettings(): FlightSettings {
    return flightSettingsOf(this.context.settings.current, this.context.instruments(), Date.now());
  }

  private async connect(): Promise<void> {
    const { published } = this.context;
    const settings = this.context.settings.current;
    const equipment = (this.equipment = this.context.equipment());
    if (settings.connection.kind === 'none') {
      published.set({ connection: { simulated: false } });
      return this.beforeConnecting();
    }
    const { id, vehicle: described } = published.state.vehicle;
    const connection = equipment.describe(settings);
    published.set({ connection, faults: [], routineResult: null });
    equipment.switchOn(described);

    const learned = await this.library.learned(id, equipment.teacher);
    const { surface } = equipment;
    const rememberedSurfaceMbar = await surface?.recall();
    const [address] = await Promise.all([equipment.port(settings), this.beforeConnecting()]);
    // It may have been tuned meanwhile, with no session to tell.
    const vehicle = { ...published.state.vehicle.vehicle, learned };
    const transport = isRosbridge(address) ? 'ros' : 'bus';
    const port = () => ({ address, vehicle, frames: this.context.settings.current.odometry.frames });
    const opener: PortOpener = (listener) => openVehiclePort(port(), listener);
    const session = (this.session = new FlightSession(connection.label!, opener, {
      vehicle,
      transport,
      settings: this.flightSettings,
      rememberedSurfaceMbar,
    }));
    if (equipment.outlivesConsole)
      this.dismissGuardian = guard(session, port(), this.context.options.dataDir, (problem) =>
        published.alarm('guardian', 'caution', problem),
      );
    session.on('status', (flight) => published.set({ flight }));
    const columns = columnsOf(channelsFor(vehicle));
    session.on('telemetry', (rows) => {
      if (this.session === session) published.telemetry = { rows, columns };
      surface?.keep(session.status?.datum);
      this.context.clients.broadcast({ type: 'telemetry', bytes: new Uint8Array(rows.buffer) });
    });
    session.on('result', (routineResult) => published.set({ routineResult }));
    // Losing this costs a minute of learning, and a full disk has its own alarm.
    session.on('learned', (learned) => void this.keepLearned(learned).catch(() => {}));
    session.on('problem', (problem) => published.set({ connection: { ...connection, problem } }));
    session.on('workerFailed', (cause) =>
      published.raise(
        'worker',
        'alarm',
        `Disarmed: the control loop ${cause}. It has been restarted: arm again.`,
      ),
    );
    session.on('stalled', (seconds) =>
      published.raise(
        'stall',
        'alarm',
        `This computer stalled for ${seconds.toFixed(1)} s, and could not steer the vehicle. Close other programs.`,
      ),
    );
    session.on('listeners', (listeners) =>
      published.alarm(
        'listeners',
        listeners.state === 'missing' ? 'alarm' : 'caution',
        listeners.state === 'missing'
          ? `No thrust: ${listeners.advice}`
          : 'advice' in listeners && listeners.advice,
      ),
    );
    this.emit('session', session);
    await this.connectOdometry();
  }

  private async connectOdometry(): Promise<void> {
    await this.closeOdometry();
    const { session } = this;
    const { published, settings } = this.context;
    const source = session && (await this.equipment.odometry(settings.current));
    if (!source) return;
    this.stopOdometry = followOdometry(source, published.state.vehicle.vehicle, {
      reading: (reading) => session.navigate('odometry', reading),
      problem: (problem) => published.alarm('odometry', 'caution', problem),
    });
  }

  private async closeOdometry(): Promise<void> {
    await this.stopOdometry?.();
    this.stopOdometry = undefined;
    this.context.published.alarm('odometry', 'caution', false);
  }

  private async disconnect(): Promise<void> {
    const { session } = this;
    this.session = this.context.published.telemetry = undefined;
    this.stopUnconfirmed = session ? !(await session.close()) : this.stopUnconfirmed;
    this.dismissGuardian?.();
    await this.closeOdometry();
    await this.equipment.switchOff();
    if (!session) return;
    await this.equipment.surface?.idle();
    this.context.published.forget(CONNECTION_ALARMS);
    if (this.stopUnconfirmed) this.context.published.raise('stop', 'alarm', STOP_UNCONFIRMED);
    this.context.published.alarm('listeners', 'alarm', false);
    this.emit('ended');
    this.context.published.set({ flight: null });
  }
}
