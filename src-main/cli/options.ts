import { resolve } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { SettingsPatch } from '@shared/contract/settings';
import { parseTyped } from '@shared/contract/typed-number';
import { messageOf } from '@shared/errors';
import { loadVehicle } from '@shared/vehicle/load';
import type { Vehicle } from '@shared/vehicle/vehicle';
import { cameraAddresses } from '../camera/addresses';
import type { StationOptions } from '../station/context';
import { defaultDataDir } from '../system/paths';
import { builtInPath, BUILT_IN_VEHICLES, readVehicleFiles } from '../vehicles/vehicle-files';

export interface CommonOptions {
  sim?: boolean;
  port?: string;
  camera?: string;
  video?: string;
  vehicle?: string[];
  dataDir?: string;
  json?: boolean;
}

/** Turns a parser's complaint into wrong usage. */
export const argument =
  <T>(parse: (text: string) => T) =>
  (text: string): T => {
    try {
      return parse(text);
    } catch (error) {
      throw new InvalidArgumentError(messageOf(error));
    }
  };

export const numberWithin = (min: number, max: number, whole = false) =>
  argument((text) => {
    const value = parseTyped(text);
    if (value >= min && value <= max && (!whole || Number.isInteger(value))) return value;
    throw new Error(`Expected a ${whole ? 'whole ' : ''}number from ${min} to ${max}.`);
  });

export function withCommonOptions(command: Command): Command {
  return command
    .addOption(new Option('--sim', 'use the built-in simulator').conflicts('port'))
    .option(
      '--port <path>',
      'a serial device, tcp://HOST:PORT for a serial server, or ws://HOST:PORT for rosbridge',
    )
    .option(
      '--camera <host[:wsport]>',
      'a Smart Camera',
      argument((text) => (cameraAddresses(text), text)),
    )
    .option('--video <url>', 'an RTSP stream')
    .option(
      '--vehicle <file>',
      `a vehicle's YAML or URDF file (repeatable), or one of: ${BUILT_IN_VEHICLES.join(', ')}`,
      (file, files: string[] = []) => [...files, file],
    )
    .option('--data-dir <dir>', 'where settings, dives and media are kept')
    .option('--json', 'print results as JSON');
}

/** As `--name=value`. On Windows, Electron exits without a word when any argument follows a bare URL. */
export function desktopArguments({
  sim,
  port,
  camera,
  video,
  vehicle = [],
  dataDir,
}: CommonOptions): string[] {
  const named = Object.entries({ port, camera, video, 'data-dir': dataDir }).filter(([, value]) => value);
  return [
    ...(sim ? ['--sim'] : []),
    ...named.map(([name, value]) => `--${name}=${value}`),
    ...vehicle.map((file) => `--vehicle=${file}`),
  ];
}

const pathOf = (file: string) => (BUILT_IN_VEHICLES.includes(file) ? builtInPath(file) : file);

export async function vehicleFrom(files: readonly string[] = ['pro4']): Promise<Vehicle> {
  return loadVehicle(await readVehicleFiles(files.map(pathOf)));
}

export function stationOptions({
  sim,
  port,
  camera,
  video,
  vehicle = [],
  dataDir,
}: CommonOptions): StationOptions {
  const builtIn = vehicle.length === 1 && BUILT_IN_VEHICLES.includes(vehicle[0]!) ? vehicle[0] : undefined;
  const overrides: SettingsPatch = {
    ...(sim && { connection: { kind: 'simulator' } }),
    ...(port && { connection: { kind: 'vehicle', port } }),
    ...((sim ?? port) && { welcomed: true }),
    ...(camera && { camera: { address: camera }, video: { source: 'smartCamera' } }),
    ...(video && { video: { source: 'rtsp', url: video } }),
    ...(builtIn && { vehicle: builtIn }),
  };
  return {
    dataDir: resolve(dataDir ?? defaultDataDir()),
    overrides,
    vehicleFiles: builtIn ? [] : vehicle.map((file) => resolve(pathOf(file))),
  };
}
