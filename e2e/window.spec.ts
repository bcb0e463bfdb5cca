import { expect, test } from '@playwright/test';
import { readFileSync } from 'node:fs';
import {
  Cockpit,
  inMainOf,
  needsElectron,
  onTheWire,
  openInBrowser,
  openInElectron,
} from './support/console';
import {
  cleanUp,
  descendantsOf,
  isRunning,
  runProgram,
  scratchFolder,
  sleep,
  startLeadline,
  until,
  gstreamerCamera,
} from './support/processes';
import { tappedSimulator } from './support/tapped-simulator';
import { ALONE } from './support/tags';

test.afterEach(cleanUp);

/** Playwright keeps every page focused, so the loss of focus is acted out. */
const setFocus = ({ page }, focused) =>
  page.evaluate((has) => {
    document.hasFocus = () => has;
    dispatchEvent(new Event(has ? 'focus' : 'blur'));
  }, focused);

async function openWatcher({ context, dataDir, url }) {
  const watcher = new Cockpit(await context.newPage(), dataDir);
  await watcher.page.goto(url);
  await watcher.shows('WATCHING');
  return watcher;
}

test(
  'loss of focus is loss of input, unless the pad is seen to move or our other window has it',
  ALONE,
  async () => {
    const { simulator, cockpit, sends } = await onTheWire(openInBrowser);
    await cockpit.sticks({ surge: 1 });
    await sends([50, 50, 0]);
    await setFocus(cockpit, false);
    await sends([0, 0, 0]);
    await cockpit.shows(/Another program has the focus/);
    await cockpit.sticks({ surge: -1 });
    await sends([-50, -50, 0]);
    await setFocus(cockpit, true);

    const watcher = await openWatcher(cockpit);
    const from = simulator.wire.last.time;
    await setFocus(cockpit, false);
    await setFocus(watcher, true);
    await sleep(1500);
    expect(simulator.wire.since(from).filter(({ stopped }) => stopped)).toEqual([]);
    await setFocus(watcher, false);
    await cockpit.shows(/Disarmed: no input/);
  },
);

test('a watcher disarms with Space, the pilot keeps the seat over a reload, and gives it up on request', async () => {
  const script = () => (navigator.wakeLock.request = async (kind) => void (window.keptAwake = kind));
  const { cockpit, sends } = await onTheWire(openInBrowser, { script });
  const watcher = await openWatcher(cockpit);
  await cockpit.sticks({ surge: 1 });
  await sends([50, 50, 0]);
  await watcher.page.keyboard.press('Space');
  await sends([0, 0, 0]);
  await cockpit.shows(/Disarmed from a watching window/);
  await cockpit.page.reload();
  await cockpit.arm();
  await watcher.button('Take control').click();
  await watcher.shows(/Another window is flying/);
  await watcher.disarm();
  await watcher.button('Take control').click();
  await cockpit.shows('WATCHING');
  expect(await cockpit.page.evaluate(() => window.keptAwake)).toBe('screen');
});

test(
  'the desktop window draws its own buttons, takes Esc from the system, and sends zeros first after a stall',
  ALONE,
  async () => {
    needsElectron();
    const { simulator, cockpit, sends } = await onTheWire(openInElectron);
    const inMain = inMainOf(cockpit);
    await expect(cockpit.button('Minimise')).toHaveCount(0);
    await cockpit.sticks({ surge: 1 });
    await sends([50, 50, 0]);
    await inMain('Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500)');
    await cockpit.shows(/This computer stalled for 0\.\d s/);
    const { commands } = simulator.wire;
    const after = commands.findLast(({ time }, i) => time - commands[i - 1]?.time > 0.4);
    expect(after.stopped).toBe(true);

    await sends([50, 50, 0]);
    await inMain("window.emit('blur')");
    expect(await runProgram('xdotool', ['key', 'Escape'])).toMatchObject({ status: 0 });
    await cockpit.shows('DISARMED');
    expect(await inMain("globalShortcut.isRegistered('Escape')")).toBe(false);
    await expect(cockpit.button('Minimise')).toBeVisible();

    await cockpit.sticks({});
    await cockpit.arm();
    await cockpit.sticks({ surge: 1 });
    await sends([50, 50, 0]);
    await cockpit.button('Quit').click({ noWaitAfter: true });
    await until(() => !isRunning(cockpit.main.pid));
    expect(simulator.wire.last.stopped).toBe(true);
  },
);

test('npm start takes options after a URL, and its window quits when the launcher is killed', async () => {
  needsElectron();
  const { port, wire } = await tappedSimulator();
  const { url: video } = await gstreamerCamera();
  const launcher = startLeadline(['--video', video, '--port', port, '--data-dir', scratchFolder()]);
  await until(() => wire.commands.length > 50, 60_000);
  const [electron] = descendantsOf(launcher.child.pid);
  const playing = await until(() =>
    descendantsOf(electron.pid).find(({ command }) => command.includes('rtsp_transport')),
  );
  expect(
    [electron.command, playing.command, readFileSync(`/proc/${playing.pid}/environ`)].join(),
  ).not.toContain(video);
  await launcher.stop('SIGKILL');
  await until(() => !isRunning(electron.pid));
});
