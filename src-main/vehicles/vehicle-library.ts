import { rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import * as z from 'zod';
import { vehicleFilesSchema } from '@shared/contract/commands';
import type { VehicleEntry } from '@shared/contract/state';
import { messageOf, UserError } from '@shared/errors';
import type { Vehicle, VehicleFile } from '@shared/vehicle/vehicle';
import type { Teacher } from '../equipment/equipment';
import { namesIn, safeFileName, writeAtomically } from '../system/files';
import { readVersioned, writeJson } from '../system/versioned-json';
import { learningSchema, type Learning } from './learned';
import { BUILT_IN_VEHICLES, builtInPath, readVehicleFiles } from './vehicle-files';

/** The vehicle given with `--vehicle`. It is saved back to the files that it came from. */
export const COMMAND_LINE_VEHICLE = 'command-line';
const VERSION = 1;
const BUILT_IN_NAMES: Record<string, string> = {
  pro4: 'PRO4',
  defender: 'Defender-like',
  'eight-thruster': 'Eight-thruster frame',
  'vlbv300-ideal': 'Ideal vLBV300',
};

const version = z.literal(VERSION);
const manifestSchema = z.object({ version, name: z.string(), files: z.array(z.string()) });
const savedSetSchema = z.object({ version, files: vehicleFilesSchema });
const learnedSchema = learningSchema.extend({ version });

/** Vehicles on disk: a folder each, with its files, its saved sets and what has been learned. */
export class VehicleLibrary {
  /** Hears of a fault that stops nothing. */
  onProblem: (text: string) => void = () => {};

  constructor(
    private readonly root: string,
    private readonly commandLinePaths: readonly string[] = [],
  ) {}

  async list(): Promise<VehicleEntry[]> {
    const ids = new Set([...BUILT_IN_VEHICLES, ...(await namesIn(this.root))]);
    const entries = await Promise.all(
      [...ids].map(async (id): Promise<VehicleEntry[]> => {
        const manifest = await this.manifest(id).catch(() => ({ name: `${id} (damaged)` }));
        const name = manifest?.name ?? BUILT_IN_NAMES[id];
        return name === undefined
          ? []
          : [{ id, name, builtIn: BUILT_IN_VEHICLES.includes(id), stored: manifest !== undefined }];
      }),
    );
    const given = this.commandLinePaths.map((path) => basename(path)).join(', ');
    return [
      ...entries.flat(),
      ...(given ? [{ id: COMMAND_LINE_VEHICLE, name: given, builtIn: false, stored: false }] : []),
    ];
  }

  async read(id: string): Promise<VehicleFile[]> {
    if (id === COMMAND_LINE_VEHICLE) return readVehicleFiles(this.commandLinePaths);
    const manifest = await this.manifest(id);
    if (!manifest && !BUILT_IN_VEHICLES.includes(id)) throw new UserError(`There is no vehicle "${id}".`);
    const paths = manifest?.files.map((name) => this.pathOf(id, 'files', safeFileName(name))) ?? [
      builtInPath(id),
    ];
    return (await readVehicleFiles(paths)).map(({ name, text }) => ({ name: basename(name), text }));
  }

  async write(id: string, name: string, files: readonly VehicleFile[]): Promise<void> {
    if (id === COMMAND_LINE_VEHICLE) {
      const present = await this.read(id);
      for (const { name: path, text } of files)
        if (present.some((file) => file.name === path && file.text !== text))
          await writeAtomically(path, text);
      return;
    }
    const names = files.map((file, i) => {
      const clash = files.some(
        (other, j) =>
          j < i && safeFileName(other.name).toLowerCase() === safeFileName(file.name).toLowerCase(),
      );
      return `${clash ? `${i}-` : ''}${safeFileName(file.name)}`;
    });
    for (const [i, { text }] of files.entries())
      await writeAtomically(this.pathOf(id, 'files', names[i]!), text);
    await writeJson(this.pathOf(id, 'vehicle.json'), { version: VERSION, name, files: names });
  }

  /** Stores a new vehicle, and returns its id. */
  async add(name: string, files: readonly VehicleFile[]): Promise<string> {
    const stem = safeFileName(
      name
        .toLowerCase()
        .replace(/[^\p{L}\d]+/gu, '-')
        .slice(0, 40),
      'vehicle',
    );
    const taken = new Set([...BUILT_IN_VEHICLES, COMMAND_LINE_VEHICLE, ...(await namesIn(this.root))]);
    let id = stem;
    for (let number = 2; taken.has(id); number++) id = `${stem}-${number}`;
    await this.write(id, name, files);
    return id;
  }

  /** A built-in vehicle goes back to how it was shipped. */
  remove(id: string): Promise<void> {
    return rm(this.pathOf(id), { recursive: true, force: true });
  }

  /** When each saved set was saved, in milliseconds, newest first. */
  async savedSets(id: string): Promise<number[]> {
    const names = await namesIn(this.pathOf(id, 'history'));
    return names
      .filter((name) => /^\d+\.json$/.test(name))
      .map((name) => parseInt(name))
      .sort((a, b) => b - a);
  }

  keepSet(id: string, savedAt: number, files: VehicleFile[]): Promise<void> {
    return writeJson(this.pathOf(id, 'history', `${savedAt}.json`), { version: VERSION, files });
  }

  async readSet(id: string, savedAt: number): Promise<VehicleFile[]> {
    const set = await readVersioned(this.pathOf(id, 'history', `${savedAt}.json`), VERSION, savedSetSchema);
    if (!set) throw new UserError('That saved set no longer exists.');
    return set.files;
  }

  async learned(id: string, teacher: Teacher): Promise<Vehicle['learned']> {
    return (await this.learning(id))[teacher] ?? {};
  }

  /** An axis that is not given keeps its model. Without `learned`, all that this teacher taught is forgotten. */
  async keepLearned(id: string, teacher: Teacher, learned?: Vehicle['learned']): Promise<void> {
    const kept = await this.learned(id, teacher);
    await this.keepLearning(id, {
      [teacher]: learned ? { yaw: learned.yaw ?? kept.yaw, z: learned.z ?? kept.z } : {},
    });
  }

  /** A damaged file only costs a minute of learning. */
  async learning(id: string): Promise<Learning> {
    const stored = await readVersioned(this.pathOf(id, 'learned.json'), VERSION, learnedSchema).catch(
      (error: unknown) =>
        this.onProblem(`${messageOf(error)} Otherwise Leadline learns the vehicle again as you fly.`),
    );
    return learningSchema.parse(stored ?? {});
  }

  async keepLearning(id: string, learning: Learning): Promise<void> {
    await writeJson(this.pathOf(id, 'learned.json'), {
      version: VERSION,
      ...(await this.learning(id)),
      ...learning,
    });
  }

  private manifest(id: string) {
    return readVersioned(this.pathOf(id, 'vehicle.json'), VERSION, manifestSchema);
  }

  private pathOf(id: string, ...parts: string[]): string {
    return join(this.root, safeFileName(id), ...parts);
  }
}
