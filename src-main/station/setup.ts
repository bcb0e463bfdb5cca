import { join } from 'node:path';
import * as z from 'zod';
import { vehicleFilesSchema, type Handlers, type SETUP_COMMANDS } from '@shared/contract/commands';
import { splitSerialAddress } from '@shared/contract/serial-address';
import {
  HIDDEN_CREDENTIALS,
  SETTINGS_VERSION,
  settingsSchema,
  type Settings,
  type SettingsPatch,
} from '@shared/contract/settings';
import { messageOf, UserError } from '@shared/errors';
import { decodeText } from '@shared/text';
import { loadVehicle } from '@shared/vehicle/load';
import { answersAt } from '../link/probe';
import { listSerialPorts } from '../link/serial-port';
import { fileStamp, namesIn, writeNew } from '../system/files';
import { withoutCredentials } from '../system/network';
import { parseVersioned } from '../system/versioned-json';
import { learningSchema } from '../vehicles/learned';
import { COMMAND_LINE_VEHICLE } from '../vehicles/vehicle-library';
import { listDirectShow } from '../video/source';
import { differs, FOLDERS, type Context } from './context';
import { resolveFile } from './files';
import type { Flying } from './flying';
import type { Picture } from './picture';
import type { Vehicles } from './vehicles';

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
export const publicSettings = (settings: Settings): Settings =>
  JSON.parse(JSON.stringify(settings), (_, value: unknown) =>
    typeof value === 'string' ? withoutCredentials(value) : value,
  ) as Settings;

/** Settings, ports and the set-up file. */
export class Setup {
  readonly handlers: Handlers<typeof SETUP_COMMANDS> = {
    updateSettings: ({ patch }) => this.update(patch),
    listPorts: listSerialPorts,
    searchPorts: () => this.searchPorts(),
    listCaptureDevices: async () =>
      process.platform === 'win32'
        ? listDirectShow(await this.context.ffmpeg())
        : (await namesIn('/dev')).filter((name) => /^video\d+$/.test(name)).map((name) => `/dev/${name}`),
    setFaults: ({ faults }) => {
      this.context.board.set({ faults });
      this.flying.setFaults(faults);
      this.picture.setFaults(faults);
    },
    exportSetup: () => this.exportSetup(),
    importSetup: ({ bytes }) => this.importSetup(bytes),
    cancelJob: ({ job }) => this.context.jobs.cancel(job),
    window: ({ action }) => {
      const { window } = this.context.options;
      if (!window) throw new UserError('This console has no window of its own.');
      if (action === 'minimise') this.flying.refuseWhileArmed('minimise the window');
      window(action);
    },
    showInFolder: ({ path }) => {
      const { dataDir, showInFolder } = this.context.options;
      const file = resolveFile(dataDir, path);
      if (!file) throw new UserError('There is no such file.');
      // The file manager takes the focus, and with it the controls.
      if (showInFolder) this.flying.refuseWhileArmed('open a folder');
      return showInFolder ? void showInFolder(file) : file;
    },
  };

  constructor(
    private readonly context: Context,
    private readonly flying: Flying,
    private readonly picture: Picture,
    private readonly vehicles: Vehicles,
  ) {
    context.settings.on('change', (settings) => context.board.set({ settings: publicSettings(settings) }));
    flying.on('session', () => picture.setFaults([]));
  }

  private update(patch: SettingsPatch): Promise<void> {
    if ('vehicle' in patch) throw new UserError('Choose a vehicle with selectVehicle.');
    if (patch.connection ?? patch.dvl ?? patch.odometry)
      this.flying.refuseWhileArmed('change the connection');
    if (JSON.stringify(patch).includes(HIDDEN_CREDENTIALS))
      throw new UserError(
        'The password is hidden here. Type the whole address again, with the user and password.',
      );
    const { kind, port } = { ...this.context.settings.current.connection, ...patch.connection };
    if (kind === 'vehicle' && !port) throw new UserError("Choose or type the vehicle's port first.");
    return this.context.settings.update(patch);
  }

  /** Opens each port in turn, and releases it at once. */
  private searchPorts(): Promise<string[]> {
    this.flying.refuseWhileArmed('search the ports');
    return this.context.jobs.run('Searching the ports', async ({ signal, progress }) => {
      const { flight, connection } = this.context.board.state;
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
    this.flying.refuseWhileArmed('import a set-up');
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
    // Where ffmpeg lies belongs to this computer, and a file from elsewhere should not choose a program to run.
    await this.context.settings.update({
      ...settings,
      video: { ...settings.video, ffmpegPath: this.context.settings.saved.video.ffmpegPath },
    });
  }
}
