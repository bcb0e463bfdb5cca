import { expect, test } from '@playwright/test';
import { folderWith, openInBrowser } from './support/console';
import { inspector } from './support/inspector';
import { layoutFaults } from './support/layout-faults';
import { cleanUp, sleep } from './support/processes';
import { tappedSimulator } from './support/tapped-simulator';
import { ALONE } from './support/tags';

test.afterEach(cleanUp);

const INSTRUMENTS = ['ping1d', 'waterlinked-dvl', 'ugps', 'oculus'];

test('every page is accessible in both themes, and nothing overlaps, wraps or clips', async () => {
  test.setTimeout(500_000);
  const simulator = await tappedSimulator();
  const instruments = INSTRUMENTS.map((kind) => ({ kind, address: simulator.instruments[kind] }));
  // No video, which would only slow the checks.
  const cockpit = await openInBrowser(
    ['--port', simulator.port, '--camera', simulator.camera, '--video', 'none'],
    { dataDir: folderWith({ instruments }), pads: 0, hasTouch: true, deviceScaleFactor: 1.5 },
  );
  const { page } = cockpit;
  const { faults, examine } = inspector(cockpit, 'tour');
  await cockpit.linked();
  await examine('Fly');
  for (const name of ['Controls', 'Chart', 'Camera', 'Tune', 'Service', 'Setup']) {
    await cockpit.button(name).tap();
    await sleep(500);
    for (const tab of await page.getByRole('tab').all()) {
      await tab.tap();
      await examine(`${name}, ${await tab.textContent()}`);
    }
  }
  await cockpit.open('Chart', 'Missions');
  await cockpit.button('Orbit').tap();
  await page.locator('.main .map').tap();
  await page.getByText('Its points').tap();
  await examine('Chart, a mission');
  for (const name of ['Dives', 'Replay', 'Help']) {
    await cockpit.button(name).tap();
    await examine(name);
  }
  expect([faults, cockpit.errors]).toEqual([[], []]);
});

test(
  'the Fly screen holds everything at once: holds, instruments, an alarm, a recording and a long name',
  ALONE,
  async () => {
    const instruments = INSTRUMENTS.map((kind) => ({ kind }));
    const cockpit = await openInBrowser(['--sim', '--vehicle', 'defender'], {
      dataDir: folderWith({ instruments, units: 'imperial', secondVideo: { source: 'rtsp' } }),
      pads: 0,
    });
    const { page } = cockpit;
    const { faults, inspect } = inspector(cockpit, 'busy');
    await cockpit.pictureIsLive();
    await expect(page.getByRole('img', { name: 'Second camera' })).not.toHaveClass(/stale/);
    await cockpit.arm();
    await cockpit.button('Controls').click();
    await cockpit.type('Altitude (ft)', '15');
    for (const name of ['Zero heading here', 'Heading hold', 'Record']) await cockpit.button(name).click();
    await cockpit.shows(/^Recording 0/);
    await inspect('Controls');
    await cockpit.open('Chart');
    await page.locator('.main .map').click({ position: { x: 300, y: 100 } });
    await cockpit.button('Go there').click();
    await cockpit.shows(/any stick takes over/);
    await inspect('Chart');
    await cockpit.open('Fly');
    await page.keyboard.press('y');
    await inspect('Fly on the chart');
    await page.keyboard.press('5');
    await page.locator('.sonar').click();
    await inspect('Fly on the sonar');
    await page.keyboard.press('5');
    await cockpit.open('Setup', 'Simulator');
    await page.getByRole('switch', { name: 'First thruster dead' }).click();
    await cockpit.shows(/no reply/);
    await inspect('Setup');
    await cockpit.open('Fly');
    await cockpit.button('Mark').click();
    await inspect('Fly');
    const sticks = page.getByRole('group', { name: /stick:/ });
    await expect(sticks).toHaveCount(2);

    await cockpit.disarm();
    await cockpit.plugIn(
      0,
      'Sony Interactive Entertainment DualSense Edge Wireless Controller (STANDARD GAMEPAD)',
    );
    await cockpit.press('start');
    await cockpit.shows('Sony DualSense Edge');
    await expect(sticks).toHaveCount(0);
    await inspect('Fly by pad');
    expect([faults, cockpit.errors]).toEqual([[], []]);

    const heightAt = async (width, height) => {
      await page.setViewportSize({ width, height });
      await sleep(300);
      return (await page.getByLabel('Heading', { exact: true }).boundingBox()).height;
    };
    expect((await heightAt(1920, 1080)) / (await heightAt(1280, 800))).toBeGreaterThan(1.25);
  },
);

test('the check sees an overlap, a wrap, a clip, a button with no name and faint text in sunlight', async () => {
  const cockpit = await openInBrowser(['--port', '/no/such/port'], { pads: 0 });
  await cockpit.shows('No heading');
  await cockpit.page.evaluate(() => {
    document.querySelector('.depth-tape').style.inset = 'auto 10px 10px auto';
    document.querySelector('.control-bar').style.flexDirection = 'column';
    document.querySelector('.arming').textContent = 'Arm the vehicle at once';
  });
  expect((await cockpit.page.evaluate(layoutFaults)).join('\n')).toMatch(/wraps[^]*clipped[^]*overlap/);
  await cockpit.page.evaluate(() => {
    document.body.append(document.createElement('button'));
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(":root[data-theme='sunlight'] { --ink: #ddd !important }");
    document.adoptedStyleSheets = [sheet];
  });
  const { faults, examine } = inspector(cockpit, 'broken');
  await examine('Fly');
  expect(faults).toContain('Fly: button-name: <button></button>');
  expect(faults.filter((fault) => fault.includes('color-contrast'))).toEqual([
    expect.stringMatching(/^Fly in sunlight/),
  ]);
});
