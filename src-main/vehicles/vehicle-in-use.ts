import type { SavedFile } from '@shared/contract/command-fields';
import { messageOf, UserError } from '@shared/errors';
import { DOF_INFO, type Dof } from '@shared/vehicle/axes';
import { editVehicle } from '@shared/vehicle/edit';
import { loadVehicle } from '@shared/vehicle/load';
import type { Vehicle, VehicleFile } from '@shared/vehicle/vehicle';
import { differs, type Context } from '../context/context';
import type { VehicleLink } from '../link/vehicle-link';
import { safeFileName, saveExport } from '../system/files';
import { SerialQueue } from '../system/serial-queue';
import { builtInPath, readVehicleFiles } from './vehicle-files';
import { COMMAND_LINE_VEHICLE, type VehicleLibrary } from './vehicle-library';
import { Workbench } from './workbench';

/** A stored vehicle that no longer loads gives way to the PRO4 as shipped. One named on the command line must load. */
export async function openFirstVehicle(
  library: VehicleLibrary,
  id: string,
): Promise<{ bench: Workbench; problem?: string }> {
  try {
    return { bench: await Workbench.open(library, id) };
  } catch (error) {
    if (id === COMMAND_LINE_VEHICLE) throw error;
    const bench = new Workbench(library, 'pro4', await readVehicleFiles([builtInPath('pro4')]), []);
    return {
      bench,
      problem: `Vehicle "${id}" did not load, so the built-in PRO4 is in use. Choose or import yours in Setup before you arm. ${messageOf(error)}`,
    };
  }
}

/** What cannot change under a running connection. */
const structureOf = ({ driver, thrusters, lightNodes, ros, plant }: Vehicle) => [
  driver,
  thrusters.map(({ id }) => id),
  lightNodes,
  ros,
  plant,
];

/** Choosing, importing and editing vehicles. */
export class VehicleInUse {
  private readonly queue = new SerialQueue();

  constructor(
    private readonly context: Context,
    readonly library: VehicleLibrary,
    private readonly vehicleLink: VehicleLink,
    public bench: Workbench,
  ) {
    this.adopt(bench);
    let mendedAt: number | undefined;
    vehicleLink.on('session', (session) =>
      session.on('status', ({ runaway }) => {
        if (runaway && runaway.at !== mendedAt) void this.takeBack(runaway).catch(() => {});
        mendedAt = runaway?.at;
      }),
    );
  }

  import(files: VehicleFile[]): Promise<void> {
    return this.switching(() => this.library.add(loadVehicle(files).name, files));
  }

  duplicate(name: string): Promise<void> {
    const renamed = () => editVehicle(this.bench.files, [{ path: ['leadline', 'name'], value: name }]);
    return this.switching(() => this.library.add(name, renamed()), true);
  }

  remove(id: string): Promise<void> {
    return this.switching(async () => {
      await this.library.remove(id);
      return (await this.library.list()).some((entry) => entry.id === this.bench.id) ? this.bench.id : 'pro4';
    }, id === this.bench.id);
  }

  export(): Promise<SavedFile[]> {
    const { dataDir } = this.context.options;
    return Promise.all(
      this.bench.files.map(({ name, text }) => saveExport(dataDir, safeFileName(name), text)),
    );
  }

  save(): Promise<void> {
    return this.editing((bench) => bench.save().then(() => this.list()));
  }

  async list(): Promise<void> {
    this.context.published.set({ vehicles: await this.library.list() });
  }

  /** `choose` returns the id to switch to. If it or the loading fails, the running vehicle is untouched. */
  switching(choose: () => string | Promise<string>, overEdits = false): Promise<void> {
    return this.queue.run(async () => {
      this.context.published.refuseWhileArmed('change the vehicle');
      if (this.bench.state.unsaved && !overEdits)
        throw new UserError('This vehicle has unsaved tuning. Save or revert it on the Tune page first.');
      const bench = await Workbench.open(this.library, await choose());
      await this.vehicleLink.reconnect(() => this.adopt(bench));
      await this.list();
      if (bench.id !== COMMAND_LINE_VEHICLE) await this.context.settings.update({ vehicle: bench.id });
    });
  }

  private takeBack({ dof, mode }: { dof: Dof; mode: string }): Promise<void> {
    const text = `Your last change to the ${DOF_INFO[dof].label.toLowerCase()} gains is taken back. Switch the hold on again, and raise gains in smaller steps.`;
    return this.editing(async (bench) => {
      if (await bench.takeBack(dof, mode)) this.context.published.raise('gains', 'alarm', text);
    });
  }

  private adopt(bench: Workbench): void {
    this.bench = bench;
    bench.apply = async (vehicle) => {
      if (differs(structureOf(vehicle), structureOf(bench.vehicle)))
        this.context.published.refuseWhileArmed('change the thrusters');
      else await this.vehicleLink.session?.retune(vehicle);
    };
    this.publish();
  }

  /** A thruster check is of the wiring as it was. Acting on it a second time would undo the correction. */
  private publish(): void {
    const { published } = this.context;
    const { routineResult, vehicle: before } = published.state;
    const outdated =
      routineResult?.kind === 'thrusterCheck' &&
      differs(before.vehicle.thrusters, this.bench.vehicle.thrusters);
    published.set({ vehicle: this.bench.state, ...(outdated && { routineResult: null }) });
  }

  editing(change: (bench: Workbench) => Promise<void>): Promise<void> {
    return this.queue.run(async () => {
      const before = this.bench.vehicle;
      await change(this.bench);
      if (differs(structureOf(before), structureOf(this.bench.vehicle)))
        await this.vehicleLink.reconnect(() => this.adopt(this.bench));
      else this.publish();
    });
  }
}
