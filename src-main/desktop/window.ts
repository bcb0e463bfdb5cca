import { BrowserWindow, dialog, globalShortcut, ipcMain, Menu, shell } from 'electron';
import type { Connection } from '../station/clients';
import type { Station } from '../station/station';
import { assetPath, distPath } from '../system/paths';
import { raisePriority } from '../system/priority';

export const SCHEME = 'leadline';
const PAGE = `${SCHEME}://console/`;
const FAVOUR_MS = 250;

/** What would be lost by quitting now. */
function reasonsToStay({ board: { state } }: Station): string[] {
  const { camera, vehicle } = state;
  return [
    ...(camera?.unfetched.length
      ? [`Still only on the camera, which loses them at power-off: ${camera.unfetched.join(', ')}.`]
      : []),
    ...(camera?.recordingStream === undefined ? [] : ['The camera is still recording to its own storage.']),
    ...(vehicle.unsaved ? ['Your tuning has not been saved.'] : []),
  ];
}

export function openWindow(station: Station, quit: () => void): BrowserWindow {
  Menu.setApplicationMenu(null);
  const window = new BrowserWindow({
    width: 1280,
    height: 800,
    minWidth: 720,
    minHeight: 600,
    useContentSize: true,
    frame: false,
    backgroundColor: '#07131b',
    icon: assetPath('icon.png'),
    webPreferences: {
      preload: distPath('preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      backgroundThrottling: false,
      spellcheck: false,
    },
  });
  const { webContents } = window;
  confine(window, station);
  favour(window);
  guardWhileArmed(window, station);

  let connection: Connection | undefined;
  ipcMain.on('connect', ({ ports: [port], sender }) => {
    if (!port || sender !== webContents) return;
    connection?.close();
    const current = (connection = station.connect({ send: (event) => port.postMessage(event) }));
    port
      .on('message', ({ data }) => current.receive(data))
      .on('close', () => current.close())
      .start();
  });
  webContents.on('render-process-gone', () => {
    connection?.close();
    station.board.raise('window', 'alarm', 'Disarmed: the window crashed, and has been reloaded.');
    setTimeout(() => window.isDestroyed() || void window.loadURL(PAGE), 200);
  });

  window.on('session-end', () => void station.halt());
  window.on('close', (event) => {
    event.preventDefault();
    void station.halt();
    const reasons = reasonsToStay(station);
    if (reasons.length === 0) return quit();
    // Not the synchronous dialog: that would stop the serial port.
    void dialog
      .showMessageBox(window, {
        type: 'warning',
        message: 'Quit Leadline?',
        detail: reasons.join('\n'),
        buttons: ['Stay', 'Quit'],
        cancelId: 0,
      })
      .then(({ response }) => response === 1 && quit());
  });
  void window.loadURL(PAGE);
  return window;
}

/**
 * Windows runs a loop of its own, on the thread that has the serial port, for the window menu and for as long as an
 * edge is dragged. And a window without the focus gets no keys, so Esc is then taken from the whole system.
 */
function guardWhileArmed(window: BrowserWindow, station: Station): void {
  window.on('system-context-menu', (event) => event.preventDefault());
  window.webContents.on('before-input-event', (event, { alt, code }) => {
    if (!alt || code !== 'Space') return;
    event.preventDefault();
    void station.halt();
  });
  let armed = false;
  const watchEscape = (focused: boolean) => {
    globalShortcut.unregister('Escape');
    if (armed && !focused) globalShortcut.register('Escape', () => void station.halt());
  };
  window.on('focus', () => watchEscape(true)).on('blur', () => watchEscape(false));
  station.board.on('patch', () => {
    if (armed === station.flying.armed || window.isDestroyed()) return;
    armed = !armed;
    if (process.platform === 'win32') window.setResizable(!armed);
    watchEscape(window.isFocused());
  });
}

/** The gamepad is read in the window's own process. Chromium resets its priority unannounced, as when a sound starts. */
function favour(window: BrowserWindow): void {
  const timer = setInterval(() => raisePriority(window.webContents.getOSProcessId()), FAVOUR_MS);
  window.on('closed', () => clearInterval(timer));
}

/** No navigation and no new windows. The camera's own pages open in the system's browser. */
function confine({ webContents }: BrowserWindow, { board }: Station): void {
  webContents.session.setSpellCheckerLanguages([]);
  webContents.session.setPermissionRequestHandler((_, permission, grant) =>
    grant(permission === 'fullscreen'),
  );
  webContents.on('will-navigate', (event) => event.preventDefault());
  webContents.setWindowOpenHandler(({ url }) => {
    const { camera } = board.state;
    if (camera && url.startsWith(`${camera.webUrl}/`)) void shell.openExternal(url);
    return { action: 'deny' };
  });
}
