import type { Asked } from '@shared/contract/commands';
import { splitSerialAddress } from '@shared/contract/serial-address';
import { HIDDEN_CREDENTIALS, HIDDEN_PASSWORD, patched, settingsSchema } from '@shared/contract/settings';
import type { SettingsPatch } from '@shared/contract/settings';
import type { Fault } from '@shared/contract/simulator';
import { UserError } from '@shared/errors';
import { isHidden } from '@shared/video/stream-address';
import type { Context } from '../context/context';
import type { VehicleLink } from '../link/vehicle-link';
import { answersAt } from '../ports/probe';
import { listSerialPorts } from '../ports/serial-port';
import { publicSettings } from '../settings/public-settings';
import { placeOf } from '../settings/secrets';
import { resolveFile } from '../system/served-files';
import { refuseImpossibleAddresses } from './addresses';

/** Settings, ports, the simulator's faults and the host's own window. */
export class Setup {
  constructor(
    private readonly context: Context,
    private readonly vehicleLink: VehicleLink,
  ) {
    context.settings.on('change', (settings) =>
      context.published.set({ settings: publicSettings(settings) }),
    );
    vehicleLink.on('session', () => vehicleLink.equipment.setFaults([]));
  }

  setFaults(faults: Fault[]): void {
    this.context.published.set({ faults });
    this.vehicleLink.equipment.setFaults(faults);
  }

  window(action: Asked<'window'>['action']): void {
    const { window } = this.context.options;
    if (!window) throw new UserError('This console has no window of its own.');
    if (action === 'minimise') this.context.published.refuseWhileArmed('minimise the window');
    window(action);
  }

  /** Returns the full path, where the host cannot show it. */
  showInFolder(path: string): string | undefined {
    const { dataDir, showInFolder } = this.context.options;
    const file = resolveFile(dataDir, path);
    if (!file) throw new UserError('There is no such file.');
    if (!showInFolder) return file;
    // The file manager takes the focus, and with it the controls.
    this.context.published.refuseWhileArmed('open a folder');
    showInFolder(file);
  }

  update(patch: SettingsPatch): Promise<void> {
    if ('vehicle' in patch) throw new UserError('Choose a vehicle with selectVehicle.');
    if (patch.connection ?? patch.rowe ?? patch.odometry)
      this.context.published.refuseWhileArmed('change the connection');
    if (patch.instruments) this.context.published.refuseWhileArmed('change the instruments');
    this.guardSecrets(patch);
    const { kind, port } = { ...this.context.settings.current.connection, ...patch.connection };
    if (kind === 'vehicle' && !port) throw new UserError("Choose or type the vehicle's port first.");
    const { current } = this.context.settings;
    refuseImpossibleAddresses(settingsSchema.safeParse(patched(current, patch)).data ?? current, current);
    return this.context.settings.update(patch);
  }

  /** A window that sends back what it got has changed nothing. */
  private guardSecrets(patch: SettingsPatch): void {
    const shown = publicSettings(this.context.settings.current);
    const { video, connection, odometry } = patch;
    if (video?.ffmpegPath === shown.video.ffmpegPath) delete video.ffmpegPath;
    if (video?.ffmpegPath !== undefined)
      throw new UserError(
        'A window cannot choose a program to run. Set LEADLINE_FFMPEG, and start Leadline again.',
      );
    const isMarkOf = (stored: string, sent?: string) => sent === stored && isHidden(stored);
    if (isMarkOf(shown.connection.port, connection?.port)) delete connection?.port;
    if (isMarkOf(shown.odometry.url, odometry?.url)) delete odometry?.url;
    for (const name of ['video', 'secondVideo'] as const) {
      const camera = patch[name];
      if (camera?.password === HIDDEN_PASSWORD) delete camera.password;
      if (isMarkOf(shown[name].url, camera?.url)) delete camera?.url;
      // Or a window could learn the stored password, by having it sent to a host of its own.
      const { url } = shown[name];
      if (url && camera?.url !== undefined && placeOf(camera.url) !== placeOf(url)) camera.password ??= '';
    }
    if (
      JSON.stringify(patch).includes(HIDDEN_CREDENTIALS) ||
      [video, patch.secondVideo].some((camera) => isHidden(camera?.url ?? ''))
    )
      throw new UserError('Part of that address is hidden here, as ***. Type the whole address again.');
  }

  /** Opens each port in turn, and releases it at once. */
  searchPorts(): Promise<string[]> {
    this.context.published.refuseWhileArmed('search the ports');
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
}
