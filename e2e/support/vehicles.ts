import { readFileSync } from 'node:fs';
import { decodeText } from '../../src-shared/text';
import { editVehicle } from '../../src-shared/vehicle/edit';
import { loadVehicle } from '../../src-shared/vehicle/load';

export const filesAt = (...paths) => paths.map((name) => ({ name, text: decodeText(readFileSync(name)) }));

/** A built-in vehicle, with edits given as `{ 'dotted.path': value }`. */
export function builtIn(id, edits = {}) {
  const changes = Object.entries(edits).map(([path, value]) => ({ path: path.split('.'), value }));
  return loadVehicle(editVehicle(filesAt(`assets/vehicles/${id}.yaml`), changes));
}
