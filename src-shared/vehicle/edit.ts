import { isMap, isScalar, type Document, type YAMLMap } from 'yaml';
import { dofNamed } from './modes';
import { VEHICLE_FORMAT_VERSION } from './schema';
import { isUrdf } from './urdf';
import type { VehicleFile } from './vehicle';
import { isTree, ownerOf, valueAt, YamlSource } from './yaml-source';

/** Sets the key at `path`, or without a value removes it. */
export interface Edit {
  path: string[];
  value?: unknown;
}

const sourcesOf = (files: readonly VehicleFile[]) =>
  files.filter((file) => !isUrdf(file)).map((file) => new YamlSource(file));

/** Changes keys in whichever file holds them. Comments, unknown keys and untouched files stay as they were. */
export function editVehicle(files: readonly VehicleFile[], edits: readonly Edit[]): VehicleFile[] {
  const sources = sourcesOf(files);
  const touched = new Set<YamlSource>();
  const writesOurs = edits.some(({ path, value }) => path[0] === 'leadline' && value !== undefined);
  const versioned = sources.some(
    ({ parameters }) => valueAt(parameters, ['leadline', 'version']) !== undefined,
  );
  const stamp =
    writesOurs && !versioned ? [{ path: ['leadline', 'version'], value: VEHICLE_FORMAT_VERSION }] : [];

  for (const { path: wanted, value } of [...stamp, ...edits]) {
    const path = asSpelled(sources, wanted);
    const holders = sources.filter((source) => source.locate(path).depth === path.length);
    for (const source of value === undefined ? holders : [ownerOf(sources, path)]) {
      apply(source.document, [...source.root, ...path], value);
      touched.add(source);
    }
  }
  return files.map((file) => {
    const source = [...touched].find((candidate) => candidate.file === file);
    return source
      ? { name: file.name, text: source.document.toString({ lineWidth: 0, flowCollectionPadding: false }) }
      : file;
  });
}

/** The edits that give the keys under `path` the values that they had in the `earlier` files. */
export function editsBack(files: VehicleFile[], earlier: VehicleFile[], path: string[]): Edit[] {
  const keysIn = (sources: YamlSource[]): Record<string, unknown> =>
    Object.fromEntries(
      sources
        .map(({ parameters }) => valueAt(parameters, asSpelled(sources, path)))
        .filter(isTree)
        .flatMap((keys) => Object.entries(keys)),
    );
  const present = keysIn(sourcesOf(files));
  const wanted = keysIn(sourcesOf(earlier));
  return Object.keys({ ...present, ...wanted })
    .filter((key) => present[key] !== wanted[key])
    .map((key) => ({ path: [...path, key], value: wanted[key] }));
}

/** A ROS 2 file says `u` where we say `surge`. */
function asSpelled(sources: YamlSource[], path: string[]): string[] {
  if (path[0] !== 'control_modes' || path.length < 3) return path;
  const keys = sources.flatMap(({ parameters }) => Object.keys(valueAt(parameters, path.slice(0, 2)) ?? {}));
  return path.with(2, keys.find((key) => dofNamed(key) === path[2]) ?? path[2]!);
}

function apply(document: Document, path: string[], value: unknown): void {
  const keyIn = (map: YAMLMap, name: string) =>
    map.items.find((pair) => String(pair.key) === name)?.key ?? document.createNode(name);
  let map = document.contents as YAMLMap;
  path.slice(0, -1).forEach((name, depth) => {
    const key = keyIn(map, name);
    if (!isMap(map.get(key, true))) {
      // An alias or a merged key is written out, so that the edit changes this place alone.
      const present = valueAt(document.toJS(), path.slice(0, depth + 1));
      map.delete(key);
      map.add(document.createPair(key, isTree(present) ? present : {}));
    }
    map = map.get(key, true) as unknown as YAMLMap;
  });
  const key = keyIn(map, path.at(-1)!);
  const old = map.get(key, true);
  if (value === undefined) map.delete(key);
  else if (isScalar(old) && typeof value !== 'object')
    Object.assign(old, { value, source: undefined, format: undefined });
  else
    map.set(
      key,
      document.createNode(value, {
        flow: typeof value === 'object' && !Object.values(value ?? {}).some(isTree),
      }),
    );
}
