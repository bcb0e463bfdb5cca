import { execFile, spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { promisify } from 'node:util';
import type { Command } from 'commander';
import { STOP_UNCONFIRMED } from '../link/stop-witness';
import { serve } from '../server/server';
import { Station } from '../station/station';
import { LOOPBACK, parseEndpoint, type Endpoint } from '../system/network';
import { PACKAGE_ROOT } from '../system/paths';
import { raisePriority } from '../system/priority';
import {
  argument,
  desktopArguments,
  desktopVariables,
  stationOptions,
  vehicleFrom,
  type CommonOptions,
} from './options';
import { interruption, print, say } from './output';

const ANY_PORT: Endpoint = { host: LOOPBACK, port: 0 };
const DOWNLOAD_TIMEOUT_MS = 5 * 60_000;
/** Electron that fails this soon has not opened a window: a missing library, say. */
const LAUNCH_TIME_MS = 4000;

async function runServer(options: CommonOptions, endpoint: Endpoint): Promise<void> {
  const interrupted = interruption();
  raisePriority();
  const station = await Station.start(stationOptions(options));
  station.outliveErrors();
  try {
    const { url, close } = await serve(station, endpoint);
    say('Open this address in Chrome or Edge. Ctrl+C stops the vehicle and quits.');
    if (endpoint.host !== LOOPBACK)
      say(
        'From another computer, browsers allow video and gamepads only over HTTPS or a tunnel to localhost.',
      );
    print(options.json, { url }, () => url);
    await interrupted;
    const unfetched = station.published.state.camera?.unfetched ?? [];
    if (unfetched.length > 0)
      say(`Still only on the camera, and lost when it is switched off: ${unfetched.join(', ')}`);
    close();
  } finally {
    await station.close();
    if (station.services.link.stopUnconfirmed) {
      say(STOP_UNCONFIRMED);
      process.exitCode = 1;
    }
  }
}

/** The `electron` package gives its program's path, and downloads that program the first time. */
async function findElectron(): Promise<string | undefined> {
  const script = "console.log('\\n' + require('electron'))";
  const found = await promisify(execFile)(process.execPath, ['-e', script], {
    cwd: PACKAGE_ROOT,
    timeout: DOWNLOAD_TIMEOUT_MS,
  }).catch(() => undefined);
  const path = found?.stdout.trim().split('\n').at(-1);
  return path && existsSync(path) ? path : undefined;
}

/** Returns why there can be no desktop window, or nothing once the window has been closed. */
async function runDesktop(options: CommonOptions): Promise<string | undefined> {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    return 'There is no display';
  const slow = setTimeout(() => say('Fetching Electron. This happens once.'), 2000);
  const electron = await findElectron().finally(() => clearTimeout(slow));
  if (!electron) return 'Electron is not installed, and could not be fetched';
  // So that a bad file is reported here, as by every other command.
  if (options.vehicle) await vehicleFrom(options.vehicle);

  const asRoot = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const env = { ...process.env, ...desktopVariables(options), ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(
    electron,
    [PACKAGE_ROOT, ...asRoot, `--launcher=${process.pid}`, ...desktopArguments(options)],
    {
      stdio: 'inherit',
      env,
      // Windows would end it with the console, before it had stopped the vehicle.
      detached: process.platform === 'win32',
    },
  );
  const startedAt = Date.now();
  let interrupted = false;
  void interruption().then(() => {
    interrupted = true;
    // Windows has no polite signal. There, Electron quits when it sees that this process has.
    if (process.platform === 'win32') process.exit(0);
    child.kill('SIGTERM');
  });
  const code = await new Promise<number | null>((resolve) =>
    child.on('exit', resolve).on('error', () => resolve(1)),
  );
  if (code !== 0 && !interrupted && Date.now() - startedAt < LAUNCH_TIME_MS)
    return 'Electron could not start';
  process.exitCode = code === 0 || interrupted ? 0 : 1;
  return undefined;
}

export function addConsoleCommands(program: Command): void {
  program.action(async (options: CommonOptions) => {
    const obstacle = await runDesktop(options);
    if (!obstacle) return;
    say(`${obstacle}, so the console is served to a browser instead.`);
    await runServer(options, ANY_PORT);
  });

  const parseListen = argument((text) => parseEndpoint(/^\d+$/.test(text) ? `${LOOPBACK}:${text}` : text));
  program
    .command('serve')
    .description('serve the console to a browser, and print its address')
    .option(
      '--listen <[host:]port>',
      'where to listen; port 0 picks a free one (default: 127.0.0.1:0)',
      parseListen,
    )
    .action(({ listen = ANY_PORT }: { listen?: Endpoint }) => runServer(program.opts(), listen));
}
