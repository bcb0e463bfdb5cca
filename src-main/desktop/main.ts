import { join } from 'node:path';
import { Readable } from 'node:stream';
import { Command } from 'commander';
import { app, dialog, powerMonitor, powerSaveBlocker, protocol, shell, type BrowserWindow } from 'electron';
import { messageOf } from '@shared/errors';
import { stationOptions, takeAddresses, withCommonOptions, type CommonOptions } from '../cli/options';
import { QUIT_SIGNALS } from '../cli/output';
import type { StationOptions } from '../context/context';
import { STOP_UNCONFIRMED } from '../link/stop-witness';
import { Station } from '../station/station';
import { raisePriority } from '../system/priority';
import { serveFile } from '../system/served-files';
import { endAllThreads } from '../system/thread-ending';
import { openWindow, SCHEME } from './window';

const LAUNCHER_POLL_MS = 100;

function readOptions(): CommonOptions & { launcher?: string } {
  // Chromium's own switches arrive among ours.
  const parser = withCommonOptions(new Command('leadline'))
    .option('--launcher <pid>')
    .allowUnknownOption()
    .allowExcessArguments();
  return parser.parse(process.argv.slice(1), { from: 'user' }).opts();
}

const { launcher, ...given } = readOptions();
let window: BrowserWindow | undefined;
const options: StationOptions = {
  ...stationOptions({ ...given, ...takeAddresses() }),
  showInFolder: (path) => shell.showItemInFolder(path),
  window: (action) => window?.[action === 'close' ? 'close' : 'minimize'](),
};

/** Windows has no polite signal, so under `npm start` the launcher's own end is the request to quit. */
function quitAfter(pid: number, quit: () => void): void {
  const timer = setInterval(() => {
    try {
      process.kill(pid, 0);
    } catch {
      clearInterval(timer);
      quit();
    }
  }, LAUNCHER_POLL_MS);
}

/** The tablet must not sleep under a pilot who is touching only the gamepad. */
function keepAwakeWhileConnected({ published }: Station): void {
  let blocker: number | undefined;
  published.on('patch', ({ flight }) => {
    if (flight === undefined || (flight !== null) === (blocker !== undefined)) return;
    blocker =
      blocker === undefined
        ? powerSaveBlocker.start('prevent-display-sleep')
        : void powerSaveBlocker.stop(blocker);
  });
}

async function run(): Promise<void> {
  raisePriority();
  const [station] = await Promise.all([Station.start(options), app.whenReady()]);
  station.outliveErrors();
  protocol.handle(SCHEME, async ({ url, headers }) => {
    const { body, ...rest } = await serveFile(
      options.dataDir,
      new URL(url).pathname,
      headers.get('range') ?? undefined,
    );
    return new Response(body && (Readable.toWeb(body) as ReadableStream), rest);
  });
  keepAwakeWhileConnected(station);
  powerMonitor.on('suspend', () => void station.halt());
  powerMonitor.on('lock-screen', () => void station.halt());

  let quitting: Promise<void> | undefined;
  const leave = async (attended: boolean) => {
    await station.close();
    if (!station.services.link.stopUnconfirmed) return;
    console.error(STOP_UNCONFIRMED);
    if (attended) await dialog.showMessageBox({ type: 'warning', message: STOP_UNCONFIRMED });
  };
  const quit = (attended = true) =>
    void (quitting ??= leave(attended).finally(() => endAllThreads().then(() => app.exit(0))));
  window = openWindow(station, quit);
  app.on('second-instance', () => (window?.isMinimized() ? window.restore() : window?.focus()));
  app.on('before-quit', (event) => {
    event.preventDefault();
    quit();
  });
  for (const signal of QUIT_SIGNALS) process.on(signal, () => quit(false));
  if (launcher) quitAfter(Number(launcher), quit);
}

// The lock belongs to this folder, so there is one instance for each data folder.
app.setPath('userData', join(options.dataDir, 'window'));
protocol.registerSchemesAsPrivileged([
  { scheme: SCHEME, privileges: { standard: true, secure: true, stream: true, supportFetchAPI: true } },
]);
// Chromium stops reporting gamepads to a window that it believes to be covered.
app.commandLine.appendSwitch('disable-backgrounding-occluded-windows');
app.commandLine.appendSwitch('disable-renderer-backgrounding');
app.commandLine.appendSwitch('autoplay-policy', 'no-user-gesture-required');

if (app.requestSingleInstanceLock()) {
  run().catch((error: unknown) => {
    console.error(messageOf(error));
    dialog.showErrorBox('Leadline cannot start', messageOf(error));
    app.exit(1);
  });
} else app.exit(0);
