import { readFile } from 'node:fs/promises';
import { release } from 'node:os';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import type { Handlers, MAINTENANCE_COMMANDS } from '@shared/contract/commands';
import { wetTestText } from '@shared/contract/wet-test';
import { UserError } from '@shared/errors';
import { parseHex } from '@shared/protocol/capture';
import { describePacket } from '@shared/protocol/describe';
import { customCommand, reboot } from '@shared/protocol/requests';
import { version } from '../../package.json';
import { checkOf } from '../instruments/check';
import { backUp, listBackups } from '../maintenance/backups';
import { BusMonitor, scanBus, setBusId } from '../maintenance/bus-tools';
import { examine } from '../maintenance/doctor';
import { readAll, store, writeChanged, type Transact } from '../maintenance/registers';
import { monotonic } from '../system/clock';
import { fileStamp, namesIn, safeFileName, writeNew } from '../system/files';
import { withoutCredentials } from '../system/network';
import { sizeOf } from '../recording/recording';
import type { Context } from './wiring/context';
import { FOLDERS } from '../system/paths';
import type { VehicleLink } from './wiring/vehicle-link';
import type { InstrumentCommands } from './instrument-commands';
import type { VehicleCommands } from './vehicle-commands';

const JOURNAL_LINES = 1000;
const MAX_BUNDLED_LOG_BYTES = 32e6;

/** The technician's tools. */
export class MaintenanceCommands {
  private readonly monitor = new BusMonitor();
  private readonly journal: string[] = [];

  readonly handlers: Handlers<typeof MAINTENANCE_COMMANDS> = {
    readRegisters: () => readAll(this.bus(true)),
    // The vehicle's own holds are tuned while they fly.
    writeRegisters: ({ values }) => writeChanged(this.bus(true), values),
    backUpRegisters: () => this.backUp(),
    storeRegisters: () => this.backUp().then(() => store(this.bus(false))),
    listBackups: () => listBackups(this.backups),
    restoreBackup: async ({ name, fromAnotherVehicle }) => {
      const backup = (await listBackups(this.backups)).find((entry) => entry.name === name);
      if (!backup || backup.problem) throw new UserError(backup?.problem ?? 'There is no such backup.');
      if (backup.serialNumber !== this.serialNumber && !fromAnotherVehicle)
        throw new UserError(`That backup is from another vehicle, ${backup.serialNumber}.`);
      await this.backUp();
      await writeChanged(this.bus(false), backup.values);
    },
    setBusId: ({ target, kind, id }) => setBusId(this.bus(false), target, kind, id),
    rebootDevice: async ({ target }) => void (await this.bus(false)(reboot(target))),
    customCommand: async ({ target, flags, hex }) => {
      const reply = await this.bus(false)(customCommand(target, parseHex(hex), flags));
      return reply && describePacket(reply);
    },
    scanBus: () =>
      this.context.longWork.run('Scanning the bus', ({ signal, progress }) =>
        scanBus(this.bus(false), signal, progress),
      ),
    readMonitor: () => this.monitor.report(),
    saveCapture: () => this.save(`capture_${fileStamp()}.hex`, this.monitor.capture()),
    doctor: () => this.doctor(),
    saveSupportBundle: () => this.bundle(),
  };

  constructor(
    private readonly context: Context,
    private readonly vehicleLink: VehicleLink,
    private readonly vehicles: VehicleCommands,
    private readonly instruments: InstrumentCommands,
  ) {
    vehicleLink.on('session', (session) =>
      session.on('bus', (direction, bytes) => this.monitor.add(direction, bytes, monotonic())),
    );
    let noted = new Set<string | undefined>();
    context.published.on('patch', () => {
      const { alarms, flight, connection, video, camera } = context.published.state;
      const texts = new Set([
        ...[...alarms, ...(flight?.alarms ?? [])].map(({ text }) => text),
        connection.problem,
        video.problem,
        camera?.problem,
      ]);
      for (const text of texts)
        if (text && !noted.has(text)) this.journal.push(`${new Date().toISOString()} ${text}`);
      this.journal.splice(0, this.journal.length - JOURNAL_LINES);
      noted = texts;
    });
  }

  private get backups(): string {
    return join(this.context.options.dataDir, 'backups');
  }

  private get serialNumber(): string {
    return this.context.published.state.flight?.identity.configuration?.serialNumber ?? 'unknown';
  }

  /** The worker itself refuses each packet while armed, so arming in mid-task ends the task. */
  private bus(whileArmed: boolean): Transact {
    const { session } = this.vehicleLink;
    if (!session) throw new UserError('No vehicle is connected. Choose one in Setup.');
    return (request) => session.transact(request, whileArmed);
  }

  private async backUp(): Promise<void> {
    await backUp(this.backups, this.serialNumber, await readAll(this.bus(false)));
  }

  private doctor() {
    const { settings, options, published } = this.context;
    const roundTripMs = () => {
      if (published.state.flight?.link !== 'live')
        throw new UserError(published.state.connection.problem ?? 'There is no link to the vehicle.');
      return 1000 * this.vehicleLink.latest('roundTrip');
    };
    return examine(settings.current, options.dataDir, {
      roundTripMs,
      camera: () => this.context.equipment().camera(settings.current),
      instruments: () =>
        Promise.resolve(published.state.instruments.map((each) => checkOf(each.label, each))),
    });
  }

  private async save(name: string, content: string | Uint8Array): Promise<string> {
    return `${FOLDERS.exports}/${await writeNew(join(this.context.options.dataDir, FOLDERS.exports), name, content)}`;
  }

  /** The station's state holds settings only as a window sees them, without credentials; so do the dive logs. */
  private async bundle(): Promise<string> {
    this.vehicleLink.refuseWhileArmed('save a support bundle');
    const { published, options } = this.context;
    const text = (content: string) => new TextEncoder().encode(withoutCredentials(content));
    const json = (value: unknown) => text(JSON.stringify(value, null, 2));
    const { settings, ...state } = published.state;
    const newest =
      (await namesIn(join(options.dataDir, FOLDERS.dives)))
        .filter((name) => name.endsWith('.mcap'))
        .sort()
        .at(-1) ?? '';
    const log = join(options.dataDir, FOLDERS.dives, newest);
    const files = {
      'about.json': json({
        version: 1,
        leadline: version,
        platform: `${process.platform} ${process.arch} ${release()}`,
        runtime: process.versions,
      }),
      'settings.json': json(settings),
      'state.json': json(state),
      'doctor.json': json(await this.doctor()),
      'wet-test.txt': text(wetTestText(settings.wetTest.answers, settings.wetTest.notes)),
      'events.log': text(this.journal.join('\n')),
      'bus.hex': text(this.monitor.capture()),
      ...Object.fromEntries(
        this.instruments.captures().map(([id, bytes]) => [`instruments/${id}.raw`, bytes]),
      ),
      ...Object.fromEntries(
        this.vehicles.bench.files.map((file) => [`vehicle/${safeFileName(file.name)}`, text(file.text)]),
      ),
      ...(newest && (await sizeOf(log)) < MAX_BUNDLED_LOG_BYTES && { [newest]: await readFile(log) }),
    };
    // Stored, not deflated: compressing would hold up this thread, and with it the serial port.
    return this.save(`leadline-support_${fileStamp()}.zip`, zipSync(files, { level: 0 }));
  }
}
