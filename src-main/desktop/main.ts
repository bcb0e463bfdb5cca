import { join } from 'node:path';
import { Readable } from 'node:stream';
import { Command } from 'commander';
import { app, dialog, powerMonitor, powerSaveBlocker, protocol, shell } from 'electron';
import { messageOf } from '@shared/errors';
import { stationOptions, withCommonOptions, type CommonOptions } from '../cli/options';
import { serveFile } from '../station/files';
import { Station } from '../station/station';
import { raisePriority } from '../system/priority';
import { openWindow, SCHEME } from './window';

function readOptions(): CommonOptions {
  // Chromium's own switches arrive among ours.
  const parser = withCommonOptions(new Command('leadline')).allowUnknownOption().allowExcessArguments();
  return parser.parse(process.argv.slice(1), { from: 'user' }).opts();
}

const options = {
  ...stationOptions(readOptions()),
  showInFolder: (path: string) => shell.showItemInFolder(path),
};

/** The tablet must not sleep under a pilot who is touching only the gamepad. */
function keepAwakeWhileConnected({ board }: Station): void {
  let blocker: number | undefined;
  board.on('patch', ({ flight }) => {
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
  process.on('uncaughtException', (error) => station.survive(error));
  process.on('unhandledRejection', (error) => station.survive(error));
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

  const quit = () => void station.close().finally(() => app.exit(0));
  const window = openWindow(station, quit);
  app.on('second-instance', () => (window.isMinimized() ? window.restore() : window.focus()));
  app.on('before-quit', (event) => {
    event.preventDefault();
    quit();
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, quit);
}

// The lock belongs to this folder, so there is one instance for each data folder.
app.setPath('userData', join(options.dataDir, 'window'));
protocol.registerSchemesAsPrivileged([
  { scheme: SCHEME, privileges: { standard: true, secure: true, stream: true } },
]);
// Chromium stops reporting gamepads to a window that it believes to be covered.
app.commandLine.appendSwitch('disable-backgrounding-occluded-windows');
app.commandLine.appendSwitch('disable-renderer-backgrounding');
app.commandLine.appendSwitch('autoplay-policy', 'no-user-gesture-required');

if (app.requestSingleInstanceLock()) {
  run().catch((error: unknown) => {
    dialog.showErrorBox('Leadline cannot start', messageOf(error));
    app.exit(1);
  });
} else app.exit(0);
