import { expect, test } from '@playwright/test';
import { join } from 'node:path';
import { namesIn } from '../src-main/system/files';
import {
  folderWith,
  needsElectron,
  onTheWire,
  openInBrowser,
  openInElectron,
  SIM_WITHOUT_PICTURE,
} from './support/console';
import { pixelsAt } from './support/media';
import {
  cleanUp,
  descendantsOf,
  gstreamerCamera,
  H265_ENCODER,
  isRunning,
  sleep,
  until,
} from './support/processes';
import { ALONE, QUICK } from './support/tags';
import { watchTelemetry } from './support/telemetry';
import { builtIn } from './support/vehicles';

test.afterEach(cleanUp);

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
  await cockpit.flyUntil({ yaw: 0.4 }, async () => Math.abs((await cockpit.reading('Heading')) - 100) < 60);
  await cockpit.flyUntil({ heave: 1 }, async () => (await cockpit.reading('Depth')) > 1.5);
  await cockpit.pictureChangesFrom(before, 6);
  await cockpit.button('Plots').click();
  await expect(cockpit.page.locator('.recharts-curve').first()).toHaveAttribute('d', /L/);
  await cockpit.press('back');
  await cockpit.shows('DISARMED');
  expect(cockpit.errors).toEqual([]);
}

test('flies the simulator with a gamepad in Chromium', { tag: [QUICK.tag, ALONE.tag] }, async () =>
  fliesByPad(await openInBrowser([])),
);

test(
  'flies the simulator with a gamepad in Electron, confined, and leaves no ffmpeg behind',
  ALONE,
  async () => {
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
  },
);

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
  await cockpit.disarm();
  await cockpit.open('Dives');
  await cockpit.arm();
  await cockpit.field('Client').pressSequentially('w d');
  await cockpit.shows('ARMED');
  await keyboard.press('Escape');
  await cockpit.shows('DISARMED');
});

test('an open list neither holds a key down nor takes the disarm key or button', async () => {
  const { cockpit, sends } = await onTheWire(openInBrowser, { pads: 0 });
  const { keyboard } = cockpit.page;
  const openList = async () => {
    await cockpit.page.getByLabel('Mode', { exact: true }).click();
    await expect(cockpit.page.getByRole('option', { name: 'Manual' })).toBeVisible();
  };
  await keyboard.down('w');
  await sends([50, 50, 0]);
  await openList();
  await keyboard.up('w');
  await sends([0, 0, 0]);
  await keyboard.press('Escape');
  await cockpit.shows('DISARMED');
  await cockpit.arm();
  await openList();
  await cockpit.disarm();
});

test("the picture's colours are the stream's, whichever way it is drawn", async () => {
  const camera = await gstreamerCamera(undefined, 0, 'pattern=solid-color foreground-color=0xffc86432');
  const cockpit = await openInBrowser(['--port', '/no/such/port', '--video', camera.url]);
  await cockpit.pictureIsLive();
  const painter = await cockpit.painter();
  for (const canCopy of [true, false]) {
    if (!canCopy) await painter.evaluate(() => void (VideoFrame.prototype.allocationSize = () => 0));
    await sleep(1000);
    const [red, green, blue] = await cockpit.picture();
    expect(Math.hypot(red - 0xc8, green - 0x64, blue - 0x32)).toBeLessThan(16);
  }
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

test('an alarm moves nothing under a thumb, and a turned screen lets go', async () => {
  const { simulator, cockpit, sends } = await onTheWire(openInBrowser, { pads: 0, hasTouch: true });
  const { page } = cockpit;
  const session = await cockpit.context.newCDPSession(page);
  const touch = (type, ...touchPoints) => session.send('Input.dispatchTouchEvent', { type, touchPoints });
  const setBattery = async (level) => {
    await page.evaluate(async (value) => {
      const battery = await navigator.getBattery();
      for (const [name, now] of Object.entries({ level: value, charging: false }))
        Object.defineProperty(battery, name, { value: now, configurable: true });
      battery.dispatchEvent(new Event('levelchange'));
    }, level);
    await expect(page.getByText(/battery is at/)).toHaveCount(level < 0.2 ? 1 : 0);
  };
  for (const [name, width, height] of [
    ['Setup', 1280, 800],
    ['Fly', 1920, 1080],
  ]) {
    await setBattery(1);
    await page.setViewportSize({ width, height });
    await cockpit.open(name);
    const stick = page.getByRole('group', { name: /Right stick/ });
    await stick.hover();
    const box = await stick.boundingBox();
    const thumb = { x: box.x + 0.5 * box.width, y: box.y + 0.95 * box.height };
    await touch('touchStart', thumb);
    await sends([0, 0, -50]);
    await setBattery(0.05);
    expect(await stick.boundingBox()).toEqual(box);
    await touch('touchMove', { ...thumb, y: thumb.y + 20 });
    await touch('touchMove', thumb);
    await sleep(500);
    expect(simulator.wire.last.thrust, name).toEqual([0, 0, -50]);
    await page.setViewportSize({ width: height, height: width });
    await sends([0, 0, 0]);
    await touch('touchEnd');
  }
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

test('shows an H.265 camera', async () => {
  const camera = await gstreamerCamera(H265_ENCODER);
  const cockpit = await openInBrowser(['--port', '/no/such/port', '--video', camera.url]);
  await cockpit.pictureIsLive();
  await cockpit.pictureChangesFrom(await cockpit.picture(), 0.2);
  expect(cockpit.errors).toEqual([]);
});

test('the Defender goes to a point that is tapped on the plan view, and then home', async () => {
  const cockpit = await openInBrowser([...SIM_WITHOUT_PICTURE, '--vehicle', 'defender']);
  const read = await watchTelemetry(cockpit, builtIn('defender'));
  await cockpit.arm();
  await cockpit.button('Controls').click();
  await cockpit.tab('Plan view');
  await expect(cockpit.button('Go home')).toBeEnabled();
  await cockpit.button('Home is here').click();
  const home = ['north', 'east'].map(read);
  const reaches = (north, east) =>
    expect
      .poll(() => Math.hypot(read('north') - home[0] - north, read('east') - home[1] - east), {
        timeout: 40_000,
      })
      .toBeLessThan(0.15);
  const plan = cockpit.page.locator('.plan').getByRole('img', { name: 'Chart' });
  const { width, height } = await plan.boundingBox();
  await plan.click({ position: { x: width / 2 + 54, y: height / 2 - 27 } });
  await cockpit.button('Go there').click();
  // The vehicle is in the middle, north is up, and a metre is 27 pixels.
  await reaches(1, 2);
  await cockpit.button('Go home').click();
  await reaches(0, 0);
});

test('with a fix too, the plan view goes to its point and keeps the altitude hold', async () => {
  const dataDir = folderWith({ instruments: [{ kind: 'waterlinked-dvl' }, { kind: 'ugps' }] });
  const cockpit = await openInBrowser(SIM_WITHOUT_PICTURE, { dataDir });
  const read = await watchTelemetry(cockpit, builtIn('pro4'));
  await cockpit.arm();
  await cockpit.button('Controls').click();
  await until(() => read('altitude') > 0 && read('positionRadius') < 10);
  await cockpit.type('Altitude (m)', '6');
  await until(() => read('altitudeTarget') === 6);
  await cockpit.tab('Plan view');
  const east = read('east');
  const plan = cockpit.page.locator('.plan').getByRole('img', { name: 'Chart' });
  await plan.click({ position: { x: 300, y: 100 } });
  await cockpit.button('Go there').click();
  await until(() => read('east') > east + 1);
  await expect(cockpit.button('Altitude hold')).toHaveAttribute('aria-pressed', 'true');
  expect(read('altitudeTarget')).toBe(6);
});

test('a picture that is shown small is drawn small, and a still of it is whole', async () => {
  const camera = await gstreamerCamera(
    undefined,
    0,
    'pattern=solid-color foreground-color=0xffc86432',
    [1620, 1080],
  );
  const cockpit = await openInBrowser(['--port', '/no/such/port', '--video', camera.url]);
  const isDrawn = async (width) => {
    await expect(cockpit.page.getByLabel('Live video')).toHaveAttribute('width', String(width));
    const pixels = await cockpit.picture();
    for (const [red, green, blue] of [pixels, pixels.slice(-4)])
      expect(Math.hypot(red - 0xc8, green - 0x64, blue - 0x32)).toBeLessThan(16);
  };
  await cockpit.open('Setup');
  await isDrawn(810);
  await cockpit.open('Camera', 'Capture');
  await cockpit.page.setViewportSize({ width: 1024, height: 640 });
  await isDrawn(810);
  await cockpit.button('Save a still').click();
  const media = join(cockpit.dataDir, 'media');
  const still = await until(async () => (await namesIn(media)).find((name) => /\.(jpg|png)$/.test(name)));
  expect(pixelsAt(join(media, still), 0).length).toBe(3 * 1620 * 1080);
  await cockpit.page.setViewportSize({ width: 1280, height: 800 });
  await cockpit.open('Fly');
  await isDrawn(1620);
});
