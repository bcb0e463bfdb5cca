import { test } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { defer, LEADLINE, scratchFolder, until } from './processes';

const { LEADLINE_WINDOWS_NODE: NODE, LEADLINE_WINDOWS_FFMPEG: FFMPEG } = process.env;

export const wineTools = () => import('../../scripts/wine.mjs');
export const windowsPath = (path) => `Z:${path.replaceAll('/', '\\')}`;

/** Wine stays up for the whole file, since it would link this computer's real ports again at each start. */
export function useWine() {
  test.skip(!NODE, "Windows' Node could not be had on this computer.");
  test.beforeAll(async () => {
    const { prepareWine, unlinkRealPorts, wine, wineServer } = await wineTools();
    prepareWine();
    wineServer('-w');
    wineServer('-p');
    wine(['cmd', '/c', 'exit']);
    unlinkRealPorts();
    Object.assign(process.env, (await wineTools()).WINE_ENV);
  });
  test.afterAll(async () => (await wineTools()).wineServer('-k'));
}

/** Windows' Node, with Windows' ffmpeg on its PATH. It cannot write to a Unix pipe, so it writes to files. */
export function startWindowsNode(args) {
  const paths = ['out', 'errors'].map((name) => join(scratchFolder(), name));
  const files = paths.map((path) => openSync(path, 'w'));
  const env = { ...process.env, WINEPATH: windowsPath(dirname(FFMPEG)) };
  const child = spawn('wine', [NODE, ...args], { stdio: ['ignore', ...files], env });
  files.forEach((file) => closeSync(file));
  const exited = once(child, 'exit').then(([status]) => status);
  const [output, errors] = paths.map((path) => () => readFileSync(path, 'utf8'));
  const stop = (signal = 'SIGKILL') => (child.kill(signal), exited);
  defer(stop);
  const ended = exited.then((status) => ({ status, stdout: output(), stderr: errors() }));
  const firstLine = until(() => /^(.*)\n/.exec(output())?.[1], 90_000);
  firstLine.catch(() => {});
  return { child, stop, ended, firstLine, errors };
}

export const onWindows = (...args) => startWindowsNode([windowsPath(LEADLINE), ...args]).ended;
