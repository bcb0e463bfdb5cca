import { BrowserWindow, dialog, globalShortcut, Menu, screen, shell, type Rectangle } from 'electron';
import type { Connection } from '../context/clients';
import type { Station } from '../station/station';
import { noteLaunch } from '../system/launch-gate';
import { assetPath, distPath } from '../system/paths';
import { raisePriority } from '../system/priority';

export const SCHEME = 'leadline';
const PAGE = `${SCHEME}://console/`;
const SECOND_PAGE = `${PAGE}?second=`;
const FAVOUR_MS = 250;
const NO_SYSTEM_ESCAPE =
  'On this desktop, Esc cannot disarm while another program is in front. Keep Leadline in front while armed.';

/** What would be lost by quitting now. */
function reasonsToStay({ published: { state } }: Station): string[] {
  const { camera, vehicle } = state;
  return [
    ...(camera?.unfetched.length
      ? [`Still only on the camera, which loses them at power-off: ${camera.unfetched.join(', ')}.`]
      : []),
    ...(camera?.recordingStream === undefined ? [] : ['The camera is still recording to its own storage.']),
    ...(vehicle.unsaved ? ['Your tuning has not been saved.'] : []),
  ];
}

function load(window: BrowserWindow, page: string): void {
  void window.loadURL(page);
  noteLaunch(() => window.isDestroyed() || window.webContents.getOSProcessId() !== 0);
}

/** A window on the console, confined, with its one channel to the station. */
function createWindow(station: Station, secondKey?: string, bounds?: Rectangle): BrowserWindow {
  const window = new BrowserWindow({
    width: 1280,
    height: 800,
    ...bounds,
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
  const page = secondKey === undefined ? PAGE : `${SECOND_PAGE}${encodeURIComponent(secondKey)}`;
  confine(window, station);
  keepStillWhileArmed(window, station);

  let connection: Connection | undefined;
  webContents.ipc.on('connect', ({ ports: [port] }) => {
    if (!port) return;
    connection?.close();
    const current = (connection = station.connect({ send: (event) => port.postMessage(event) }, secondKey));
    port
      .on('message', ({ data }) => current.receive(data))
      .on('close', () => current.close())
      .start();
  });
  webContents.on('render-process-gone', () => {
    connection?.close();
    setTimeout(() => window.isDestroyed() || load(window, page), 200);
  });
  window.on('closed', () => connection?.close());
  load(window, page);
  return window;
}

let second: BrowserWindow | undefined;

/** There is one at most. It fills another screen, where there is one. */
function openSecondWindow(station: Station, key: string, opener: BrowserWindow): void {
  if (second && !second.isDestroyed()) return second.show();
  const own = screen.getDisplayMatching(opener.getBounds());
  const other = screen.getAllDisplays().find(({ id }) => id !== own.id);
  const { x, y } = own.workArea;
  second = createWindow(station, key, other?.bounds ?? { x: x + 60, y: y + 80, width: 1067, height: 600 });
}

export function openWindow(station: Station, quit: () => void): BrowserWindow {
  Menu.setApplicationMenu(null);
  const window = createWindow(station);
  favour(window);
  takeEscapeWhileArmed(window, station);
  window.webContents.on('render-process-gone', () =>
    station.published.raise(
      'window',
      'alarm',
      'Disarmed: the window crashed, and has been reloaded. Check the vehicle, and arm again.',
    ),
  );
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
  return window;
}

function onArming(window: BrowserWindow, station: Station, changed: (armed: boolean) => void): void {
  let armed = false;
  const watch = () => armed === station.published.armed || window.isDestroyed() || changed((armed = !armed));
  station.published.on('patch', watch);
  window.on('closed', () => station.published.off('patch', watch));
}

/** Windows runs a loop of its own, on the thread that has the serial port, for the window menu and a dragged edge. */
function keepStillWhileArmed(window: BrowserWindow, station: Station): void {
  window.on('system-context-menu', (event) => event.preventDefault());
  window.webContents.on('before-input-event', (event, { alt, code }) => {
    if (!alt || code !== 'Space') return;
    event.preventDefault();
    void station.halt();
  });
  if (process.platform === 'win32') onArming(window, station, (armed) => window.setResizable(!armed));
}

/** A window without the focus gets no keys, so Esc is then taken from the whole system. */
function takeEscapeWhileArmed(window: BrowserWindow, station: Station): void {
  const tell = () => station.published.raise('system-escape', 'caution', NO_SYSTEM_ESCAPE);
  // Wayland may agree to the key, and then pass it on only from the few programs that still use X11.
  if (process.env.XDG_SESSION_TYPE === 'wayland' || process.env.WAYLAND_DISPLAY) tell();
  const watchEscape = (focused: boolean) => {
    globalShortcut.unregister('Escape');
    if (!station.published.armed || focused) return;
    if (!globalShortcut.register('Escape', () => void station.halt())) tell();
  };
  window.on('focus', () => watchEscape(true)).on('blur', () => watchEscape(false));
  onArming(window, station, () => watchEscape(window.isFocused()));
}

/** The gamepad is read in the window's own process. Chromium resets its priority unannounced, as when a sound starts. */
function favour(window: BrowserWindow): void {
  const timer = setInterval(() => raisePriority(window.webContents.getOSProcessId()), FAVOUR_MS);
  window.on('closed', () => clearInterval(timer));
}

/** No navigation, and no window but our own second one. The camera's own pages open in the system's browser. */
function confine(window: BrowserWindow, station: Station): void {
  const { webContents } = window;
  webContents.session.setSpellCheckerLanguages([]);
  webContents.session.setPermissionRequestHandler((_, permission, grant, details) => {
    const kinds = 'mediaTypes' in details ? details.mediaTypes : undefined;
    grant(
      ['fullscreen', 'keyboardLock'].includes(permission) ||
        (permission === 'media' && kinds?.join() === 'audio'),
    );
  });
  webContents.on('will-navigate', (event) => event.preventDefault());
  webContents.setWindowOpenHandler(({ url }) => {
    const { camera } = station.published.state;
    if (url.startsWith(SECOND_PAGE) && !station.published.armed)
      setImmediate(openSecondWindow, station, url.slice(SECOND_PAGE.length), window);
    if (camera && url.startsWith(`${camera.webUrl}/`)) void shell.openExternal(url);
    return { action: 'deny' };
  });
}
