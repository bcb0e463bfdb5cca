import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where downloads and Wine's files are kept between runs. Not in the checkout: the prefix links to the whole disk. */
export const CACHE = join(homedir(), '.cache', 'leadline-build');
const PREFIX = join(CACHE, 'wine');

/** Where a test lays the pseudo-terminal that Wine shows as COM50. */
export const PORT_FOLDER = join(CACHE, 'wine-port');

/** A prefix of our own, so that nobody's Windows programs or settings are touched. */
export const WINE_ENV = {
  WINEPREFIX: PREFIX,
  WINEARCH: 'win64',
  WINEDEBUG: '-all',
  WINEDLLOVERRIDES: 'mscoree,mshtml=;winemenubuilder.exe=d',
};

export const wine = (args, options = {}) =>
  spawnSync('wine', args, {
    stdio: 'ignore',
    env: { ...process.env, ...WINE_ENV },
    timeout: 180_000,
    ...options,
  });

export const wineServer = (...args) =>
  spawnSync('wineserver', args, { stdio: 'ignore', env: { ...process.env, ...WINE_ENV } });

/** Wine links this computer's real serial and parallel ports into the prefix each time that it starts. */
export function unlinkRealPorts() {
  const devices = join(PREFIX, 'dosdevices');
  for (const name of readdirSync(devices))
    if (/^(com|lpt)\d+$/.test(name) && name !== 'com50') rmSync(join(devices, name));
}

export function prepareWine() {
  if (!existsSync(join(PREFIX, 'system.reg'))) {
    mkdirSync(PREFIX, { recursive: true });
    const { error, status } = wine(['winecfg', '/v', 'win10']);
    if (status !== 0) throw new Error(`Wine does not run (${error?.message ?? `status ${status}`}).`);
    wine([
      'reg',
      'add',
      'HKLM\\Software\\Wine\\Ports',
      '/v',
      'COM50',
      '/d',
      join(PORT_FOLDER, 'console'),
      '/f',
    ]);
    // It reads its ports when it starts.
    wineServer('-w');
  }
  mkdirSync(PORT_FOLDER, { recursive: true });
  unlinkRealPorts();
}
