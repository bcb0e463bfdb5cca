import { expect, test } from '@playwright/test';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../src-shared/maths/random';
import { folderWith, needsElectron, onTheWire, openInBrowser, openInElectron } from './support/console';
import { cleanUp, runProgram } from './support/processes';
import { ALONE } from './support/tags';

test.afterEach(cleanUp);

const SEED = Number(process.env.LEADLINE_SEED ?? 4004);
const PRESSES_A_TAB = 4;
const PRESSABLE = 'button, select, option, summary, a, input, textarea, video, canvas, [role=slider]';
/** These would reach beyond the test's own simulator, leave it, or forbid the next arming. */
const SPARED = /Doctor|Search|support bundle|Connect$|Disconnect|Use th|lesson|Guided|Refuse arming|^\/dev/;

async function folderWithVideo() {
  const dataDir = folderWith({ welcomed: true });
  mkdirSync(join(dataDir, 'media'));
  const making = ['-f', 'lavfi', '-i', 'testsrc=d=20:s=160x90:r=5', '-pix_fmt', 'yuv420p'];
  expect(await runProgram('ffmpeg', [...making, join(dataDir, 'media/clip.mp4')])).toMatchObject({
    status: 0,
  });
  return dataDir;
}

/** Runs in the page. Should a control be renamed past `SPARED`, its command goes no further, and the test fails. */
function withholdReachingOut() {
  const { send } = WebSocket.prototype;
  window.withheld = [];
  WebSocket.prototype.send = function (message) {
    if (/searchPorts|doctor|saveSupportBundle|"connection"|"source"/.test(message))
      window.withheld.push(message);
    else send.call(this, message);
  };
}

/** Runs in the page, and gives the middle of each control that a finger could land on. */
function pressable([selector, spared]) {
  return [...document.querySelectorAll(selector)].flatMap((control) => {
    const { x, y, width, height } = control.getBoundingClientRect();
    const at = [x + width / 2, y + height / 2];
    const name = (control.ariaLabel ?? control.textContent).trim() || control.tagName;
    const isFree = control.contains(document.elementFromPoint(...at)) && !control.disabled;
    const isBar = control.closest('.status-bar, .control-bar, .alarm-strip') !== null;
    const leaves = control.closest('nav, [role=tablist]');
    return isFree && !leaves && !new RegExp(spared).test(name) ? [{ name, at, isBar }] : [];
  });
}

const disarmIsUncovered = ({ page }) =>
  page.getByRole('button', { name: 'Disarm', exact: true }).evaluate((button) => {
    const { left, right, top, bottom } = button.getBoundingClientRect();
    return [left + 4, right - 4].every((x) =>
      [top + 4, bottom - 4].every((y) => document.elementFromPoint(x, y) === button),
    );
  });

test(
  `rules 3 and 13: whatever is pressed, Disarm stops the vehicle and no key sticks (seed ${SEED})`,
  ALONE,
  async () => {
    const options = { dataDir: await folderWithVideo(), pads: 0, script: withholdReachingOut };
    const { simulator, cockpit } = await onTheWire(openInBrowser, options);
    const { page } = cockpit;
    const random = new Random(SEED);
    const stopped = (is, why) =>
      expect
        .poll(() => simulator.wire.last.stopped, { message: why, intervals: [10], timeout: 5000 })
        .toBe(is);
    const isTyping = () => page.evaluate(() => document.activeElement.matches('input, textarea'));
    const disarmAt = await cockpit.button('Disarm').boundingBox();
    const pressed = new Set();
    let choosers = 0;
    page.on('filechooser', () => choosers++);
    await cockpit.disarm();

    const step = async (where) => {
      // Nothing can be armed while controllers are being mapped, so that tab is entered under thrust.
      const isMapping = where === 'Setup, Controllers';
      if (isMapping) await page.getByRole('tab', { name: 'Vehicle' }).focus();
      if (await isTyping()) await page.evaluate(() => document.activeElement.blur());
      // An open list has the keys, as a field has.
      if ((await page.locator('select:open').count()) > 0) await page.keyboard.press('Escape');
      // With no pointer, which would close what is open. A key that had stuck would have this refused.
      await expect(cockpit.button('Arm')).toBeEnabled();
      await cockpit.button('Arm').dispatchEvent('click');
      await page.locator('.status-bar[data-armed=true]').waitFor();
      const key = random.pick(['a', 'd']);
      await page.keyboard.down(key);
      await stopped(false, `thrust in ${where}`);
      if (isMapping) await page.getByRole('tab', { name: 'Controllers' }).focus();
      const controls = await page.evaluate(pressable, [PRESSABLE, SPARED.source]);
      const fresh = controls.filter(({ name, isBar }) => !pressed.has(isBar ? name : `${where}: ${name}`));
      const own = fresh.filter(({ isBar }) => !isBar);
      const { name, at, isBar } = random.pick(
        [own, fresh, controls].slice(Number(random.chance(0.2))).find((list) => list.length > 0),
      );
      pressed.add(isBar ? name : `${where}: ${name}`);
      await page.mouse.click(...at);
      await page.evaluate(() => new Promise(requestAnimationFrame));
      expect(await disarmIsUncovered(cockpit), `Disarm after ${name} in ${where}`).toBe(true);
      // Space is a letter in a field, and presses the focused button of a vehicle that has been disarmed.
      const hasSpace = !(await isTyping()) && (await cockpit.button('Arm').isDisabled());
      const way = random.pick(['Escape', 'button', ...(hasSpace ? ['Space', 'Space'] : [])]);
      if (way === 'button') await page.mouse.click(disarmAt.x + 20, disarmAt.y + 20);
      else await page.keyboard.press(way);
      await stopped(true, `${way} after ${name} in ${where}`);
      await expect(page.locator('.status-bar'), `${way} after ${name} in ${where}`).toHaveAttribute(
        'data-armed',
        'false',
      );
      await page.keyboard.up(key);
    };

    for (const name of ['Controls', 'Chart', 'Camera', 'Tune', 'Dives', 'Service', 'Setup']) {
      const open = async () => {
        await page.keyboard.press('Escape');
        await cockpit
          .button(name === 'Controls' ? 'Fly' : name, page.getByRole('navigation'))
          .dispatchEvent('click');
        if (name === 'Controls') await cockpit.button(name).dispatchEvent('click');
        await page.locator('.page :is(button, input)').first().waitFor();
      };
      await open();
      const tabs = (await page.getByRole('tab').allTextContents()).filter((tab) => !SPARED.test(tab));
      for (const tab of tabs.length > 0 ? tabs : [undefined]) {
        await open();
        if (tab) await cockpit.tab(tab);
        for (let i = 0; i < PRESSES_A_TAB; i++) await step(`${name}, ${tab}`);
      }
    }
    expect(pressed.size).toBeGreaterThan(70);
    expect([choosers, await page.evaluate(() => window.withheld)]).toEqual([0, []]);
  },
);

test("a gallery's video keeps no key, and nothing opens a window of the system's while armed", async () => {
  const { cockpit, sends } = await onTheWire(openInBrowser, { dataDir: await folderWithVideo(), pads: 0 });
  const { page } = cockpit;
  const opened = [];
  page.on('download', () => opened.push('download')).on('filechooser', () => opened.push('chooser'));
  await cockpit.open('Camera', 'Gallery');
  await page.locator('.gallery button').click();
  for (const control of [cockpit.button('Play'), page.locator('.viewer .slider'), page.locator('video')]) {
    await page.keyboard.down('f');
    await sends([0, 0, -50]);
    await control.click();
    await page.keyboard.up('f');
    await sends([0, 0, 0]);
    await page.keyboard.press('Space');
    await cockpit.shows('DISARMED');
    await cockpit.arm();
  }
  expect(await page.locator('video').evaluate(({ currentTime }) => currentTime)).toBeGreaterThan(9);

  await page.getByRole('link', { name: 'Save a copy' }).click();
  await cockpit.shows(/^Disarm first/);
  await cockpit.open('Chart', 'Layers');
  await page.locator('button:has(+ input[type=file])').dispatchEvent('click');
  await cockpit.disarm();
  expect(opened).toEqual([]);
  await page.locator('button:has(+ input[type=file])').click();
  await expect.poll(() => opened).toEqual(['chooser']);
});

test('full screen asks for the Esc key, and any way out of it but our button disarms', async () => {
  const script = () => (navigator.keyboard.lock = async (codes) => void (window.locked = codes));
  const { cockpit, sends } = await onTheWire(openInBrowser, { script });
  const { page } = cockpit;
  const toggle = async (full) => {
    await cockpit.button('Full screen').click();
    await page.waitForFunction((wanted) => (document.fullscreenElement !== null) === wanted, full);
  };
  await toggle(true);
  await expect.poll(() => page.evaluate(() => window.locked)).toEqual(['Escape']);
  await toggle(false);
  await toggle(true);
  await cockpit.sticks({ surge: 1 });
  await sends([50, 50, 0]);
  await page.evaluate(() => document.exitFullscreen());
  await sends([0, 0, 0]);
  await cockpit.shows('DISARMED');
});

test("where a drop-down list would be the system's own, ours opens in its place", async () => {
  const script = () => (CSS.supports = () => false);
  const { cockpit } = await onTheWire(openInBrowser, { script });
  const mode = cockpit.page.getByRole('combobox', { name: 'Mode', exact: true });
  await mode.click();
  await cockpit.button('hold').click();
  await expect(mode).toHaveValue('hold');
  await mode.press('Enter');
  await expect(cockpit.button('Manual')).toBeVisible();
  expect(await mode.evaluate((select) => select.matches(':open'))).toBe(false);
  await cockpit.page.keyboard.press('Space');
  await cockpit.shows('DISARMED');
});

test('under Wayland, the pilot is told that Esc does not reach Leadline from other programs', async () => {
  needsElectron();
  const env = { ...process.env, XDG_SESSION_TYPE: 'wayland' };
  const cockpit = await openInElectron(['--ozone-platform=x11', '--sim', '--video', 'none'], { env });
  await cockpit.shows(/Esc cannot disarm while another program is in front/);
});
