import { expect, test } from '@playwright/test';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { openInBrowser } from './support/console';
import { guideMessage, mockCamera } from './support/mock-camera';
import {
  cleanUp,
  descendantsOf,
  ffprobe,
  gstreamerCamera,
  SLICED_ENCODER,
  sleep,
  startSimulator,
  until,
} from './support/processes';
import { ALONE } from './support/tags';

test.afterEach(cleanUp);

const slider = (cockpit, name) => cockpit.page.getByRole('slider', { name, exact: true });
const toggle = (cockpit, name) => cockpit.page.getByRole('switch', { name });

test('each control sends the exact JSON, to a camera with other parameter names', async () => {
  const camera = await mockCamera({
    ptzr: { Pan: 0, tilt: 0, digital_zoom: 1, zoom_speed_limit_x: 3 },
    videobalance: { brightness: 0, hue: 0, contrast: 1, saturation: 1 },
    features: { enableHDR: false, gray_level_grouping: 0, eis: false, gamma: 2 },
  });
  const cockpit = await openInBrowser([
    '--camera',
    camera.address,
    '--video',
    (await gstreamerCamera()).url,
    '--sim',
  ]);
  const sends = async (action, topic, command, parameter, value?) => {
    camera.received.length = 0;
    await action;
    await expect.poll(() => camera.received).toContain(guideMessage(topic, { command, parameter, value }));
  };
  await cockpit.open('Camera');
  await expect(cockpit.button('Pan left')).toBeDisabled();
  await sends(slider(cockpit, 'Zoom').press('End'), 'ptzr', 'set', 'digital_zoom', 10);
  await sends(cockpit.button('Pan left').click(), 'ptzr', 'increment', 'Pan', 0.05);
  await sends(cockpit.press('rb'), 'ptzr', 'increment', 'tilt', 0.05);
  await sends(slider(cockpit, 'Pan').press('Home'), 'ptzr', 'set', 'Pan', 1);
  await expect(cockpit.page.getByRole('img', { name: /View: pan 1.00/ })).toBeVisible();
  await cockpit.button('Save view').click();
  await sends(cockpit.button('Centre the camera').click(), 'ptzr', 'reset', 'digital_zoom');
  await sends(cockpit.button('View 1').click(), 'ptzr', 'set', 'Pan', 1);

  await cockpit.tab('Image');
  for (const [name, most] of [
    ['Brightness', 1],
    ['Hue', 1],
    ['Contrast', 2],
    ['Saturation', 2],
  ]) {
    await sends(slider(cockpit, name).press('End'), 'videobalance', 'set', name.toLowerCase(), most);
    await sends(
      cockpit.button(`Reset ${name.toLowerCase()}`).click(),
      'videobalance',
      'reset',
      name.toLowerCase(),
    );
  }
  await sends(toggle(cockpit, 'HDR').click(), 'features', 'set', 'enableHDR', true);
  await sends(toggle(cockpit, 'GLG').click(), 'features', 'set', 'gray_level_grouping', 1);
  await sends(toggle(cockpit, 'Stabilisation').click(), 'features', 'set', 'eis', true);
  await sends(cockpit.type('features.gamma', '2.2'), 'features', 'set', 'gamma', 2.2);
  camera.status.features.enableHDR = false;
  await expect(toggle(cockpit, 'HDR')).not.toBeChecked();

  await cockpit.tab('Health');
  await cockpit.page.getByRole('radio', { name: '3' }).click();
  await sends(cockpit.button('Change').click(), 'hardware', 'power-mode', undefined, '3');
  await cockpit.shows(/Restart the camera/);
});

test("the controls and gestures change the simulated camera's picture", ALONE, async () => {
  const cockpit = await openInBrowser(['--sim'], { hasTouch: true });
  await cockpit.pictureIsLive();
  const changes = async (action, by?) => {
    await sleep(500);
    const before = await cockpit.picture();
    await action();
    await cockpit.pictureChangesFrom(before, by);
  };
  const session = await cockpit.context.newCDPSession(cockpit.page);
  const swipe = async (...frames) => {
    for (const [i, points] of frames.entries()) {
      await session.send('Input.dispatchTouchEvent', {
        type: i ? 'touchMove' : 'touchStart',
        touchPoints: points.map(([x, y], id) => ({ x, y, id })),
      });
      await sleep(100);
    }
    await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  };
  await cockpit.open('Camera');
  await changes(() => swipe([[400, 500]], [[400, 400]], [[400, 250]]));
  await cockpit.button('Centre the camera').click();
  await changes(() =>
    swipe(
      [
        [380, 300],
        [440, 300],
      ],
      [
        [350, 300],
        [470, 300],
      ],
      [
        [320, 300],
        [500, 300],
      ],
    ),
  );
  await expect(slider(cockpit, 'Zoom')).toHaveAttribute('aria-valuenow', '3');
  await changes(() => slider(cockpit, 'Pan').press('End'), 2);
  await cockpit.button('Centre the camera').click();
  await cockpit.tab('Image');
  for (const name of ['Brightness', 'Hue', 'Contrast', 'Saturation']) {
    await changes(() => slider(cockpit, name).press('End'), 8);
    await cockpit.button(`Reset ${name.toLowerCase()}`).click();
  }
  for (const name of ['HDR', 'GLG']) await changes(() => toggle(cockpit, name).click());

  await cockpit.tab('Capture');
  await cockpit.button('Snapshot').click();
  await cockpit.button('Save a still').click();
  await cockpit.page.getByRole('radio', { name: 'Full resolution' }).click();
  await cockpit.shows(/1920×1080/);
  await cockpit.tab('Gallery');
  await expect
    .poll(() =>
      cockpit.page
        .locator('.gallery img')
        .evaluateAll((images) => images.map((image) => image.naturalWidth).sort((a, b) => b - a)),
    )
    .toEqual([1920, expect.any(Number)]);
});

test("GStreamer's low-delay pipeline gives the whole picture", async () => {
  const camera = await gstreamerCamera(SLICED_ENCODER, 0, 'pattern=red');
  const cockpit = await openInBrowser(['--sim', '--video', camera.url]);
  await cockpit.pictureIsLive();
  for (let look = 0; look < 8; look++) {
    const strays = (await cockpit.picture()).filter(
      (value, i) => Math.abs(value - [255, 0, 0, 255][i % 4]) > 40,
    );
    expect(strays).toEqual([]);
    await sleep(300);
  }
});

test('a recording survives the killing of everything, and is repaired at the next start', async () => {
  const { port } = await startSimulator();
  const { url } = await gstreamerCamera();
  const cockpit = await openInBrowser(['--port', port, '--video', url]);
  await cockpit.pictureIsLive();
  await cockpit.button('Record').click();
  await cockpit.shows(/Recording 0:0[4-9]/);
  const { pid } = cockpit.server.child;
  for (const each of [...descendantsOf(pid), { pid }]) process.kill(each.pid, 'SIGKILL');
  const folder = join(cockpit.dataDir, 'media');
  const packetsIn = async (name) => Number((await ffprobe(join(folder, name))).streams[0].nb_read_packets);
  const survived = await packetsIn(readdirSync(folder).find((name) => name.endsWith('.unfinished.mkv')));
  expect(survived).toBeGreaterThan(50);

  await openInBrowser(['--port', port], { dataDir: cockpit.dataDir });
  const [name] = await until(() => readdirSync(folder).length === 1 && readdirSync(folder));
  const { format, streams } = await ffprobe(join(folder, name));
  expect([await packetsIn(name), streams[1].codec_name]).toEqual([survived, 'subrip']);
  expect(Number(format.duration)).toBeGreaterThan(3.5);
});
