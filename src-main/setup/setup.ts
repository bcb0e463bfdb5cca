import type { Asked } from '@shared/contract/commands';
import { splitSerialAddress } from '@shared/contract/serial-address';
import { HIDDEN_CREDENTIALS, HIDDEN_PASSWORD, patched, settingsSchema } from '@shared/contract/settings';
import type { SettingsPatch } from '@shared/contract/settings';
import type { Fault } from '@shared/contract/simulator';
import { UserError } from '@shared/errors';
import type { Context } from '../context/context';
import type { VehicleLink } from '../link/vehicle-link';
import { answersAt } from '../ports/probe';
import { listSerialPorts } from '../ports/serial-port';
import { publicSettings } from '../settings/public-settings';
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
    if (JSON.stringify(patch).includes(HIDDEN_CREDENTIALS))
      throw new UserError(
        'The password is hidden here. Type the whole address again, with the user and password.',
      );
    // A window that sends a section back as it got it has not changed the password.
    for (const camera of [patch.video, patch.secondVideo])
      if (camera?.password === HIDDEN_PASSWORD) delete camera.password;
    const { kind, port } = { ...this.context.settings.current.connection, ...patch.connection };
    if (kind === 'vehicle' && !port) throw new UserError("Choose or type the vehicle's port first.");
    const { current } = this.context.settings;
    refuseImpossibleAddresses(settingsSchema.safeParse(patched(current, patch)).data ?? current, current);
    return this.context.settings.update(patch);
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
