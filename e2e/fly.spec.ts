import { expect, test } from '@playwright/test';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Cockpit, openInBrowser, openInElectron } from './support/console';
import {
  cleanUp,
  descendantsOf,
  gstreamerCamera,
  isRunning,
  LEADLINE,
  scratchFolder,
  sleep,
  start,
  until,
} from './support/processes';
import { tappedSimulator } from './support/tapped-simulator';

test.afterEach(cleanUp);
const needsElectron = () =>
  test.skip(!process.env.LEADLINE_ELECTRON, 'Electron could not be had on this computer.');

async function fliesByPad(cockpit) {
  await cockpit.shows('SIMULATOR');
  await cockpit.linked();
  await cockpit.pictureIsLive();
  const before = await cockpit.picture();
  await cockpit.sticks({ surge: 1 });
  await cockpit.press('start');
  await cockpit.shows(/centre the sticks/);
  await cockpit.sticks({});
  await cockpit.press('start');
  await cockpit.shows('ARMED');
  await cockpit.sticks({ yaw: 0.4 });
  await expect
    .poll(async () => Math.abs((await cockpit.reading('Heading')) - 100), { intervals: [100] })
    .toBeLessThan(60);
  await cockpit.diveTo(1.5);
  await cockpit.pictureChangesFrom(before, 6);
  await cockpit.button('Charts').click();
  await expect(cockpit.page.locator('.recharts-curve').first()).toHaveAttribute('d', /L/);
  await cockpit.press('back');
  await cockpit.shows('DISARMED');
  expect(cockpit.errors).toEqual([]);
}

async function onTheWire(open, options?) {
  const simulator = await tappedSimulator();
  const cockpit = await open(['--port', simulator.port, '--video', simulator.video], options);
  const sends = (thrust) =>
    expect.poll(() => simulator.wire.last.thrust, { intervals: [20] }).toEqual(thrust);
  await cockpit.arm();
  return { simulator, cockpit, sends };
}

test('flies the simulator with a gamepad in Chromium', async () => fliesByPad(await openInBrowser([])));

test('flies the simulator with a gamepad in Electron, confined, and leaves no ffmpeg behind', async () => {
  needsElectron();
  const cockpit = await openInElectron([]);
  await fliesByPad(cockpit);
  expect(
    await cockpit.page.evaluate(() => [typeof require, typeof process, window.open('about:blank')]),
  ).toEqual(['undefined', 'undefined', null]);
  const ffmpegs = descendantsOf(cockpit.main.pid).filter(({ command }) => command.includes('ffmpeg'));
  expect(ffmpegs).toHaveLength(2);
  cockpit.main.kill('SIGKILL');
  await until(() => !ffmpegs.some(({ pid }) => isRunning(pid)));
});

test('in Electron, flies on while hidden, stops when the window is killed, and sends zero before quitting', async () => {
  needsElectron();
  const { simulator, cockpit, sends } = await onTheWire(openInElectron);
  // Playwright cannot hand the oldest runtime its `electron` module, so the script fetches it.
  const inMain = (script) =>
    cockpit.app.evaluate(
      `(({ BrowserWindow, powerMonitor }) => { const [window] = BrowserWindow.getAllWindows(); return ${script}; })(process.mainModule.require('electron'))`,
    );
  await inMain('window.hide()');
  await sleep(3500);
  await cockpit.sticks({ surge: 1 });
  await sends([50, 50, 0]);
  await inMain("window.show(), powerMonitor.emit('suspend')");
  await sends([0, 0, 0]);
  await cockpit.sticks({});
  await cockpit.shows('DISARMED');
  await cockpit.arm();
  await cockpit.sticks({ surge: 1 });
  await sends([50, 50, 0]);

  process.kill(await inMain('window.webContents.getOSProcessId()'), 'SIGKILL');
  await sends([0, 0, 0]);
  const inWindow = (script) => inMain(`window.webContents.executeJavaScript(${JSON.stringify(script)})`);
  await sleep(1500);
  await expect.poll(() => inWindow('document.body.innerText')).toMatch(/DISARMED.*Hz.*the window crashed/s);
  const key = (code, more = '') =>
    inWindow(`dispatchEvent(new KeyboardEvent('keydown', { code: '${code}', ${more} }))`);
  await key('Enter', 'shiftKey: true');
  await expect.poll(() => inWindow('document.body.innerText')).toMatch(/\bARMED/);
  await key('KeyW');
  await sends([50, 50, 0]);
  cockpit.main.kill('SIGTERM');
  await until(() => !isRunning(cockpit.main.pid));
  expect(simulator.wire.last.stopped).toBe(true);
});

test('flies by keyboard, and disarms in one press from a field and over a dialog', async () => {
  const { simulator, cockpit, sends } = await onTheWire(openInBrowser, { pads: 0 });
  const { keyboard } = cockpit.page;
  await keyboard.down('w');
  await keyboard.down('p');
  await keyboard.press('.');
  await sends([50, 50, 0]);
  await expect
    .poll(() => [simulator.wire.last.lights, simulator.wire.manipulator.at(-1).code])
    .toEqual([10, 2]);
  for (const key of ['w', 'p']) await keyboard.up(key);
  await cockpit.button('Help').click();
  await keyboard.press('Space');
  await cockpit.shows('DISARMED');
  await cockpit.arm();
  await cockpit.button('Help').click();
  await cockpit.button('Disarm').click();
  await cockpit.shows('DISARMED');
  await cockpit.open('Setup', 'Job');
  await cockpit.arm();
  await cockpit.field('Client').pressSequentially('w d');
  await cockpit.shows('ARMED');
  await keyboard.press('Escape');
  await cockpit.shows('DISARMED');
});

test('two thumbs work the two sticks at once, and a third finger disarms', async () => {
  const { cockpit, sends } = await onTheWire(openInBrowser, { pads: 0, hasTouch: true });
  const session = await cockpit.context.newCDPSession(cockpit.page);
  const at = async (locator, id, across, down) => {
    const { x, y, width, height } = await locator.boundingBox();
    return { id, x: x + across * width, y: y + down * height };
  };
  const stick = (name) => cockpit.page.getByRole('group', { name });
  const thumbs = [await at(stick(/Left stick/), 0, 0.5, 0.05), await at(stick(/Right stick/), 1, 0.5, 0.95)];
  await session.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: thumbs });
  await sends([50, 50, -50]);
  await session.send('Input.dispatchTouchEvent', {
    type: 'touchStart',
    touchPoints: [...thumbs, await at(cockpit.button('Disarm'), 2, 0.5, 0.5)],
  });
  await sends([0, 0, 0]);
});

test('a second pad moves nothing; a lost pad and a hung window stop the vehicle, with a sound', async () => {
  const script = () => {
    const start = OscillatorNode.prototype.start;
    OscillatorNode.prototype.start = function (...when) {
      window.sounded = true;
      start.apply(this, when);
    };
  };
  const { simulator, cockpit, sends } = await onTheWire(openInBrowser, { pads: 2, script });
  await cockpit.sticks({ surge: -1 }, 1);
  await cockpit.sticks({ surge: 1 });
  await sends([50, 50, 0]);
  const hung = cockpit.page.evaluate(() => {
    for (const end = performance.now() + 1500; performance.now() < end;);
  });
  await sends([0, 0, 0]);
  await hung;
  await sends([50, 50, 0]);
  await cockpit.pictureIsLive();
  await cockpit.page.evaluate(() => (window.pads[0] = null));
  await cockpit.shows(/Disarmed: no input/);
  expect([
    simulator.wire.commands.some(({ thrust }) => thrust[0] < 0),
    await cockpit.page.evaluate(() => window.sounded),
  ]).toEqual([false, true]);
});

test("shows GStreamer's video, marks it frozen, and recovers from a killed ffmpeg", async () => {
  const camera = await gstreamerCamera();
  const cockpit = await openInBrowser(['--port', '/no/such/port', '--video', camera.url]);
  await cockpit.shows(/There is no port .* Plug in the adapter/);
  await cockpit.pictureIsLive();
  await cockpit.pictureChangesFrom(await cockpit.picture(), 0.2);
  camera.child.kill('SIGSTOP');
  await cockpit.shows('Video frozen').finally(() => camera.child.kill('SIGCONT'));
  await cockpit.pictureIsLive();
  const [relay] = await until(() =>
    descendantsOf(cockpit.server.child.pid).length > 0 ? descendantsOf(cockpit.server.child.pid) : undefined,
  );
  process.kill(relay.pid, 'SIGKILL');
  await until(() => descendantsOf(cockpit.server.child.pid).some(({ pid }) => pid !== relay.pid));
  await cockpit.pictureChangesFrom(await cockpit.picture(), 0.2);
});

test('a disk that takes no more raises an alarm, flight goes on, and the log still opens', async () => {
  const [simulator, dataDir] = [await tappedSimulator(), scratchFolder()];
  const cockpit = await openInBrowser(['--port', '/no/such/port']);
  const limited = start('prlimit', [
    '--fsize=300000',
    process.execPath,
    LEADLINE,
    'serve',
    '--port',
    simulator.port,
    '--data-dir',
    dataDir,
  ]);
  await cockpit.page.goto(await limited.firstLine);
  await cockpit.arm();
  await cockpit.shows(/not being logged/);
  await cockpit.sticks({ surge: 1 });
  await expect.poll(() => simulator.wire.last.thrust).toEqual([50, 50, 0]);
  await cockpit.open('Dives');
  await cockpit.button('Replay').click();
  await cockpit.shows('REPLAY');
  expect(readdirSync(join(dataDir, 'dives'))).toHaveLength(1);

  const watcher = new Cockpit(await cockpit.context.newPage(), dataDir);
  await watcher.page.goto(await limited.firstLine);
  await watcher.shows('WATCHING');
  await expect(watcher.button('Disarm')).toBeDisabled();
});

test('tapping the plan view takes the Defender there', async () => {
  const cockpit = await openInBrowser(['--sim', '--vehicle', 'defender']);
  await cockpit.arm();
  await cockpit.button('Controls').click();
  await cockpit.tab('Plan view');
  const plan = cockpit.page.getByRole('img', { name: /Plan view/ });
  const offsetOf = async (selector) =>
    (await plan.locator(selector).first().getAttribute('transform')).match(/-?[\d.]+(e-?\d+)?/g).map(Number);
  const { width, height } = await plan.boundingBox();
  await plan.click({ position: { x: width * 0.7, y: height / 2 - width * 0.1 } });
  // The view follows the vehicle, so on arrival home lies 2 m west and 1 m south of it, at 39 units a metre.
  await expect
    .poll(async () => Math.hypot(...(await offsetOf('.place')).map((value, i) => value - [-78, 39][i])), {
      timeout: 40_000,
    })
    .toBeLessThan(6);
});
