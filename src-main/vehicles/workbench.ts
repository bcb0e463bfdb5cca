import type { VehicleState } from '@shared/contract/state';
import { UserError } from '@shared/errors';
import { editsBack, editVehicle, type Edit } from '@shared/vehicle/edit';
import { loadVehicle } from '@shared/vehicle/load';
import type { Dof } from '@shared/vehicle/axes';
import { findLoop, type Vehicle, type VehicleFile } from '@shared/vehicle/vehicle';
import { differs } from '../context/context';
import { monotonic } from '../system/clock';
import { refuseAbsurdGains } from './gain-limits';
import type { VehicleLibrary } from './vehicle-library';

const UNDO_DEPTH = 100;
/** Edits to one key that follow each other this closely, as from a slider, are undone together. */
const GESTURE = 1;

/** The vehicle in force and its unsaved edits. The files are the truth: every edit is made there and loaded again. */
export class Workbench {
  vehicle: Vehicle;
  private saved: VehicleFile[];
  private readonly undoStack: VehicleFile[][] = [];
  private lastEdit = { keys: '', at: -Infinity };

  constructor(
    private readonly library: VehicleLibrary,
    readonly id: string,
    public files: VehicleFile[],
    private savedSets: number[],
  ) {
    this.vehicle = loadVehicle(files);
    this.saved = files;
  }

  /** Set by whoever flies the vehicle. If it rejects, the change is not made. */
  apply: (vehicle: Vehicle) => Promise<void> = () => Promise.resolve();

  static async open(library: VehicleLibrary, id: string): Promise<Workbench> {
    return new Workbench(library, id, await library.read(id), await library.savedSets(id));
  }

  get state(): VehicleState {
    const { id, vehicle, files, saved, savedSets } = this;
    return {
      id,
      vehicle,
      savedSets,
      canUndo: this.undoStack.length > 0,
      unsaved: files.some(({ text }, i) => text !== saved[i]?.text),
    };
  }

  async edit(edits: Edit[]): Promise<void> {
    for (const edit of edits) refuseAbsurdGains(edit, this.vehicle);
    const keys = edits.map(({ path }) => path.join('.')).join();
    const at = monotonic();
    await this.change(
      editVehicle(this.files, edits),
      keys !== this.lastEdit.keys || at - this.lastEdit.at > GESTURE,
    );
    this.lastEdit = { keys, at };
  }

  async undo(): Promise<void> {
    const earlier = this.undoStack.at(-1);
    if (!earlier) throw new UserError('There is nothing to undo.');
    await this.change(earlier, false);
    this.undoStack.pop();
  }

  /** Undoes the last change to one loop, and keeps any later ones to other things. Returns whether there was one. */
  async takeBack(dof: Dof, mode: string): Promise<boolean> {
    const loop = findLoop(this.vehicle, dof, mode);
    const index = this.undoStack.findLastIndex((files) =>
      differs(findLoop(loadVehicle(files), dof, mode), loop),
    );
    if (index < 0) return false;
    const earlier = this.undoStack[index]!;
    const isLast = index === this.undoStack.length - 1;
    const edits = [['control_modes'], ['leadline', 'modes']].flatMap((section) =>
      editsBack(this.files, earlier, [...section, mode, dof]),
    );
    await this.change(isLast ? earlier : editVehicle(this.files, edits), false);
    // The steps after it hold the gains that ran away, so they are undone as one.
    this.undoStack.length = isLast ? index : index + 1;
    return true;
  }

  /** To the saved files, or to an earlier saved set. Either can be undone. */
  async revert(savedAt?: number): Promise<void> {
    await this.change(
      savedAt === undefined ? this.saved : await this.library.readSet(this.id, savedAt),
      true,
    );
  }

  async save(): Promise<void> {
    const { library, id, files } = this;
    const now = Math.max(Date.now(), (this.savedSets[0] ?? 0) + 1);
    // The first save would otherwise lose the files as they came.
    if (this.savedSets.length === 0) await library.keepSet(id, now - 1, this.saved);
    await library.write(id, this.vehicle.name, files);
    await library.keepSet(id, now, files);
    this.saved = files;
    this.savedSets = await library.savedSets(id);
  }

  private async change(files: VehicleFile[], undoable: boolean): Promise<void> {
    const vehicle = loadVehicle(files);
    await this.apply(vehicle);
    if (undoable && this.undoStack.push(this.files) > UNDO_DEPTH) this.undoStack.shift();
    this.files = files;
    this.vehicle = vehicle;
    this.lastEdit.keys = '';
  }
}
