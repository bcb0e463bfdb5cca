import { join } from 'node:path';
import * as z from 'zod';
import { vehicleFilesSchema, type Handlers, type SETUP_COMMANDS } from '@shared/contract/commands';
import { chosenInstruments } from '@shared/contract/instruments';
import { splitSerialAddress } from '@shared/contract/serial-address';
import {
  HIDDEN_CREDENTIALS,
  HIDDEN_PASSWORD,
  SETTINGS_VERSION,
  settingsSchema,
  type Settings,
  type SettingsPatch,
} from '@shared/contract/settings';
import { messageOf, UserError } from '@shared/errors';
import { parseAddress } from '@shared/instruments/address';
import { KINDS } from '@shared/instruments/kinds';
import { decodeText } from '@shared/text';
import { hideLogin } from '@shared/video/stream-address';
import { loadVehicle } from '@shared/vehicle/load';
import { answersAt } from '../link/probe';
import { listSerialPorts } from '../link/serial-port';
import { fileStamp, namesIn, writeNew } from '../system/files';
import { withoutCredentials } from '../system/network';
import { parseVersioned } from '../system/versioned-json';
import { learningSchema } from '../vehicles/learned';
import { COMMAND_LINE_VEHICLE } from '../vehicles/vehicle-library';
import { listDirectShow } from '../video/source';
import { differs, type Context } from './wiring/context';
import { FOLDERS } from '../system/paths';
import { resolveFile } from './wiring/served-files';
import type { VehicleLink } from './wiring/vehicle-link';
import type { VehicleCommands } from './vehicle-commands';

const SETUP_FORMAT = 'leadline-setup';
const vehicleId = z.string().regex(/^[\p{L}\d_-]{1,60}$/u);
const setupSchema = z.object({
  format: z.literal(SETUP_FORMAT, 'this is not a Leadline set-up file'),
  version: z.literal(SETTINGS_VERSION),
  settings: settingsSchema,
  vehicles: z.array(z.object({ id: vehicleId, files: vehicleFilesSchema })).max(100),
  learned: z
    .array(learningSchema.extend({ id: vehicleId }))
    .max(110)
    .default([]),
});

/** Settings as a window, a log or a support bundle may see them. */
export function publicSettings(settings: Settings): Settings {
  const hidden = <T extends Settings['video' | 'secondVideo']>(camera: T): T => ({
    ...camera,
    url: hideLogin(camera.url),
    password: camera.password && HIDDEN_PASSWORD,
  });
  // The overlay's text is the user's own, and is shown as it was typed.
  const { overlay, ...rest } = {
    ...settings,
    video: hidden(settings.video),
    secondVideo: hidden(settings.secondVideo),
  };
  const withoutLogins = (_: string, value: unknown) =>
    typeof value === 'string' ? withoutCredentials(value) : value;
  return { ...(JSON.parse(JSON.stringify(rest), withoutLogins) as typeof rest), overlay };
}

/** Settings, ports and the set-up file. */
export class SetupCommands {
  readonly handlers: Handlers<typeof SETUP_COMMANDS> = {
    updateSettings: ({ patch }) => this.update(patch),
    listPorts: listSerialPorts,
    searchPorts: () => this.searchPorts(),
    listCaptureDevices: async () =>
      process.platform === 'win32'
        ? listDirectShow(await this.context.ffmpeg())
        : (await namesIn('/dev')).filter((name) => /^video\d+$/.test(name)).map((name) => `/dev/${name}`),
    setFaults: ({ faults }) => {
      this.context.published.set({ faults });
      this.vehicleLink.equipment.setFaults(faults);
    },
    exportSetup: () => this.exportSetup(),
    importSetup: ({ bytes }) => this.importSetup(bytes),
    cancelJob: ({ job }) => this.context.longWork.cancel(job),
    window: ({ action }) => {
      const { window } = this.context.options;
      if (!window) throw new UserError('This console has no window of its own.');
      if (action === 'minimise') this.vehicleLink.refuseWhileArmed('minimise the window');
      window(action);
    },
    showInFolder: ({ path }) => {
      const { dataDir, showInFolder } = this.context.options;
      const file = resolveFile(dataDir, path);
      if (!file) throw new UserError('There is no such file.');
      // The file manager takes the focus, and with it the controls.
      if (showInFolder) this.vehicleLink.refuseWhileArmed('open a folder');
      return showInFolder ? void showInFolder(file) : file;
    },
  };

  constructor(
    private readonly context: Context,
    private readonly vehicleLink: VehicleLink,
    private readonly vehicles: VehicleCommands,
  ) {
    context.settings.on('change', (settings) =>
      context.published.set({ settings: publicSettings(settings) }),
    );
    vehicleLink.on('session', () => vehicleLink.equipment.setFaults([]));
  }

  private update(patch: SettingsPatch): Promise<void> {
    if ('vehicle' in patch) throw new UserError('Choose a vehicle with selectVehicle.');
    if (patch.connection ?? patch.dvl ?? patch.odometry)
      this.vehicleLink.refuseWhileArmed('change the connection');
    if (patch.instruments) this.vehicleLink.refuseWhileArmed('change the instruments');
    if (JSON.stringify(patch).includes(HIDDEN_CREDENTIALS))
      throw new UserError(
        'The password is hidden here. Type the whole address again, with the user and password.',
      );
    // A window that sends a section back as it got it has not changed the password.
    for (const camera of [patch.video, patch.secondVideo])
      if (camera?.password === HIDDEN_PASSWORD) delete camera.password;
    const { kind, port } = { ...this.context.settings.current.connection, ...patch.connection };
    if (kind === 'vehicle' && !port) throw new UserError("Choose or type the vehicle's port first.");
    // An address is checked when it is new. One that was stored as it is shows its problem in Setup.
    const stored = chosenInstruments(this.context.settings.current).map(({ address }) => address);
    for (const { kind, address } of settingsSchema.shape.instruments.safeParse(patch.instruments).data ?? [])
      if (address !== '' && !stored.includes(address)) parseAddress(address, KINDS[kind]);
    return this.context.settings.update(patch);
  }

  /** Opens each port in turn, and releases it at once. */
  private searchPorts(): Promise<string[]> {
    this.vehicleLink.refuseWhileArmed('search the ports');
    return this.context.longWork.run('Searching the ports', async ({ signal, progress }) => {
      const { flight, connection } = this.context.published.state;
      const ports = await listSerialPorts();
      const found = [];
      for (const [i, { path }] of ports.entries()) {
        signal.throwIfAborted();
        if (
          path === splitSerialAddress(connection.label ?? '').path
            ? flight?.link === 'live'
            : await answersAt(path)
        )
          found.push(path);
        progress((i + 1) / ports.length);
      }
      return found;
    });
  }

  /** It holds a stream's password, since the next tablet needs it. */
  private async exportSetup(): Promise<string> {
    const { library } = this.vehicles;
    const entries = (await library.list()).filter(({ id }) => id !== COMMAND_LINE_VEHICLE);
    const stored = entries.filter((entry) => entry.stored);
    const learned = await Promise.all(
      entries.map(async ({ id }) => ({ id, ...(await library.learning(id)) })),
    );
    const setup: z.input<typeof setupSchema> = {
      format: SETUP_FORMAT,
      version: SETTINGS_VERSION,
      settings: this.context.settings.saved,
      vehicles: await Promise.all(stored.map(async ({ id }) => ({ id, files: await library.read(id) }))),
      learned: learned.filter(({ simulator, vehicle }) => simulator ?? vehicle),
    };
    return `${FOLDERS.exports}/${await writeNew(join(this.context.options.dataDir, FOLDERS.exports), `leadline-setup_${fileStamp()}.json`, JSON.stringify(setup, null, 2))}`;
  }

  /** Everything is checked before anything changes. A vehicle that is replaced stays among its saved sets. */
  private async importSetup(bytes: Uint8Array): Promise<void> {
    // Before it is read: a large file would hold up this thread.
    this.vehicleLink.refuseWhileArmed('import a set-up');
    const { library } = this.vehicles;
    let setup: z.output<typeof setupSchema>;
    try {
      setup = parseVersioned(decodeText(bytes), SETTINGS_VERSION, setupSchema);
    } catch (error) {
      throw new UserError(`That file ${messageOf(error)}. Nothing has been changed.`);
    }
    const vehicles = setup.vehicles.map((entry) => ({ ...entry, name: loadVehicle(entry.files).name }));
    const { vehicle: chosen, ...settings } = setup.settings;
    if (!vehicles.some(({ id }) => id === chosen)) await library.read(chosen);
    await this.vehicles.switching(async () => {
      for (const { id, name, files } of vehicles) {
        const present = await library.read(id).catch(() => undefined);
        if (present && differs(present, files)) await library.keepSet(id, Date.now(), present);
        await library.write(id, name, files);
      }
      const known = (await library.list()).map(({ id }) => id);
      for (const { id, ...learning } of setup.learned)
        if (known.includes(id)) await library.keepLearning(id, learning);
      return chosen;
    });
    // The chosen job and where ffmpeg lies belong to this computer. A file from elsewhere should not choose a program to run.
    await this.context.settings.update({
      ...settings,
      inspection: this.context.settings.saved.inspection,
      video: { ...settings.video, ffmpegPath: this.context.settings.saved.video.ffmpegPath },
    });
  }
}
