import { resolve } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { GivenInstrument } from '@shared/contract/instruments';
import type { SettingsPatch } from '@shared/contract/settings';
import { parseTyped } from '@shared/display/typed-number';
import { messageOf } from '@shared/errors';
import { parseAddress } from '@shared/instruments/address';
import { KIND_NAMES, kindNamed, KINDS } from '@shared/instruments/kinds';
import { SURVEY_PORT, SURVEY_SENTENCES } from '@shared/navigation/survey-sentences';
import { loadVehicle } from '@shared/vehicle/load';
import type { Vehicle } from '@shared/vehicle/vehicle';
import type { StationOptions } from '../context/context';
import { cameraAddresses } from '../equipment/camera-addresses';
import { defaultDataDir } from '../system/paths';
import { BUILT_IN_VEHICLES, builtInPath, readVehicleFiles } from '../vehicles/vehicle-files';

export interface CommonOptions {
  sim?: boolean;
  port?: string;
  camera?: string;
  video?: string;
  vehicle?: string[];
  instrument?: GivenInstrument[];
  nmeaOut?: string;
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

function parseInstrument(text: string): GivenInstrument {
  const [, name, address] = /^([^=]*)=(.*)$/s.exec(text) ?? [];
  if (address === undefined) throw new Error('Write it as KIND=ADDRESS, such as ping1d=COM5.');
  const kind = kindNamed(name!);
  parseAddress(address, KINDS[kind]);
  return { kind, address };
}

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
    .option('--video <url>', 'a stream: rtsp://, RTP on udp://, or MJPEG on http://')
    .option(
      '--vehicle <file>',
      `a vehicle's YAML or URDF file (repeatable), or one of: ${BUILT_IN_VEHICLES.join(', ')}`,
      (file, files: string[] = []) => [...files, file],
    )
    .option(
      '--instrument <kind=address>',
      `an instrument (repeatable) at DEVICE[@BAUD], or tcp://, udp:// or http://HOST:PORT; kinds: ${KIND_NAMES.join(', ')}`,
      (text, earlier: GivenInstrument[] = []) => [...earlier, argument(parseInstrument)(text)],
    )
    .option(
      '--nmea-out <address>',
      'send depth, heading, attitude, temperature and position to DEVICE[@BAUD], or tcp:// or udp://HOST:PORT',
      argument((text) => {
        if (parseAddress(text, SURVEY_PORT).transport === 'http')
          throw new Error('NMEA is not sent over HTTP.');
        return text;
      }),
    )
    .option('--data-dir <dir>', 'where settings, dives and media are kept')
    .option('--json', 'print results as JSON');
}

/** Any user can read a program's arguments, so Electron gets the addresses that may hold a password in this variable. */
const ADDRESSES = 'LEADLINE_ADDRESSES';

export const desktopVariables = ({ port, video }: CommonOptions): Record<string, string> => ({
  [ADDRESSES]: JSON.stringify({ port, video }),
});

/** They are taken out of the environment, so that no program started from here inherits them. */
export function takeAddresses(env = process.env): Pick<CommonOptions, 'port' | 'video'> {
  const text = env[ADDRESSES] ?? '{}';
  delete env[ADDRESSES];
  return JSON.parse(text) as Pick<CommonOptions, 'port' | 'video'>;
}

/** As `--name=value`. On Windows, Electron exits without a word when any argument follows a bare URL. */
export function desktopArguments(options: CommonOptions): string[] {
  const { sim, camera, vehicle = [], instrument = [], nmeaOut, dataDir } = options;
  const named = Object.entries({ camera, 'nmea-out': nmeaOut, 'data-dir': dataDir }).filter(
    ([, value]) => value,
  );
  return [
    ...(sim ? ['--sim'] : []),
    ...named.map(([name, value]) => `--${name}=${value}`),
    ...vehicle.map((file) => `--vehicle=${file}`),
    ...instrument.map(({ kind, address }) => `--instrument=${kind}=${address}`),
  ];
}

const pathOf = (file: string) => (BUILT_IN_VEHICLES.includes(file) ? builtInPath(file) : file);

export async function vehicleFrom(files: readonly string[] = ['pro4']): Promise<Vehicle> {
  return loadVehicle(await readVehicleFiles(files.map(pathOf)));
}

export function stationOptions(options: CommonOptions): StationOptions {
  const { sim, port, camera, video, vehicle = [], instrument = [], nmeaOut, dataDir } = options;
  const builtIn = vehicle.length === 1 && BUILT_IN_VEHICLES.includes(vehicle[0]!) ? vehicle[0] : undefined;
  const overrides: SettingsPatch = {
    ...(sim && { connection: { kind: 'simulator' } }),
    ...(port && { connection: { kind: 'vehicle', port } }),
    ...((sim ?? port) && { welcomed: true }),
    ...(camera && { camera: { address: camera }, video: { source: 'smartCamera' } }),
    ...(video && { video: { source: 'rtsp', url: video, user: '', password: '' } }),
    ...(nmeaOut && { nmeaOut: { address: nmeaOut, sentences: [...SURVEY_SENTENCES] } }),
    ...(builtIn && { vehicle: builtIn }),
  };
  return {
    dataDir: resolve(dataDir ?? defaultDataDir()),
    overrides,
    instruments: instrument,
    vehicleFiles: builtIn ? [] : vehicle.map((file) => resolve(pathOf(file))),
  };
}
