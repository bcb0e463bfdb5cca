import { expect, test } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { CAMERAS, COLOUR } from './support/cameras';
import { folderWith, needsElectron, openInBrowser, openInElectron } from './support/console';
import { loudness, meanColour, pixelsAt } from './support/media';
import { cleanUp, gstreamerCamera, sleep, until } from './support/processes';
import { tappedSimulator } from './support/tapped-simulator';
import { ALONE, QUICK } from './support/tags';

test.afterEach(cleanUp);

const FAKE_MICROPHONE = ['--use-fake-device-for-media-stream'];
const drawn = (source, codec = 'png') =>
  execFileSync('ffmpeg', [
    '-v',
    'error',
    '-f',
    'lavfi',
    '-i',
    source,
    '-frames:v',
    '1',
    '-c:v',
    codec,
    '-q:v',
    '1',
    '-f',
    'image2pipe',
    '-',
  ]);
const near = (colour, by = -1.5) => colour.map((value) => expect.closeTo(value, by));

/** Presses a button that saves a file, and returns the file's path. */
async function saved(cockpit, button, folder) {
  const names = () =>
    readdirSync(join(cockpit.dataDir), { recursive: true }).filter(
      (name) => name.startsWith(`${folder}/`) && !name.includes('/.'),
    );
  const before = names();
  await cockpit.button(button).click();
  const name = await until(() => names().find((each) => !before.includes(each)), 60_000);
  await cockpit.shows(`Saved ${name.split('/')[1]}`);
  return join(cockpit.dataDir, name);
}

test('an overlay is laid out on the picture, saved by name, and put on stills', async () => {
  const camera = await gstreamerCamera(undefined, 0, 'pattern=white');
  const cockpit = await openInBrowser(['--sim', '--video', camera.url]);
  const { page } = cockpit;
  await cockpit.pictureIsLive();
  await cockpit.open('Camera', 'Overlay');
  await cockpit.type('Save a copy as', 'Client');
  await expect(page.getByLabel('Layout', { exact: true })).toHaveValue('Client');
  for (let line = 1; line <= 8; line++) {
    await cockpit.button('Add text').click();
    await expect(cockpit.field(`Text ${line}`)).toBeVisible();
  }
  await expect(cockpit.button('Add text')).toBeDisabled();
  await cockpit.type('Text 1', 'Свая 7 <b>{x}</b> \u{10FFFD}');
  await cockpit.shows(/No font on this computer has U\+10FFFD/);
  await page.getByLabel('Add a field').selectOption({ label: 'Water temperature' });
  const logo = page.locator('input[type=file]');
  await logo.setInputFiles({ name: 'logo.png', mimeType: 'image/png', buffer: Buffer.from('not a picture') });
  await cockpit.shows(/logo\.png is not a picture that can be read/);
  await logo.setInputFiles({
    name: 'logo.png',
    mimeType: 'image/png',
    buffer: drawn('color=blue:3000x1500'),
  });
  await expect(page.getByLabel('Place of the logo')).toHaveValue('top right');

  await sleep(400);
  const { x, y, width, height } = await page.getByLabel('Preview of the overlay').boundingBox();
  const top = y + (height - (width * 9) / 16) / 2;
  await page.mouse.move(x + 40, top + 20);
  await page.mouse.down();
  await page.mouse.move(x + width / 2, top + 30, { steps: 3 });
  await page.mouse.up();
  await expect(page.getByLabel('Place of Text 1')).toHaveValue('top centre');

  await cockpit.tab('Capture');
  const still = await saved(cockpit, 'Save a still', 'media');
  const [text, middle] = ['crop=60:10:290:11', 'crop=400:150:120:100'].map((filter) =>
    pixelsAt(still, 0, filter).toSorted(),
  );
  expect([text[text.length >> 2] < 80, text.at(-10) > 170, middle[0] > 240]).toEqual([true, true, true]);
  expect(meanColour(pixelsAt(still, 0, 'crop=30:20:580:16'))).toEqual(near([0, 0, 255]));

  await cockpit.tab('Overlay');
  await page.getByLabel('Layout', { exact: true }).selectOption('Standard');
  await expect(cockpit.field('Text 1')).toHaveCount(0);
  expect(cockpit.errors).toEqual([]);
});

for (const [host, open] of Object.entries({ Chromium: openInBrowser, Electron: openInElectron })) {
  test(`commentary in ${host} is recorded, muted from the pad, replayed and exported`, ALONE, async () => {
    if (open === openInElectron) needsElectron();
    const args = ['--sim', '--video', (await gstreamerCamera()).url];
    const cockpit = await (open === openInBrowser
      ? open(args, { switches: [...FAKE_MICROPHONE, '--use-fake-ui-for-media-stream'] })
      : open([...args, ...FAKE_MICROPHONE]));
    const { page } = cockpit;
    await page.evaluate(() => {
      const ask = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
      window.opened = [];
      navigator.mediaDevices.getUserMedia = async (wanted) => {
        if (window.pulled) throw new DOMException('', 'NotFoundError');
        return window.opened[window.opened.push(await ask(wanted)) - 1];
      };
    });
    await cockpit.pictureIsLive();
    await cockpit.linked();
    await cockpit.open('Camera', 'Capture');
    expect(await page.evaluate(() => window.opened.length)).toBe(0);
    await cockpit.button('Look for microphones').click();
    await page.getByLabel('Microphone', { exact: true }).selectOption({ index: 1 });
    await page.waitForFunction(() => document.querySelector('.level')?.dataset.level > 0.3);
    await cockpit.button('Record').click();
    await cockpit.shows(/^Recording 0:0[3-9]/);
    await cockpit.pressShifted('rb');
    await expect(cockpit.button('Mute the microphone').first()).toHaveAttribute('aria-pressed', 'true');
    await page.evaluate(() => ((window.pulled = true), window.opened.at(-1).getTracks()[0].stop()));
    await cockpit.shows(/The picture is still recorded/);
    await sleep(2500);
    await cockpit.button('Mark').click();
    await cockpit.button('Record').click();
    await until(() => readdirSync(join(cockpit.dataDir, 'media')).some((name) => /Z\.mkv$/.test(name)));
    await sleep(1000);

    await cockpit.open('Dives');
    await cockpit.button('Replay').click();
    await cockpit.button('Play').click();
    await page.waitForFunction(() => {
      const video = document.querySelector('.replay video');
      return video?.webkitAudioDecodedByteCount > 0 && !video.muted && video.currentTime > 0.5;
    });
    await cockpit.button('Pause').click();
    await cockpit.tab('Export');
    const video = await saved(cockpit, 'Video', 'exports');
    const levels = loudness(video);
    expect([Math.max(...levels) > 0.05, Math.max(...levels.slice(-200))]).toEqual([true, 0]);
    const played = await page.evaluate(async (name) => {
      const element = Object.assign(document.createElement('video'), {
        src: `files/exports/${name}${location.search}`,
        playbackRate: 4,
      });
      await element.play();
      await new Promise((ended) => (element.onended = element.onerror = ended));
      return [element.error, element.webkitDecodedFrameCount > 0, element.webkitAudioDecodedByteCount > 0];
    }, video.split('/').at(-1));
    expect([played, cockpit.errors]).toEqual([[null, true, true], []]);
  });

  test(`one press in ${host} restores colour, on half the picture if asked, and a still says so`, async () => {
    if (open === openInElectron) needsElectron();
    const camera = await gstreamerCamera(undefined, 0, 'pattern=solid-color foreground-color=0xff207888');
    const cockpit = await open(['--sim', '--video', camera.url]);
    const { page } = cockpit;
    await cockpit.pictureIsLive();
    const redness = async () => {
      const pixels = await cockpit.picture();
      return [4, 20].map((column) => pixels[4 * (8 * 24 + column)] - pixels[4 * (8 * 24 + column) + 1] > -60);
    };
    expect(await redness()).toEqual([false, false]);
    await cockpit.button('Restore colour').click();
    await expect.poll(redness).toEqual([true, true]);
    await cockpit.open('Camera');
    await page.getByRole('switch', { name: /Split view/ }).click();
    await expect.poll(redness).toEqual([false, true]);

    await cockpit.tab('Capture');
    await page.getByRole('switch', { name: 'Overlay on stills' }).click();
    const still = await saved(cockpit, 'Save a still', 'media');
    const [red, green] = meanColour(pixelsAt(still, 0, 'crop=100:100:50:150'));
    expect([red - green > -60, Math.max(...pixelsAt(still, 0, 'crop=80:14:10:10')) > 200]).toEqual([
      true,
      true,
    ]);
    await page.keyboard.press('l');
    await expect.poll(redness).toEqual([false, false]);
    expect(cockpit.errors).toEqual([]);
  });
}

test("a second camera is shown, swapped and kept by a mark, and the PRO4's menu keys reach the wire", async () => {
  const simulator = await tappedSimulator();
  const second = await CAMERAS['an awkward password in its own field']();
  const first = await gstreamerCamera(undefined, 0, 'pattern=blue');
  const cockpit = await openInBrowser(['--port', simulator.port, '--video', first.url]);
  const { page } = cockpit;
  await cockpit.linked();
  await cockpit.open('Setup');
  await page.getByText('Second camera').click();
  const fields = page.getByRole('group', { name: 'Source of the second camera' });
  await fields.getByRole('radio', { name: 'Stream' }).click();
  for (const [label, text] of Object.entries({
    'Stream address': second.url,
    User: second.user,
    Password: second.password,
  }))
    await fields.getByLabel(label).fill(text);
  await cockpit.button('Use this source', fields).click();
  await expect(fields.getByLabel('Password')).toHaveValue('••••••••');
  await cockpit.open('Fly');
  const large = () =>
    page.locator('.picture-frame > canvas').evaluate((canvas) => {
      const context = new OffscreenCanvas(1, 1).getContext('2d');
      context.drawImage(canvas, 0, 0, 4, 4, 0, 0, 1, 1);
      return [...context.getImageData(0, 0, 1, 1).data.slice(0, 3)];
    });
  await expect(page.getByRole('img', { name: 'Second camera' })).not.toHaveClass(/stale/);
  await expect.poll(large).toEqual(near([0, 0, 255]));
  await cockpit.button('Swap the two cameras').click();
  await expect.poll(large).toEqual(near(COLOUR));
  await page.keyboard.press('x');
  await expect.poll(large).toEqual(near([0, 0, 255]));
  await sleep(1000);
  await cockpit.button('Mark').click();
  await until(
    () =>
      readdirSync(cockpit.dataDir, { recursive: true }).filter((name) => /Z(_second)?\.mkv$/.test(name))
        .length === 2,
  );

  await cockpit.button('Controls').click();
  const from = simulator.wire.last.time;
  for (const key of ['Menu', 'Menu down', 'Menu down', 'Menu off']) await cockpit.button(key).click();
  const keys = () =>
    simulator.wire
      .since(from)
      .map(({ menu }) => menu)
      .filter((bits, i, all) => bits !== (all[i - 1] ?? 0));
  await expect.poll(keys).toEqual([1, 0, 4, 0, 4, 0, 32, 0]);
  expect(cockpit.errors).toEqual([]);
});

test('a length is measured on a still from the laser marks', QUICK, async () => {
  const dataDir = folderWith({}, { 'media/still.jpg': drawn('color=gray:1600x900', 'mjpeg') });
  const cockpit = await openInBrowser(['--port', '/no/such/port'], { dataDir });
  const { page } = cockpit;
  await cockpit.open('Camera', 'Gallery');
  await page.getByRole('button', { name: /^Still/ }).click();
  await cockpit.button('Measure').click();
  const still = page.getByRole('application');
  await expect(still).toHaveAttribute('width', '1600');
  for (const [x, y] of [
    [300, 200],
    [350, 200],
    [100, 100],
    [400, 100 + 300],
  ])
    await still.click({ position: { x, y } });
  // 75 mm is 50 pixels, and the line is 300 by 300.
  await cockpit.shows('Length 636 mm');
  await cockpit.type('Marks apart (mm)', '10 cm');
  await cockpit.shows('Length 849 mm');
  const copy = await saved(cockpit, 'Save a copy', 'media');
  expect(pixelsAt(copy, 0).some((value) => value > 240)).toBe(true);
  expect(cockpit.errors).toEqual([]);
});
