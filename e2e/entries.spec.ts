import { expect, test } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  folderWith,
  needsElectron,
  onTheWire,
  openInBrowser,
  openInElectron,
  SIM_WITHOUT_PICTURE,
} from './support/console';
import { cleanUp } from './support/processes';

test.afterEach(cleanUp);

const stored = ({ dataDir }) => JSON.parse(readFileSync(join(dataDir, 'settings.json'), 'utf8'));
const welcomed = (more = {}) => ({ dataDir: folderWith({ welcomed: true, ...more }) });

/** Runs in the page. `window.asked` is then the type of each command that it has sent. */
function listCommands() {
  const { send } = WebSocket.prototype;
  window.asked = [];
  WebSocket.prototype.send = function (data) {
    const text = typeof data === 'string' ? data : new TextDecoder().decode(data);
    window.asked.push(...(/"command":\{"type":"(\w+)"/.exec(text)?.slice(1) ?? []));
    send.call(this, data);
  };
}
const withoutListsInPage = `{ const { supports } = CSS; CSS.supports = (...asked) => asked[1] !== 'base-select' && supports(...asked); }`;

for (const [kind, script] of Object.entries({ "the browser's": '', 'our own': withoutListsInPage }))
  test(`letters in ${kind} list fly nothing, Disarm works there, and a choice gives the keys back`, async () => {
    const { cockpit, sends } = await onTheWire(openInBrowser, {
      pads: 0,
      script: `(${listCommands})(); ${script}`,
    });
    const { page } = cockpit;
    const zeroings = () => page.evaluate(() => window.asked.filter((type) => type === 'zeroHeading').length);
    await cockpit.open('Camera', 'Overlay');
    const list = page.getByRole('combobox', { name: 'Layout', exact: true });
    await list.focus();
    await page.keyboard.type('zz');
    await list.click();
    await page.keyboard.press('z');
    expect(await zeroings()).toBe(0);
    await page.getByRole(script ? 'button' : 'option', { name: 'Standard', exact: true }).click();
    await page.keyboard.press('z');
    await expect.poll(zeroings).toBe(1);
    await list.click();
    await page.keyboard.press('Space');
    await cockpit.shows('DISARMED');
    await sends([0, 0, 0]);
  });

test('a double click adds once, but steps twice; and a view with no name replaces none', async () => {
  const views = [{ name: 'View 2', values: {} }];
  const cockpit = await openInBrowser(['--sim'], {
    ...welcomed({ camera: { views } }),
    script: listCommands,
  });
  const count = (type) =>
    cockpit.page.evaluate((name) => window.asked.filter((each) => each === name).length, type);
  await cockpit.linked();
  await cockpit.page.getByRole('button', { name: /^Mark/ }).first().dblclick({ delay: 100 });
  await cockpit.shows(/Finding.1/);
  await cockpit.open('Camera', 'View');
  await cockpit.button('Save view').dblclick({ delay: 100 });
  await expect.poll(() => stored(cockpit).camera.views.map(({ name }) => name)).toEqual(['View 2', 'View 3']);
  await cockpit.open('Tune');
  await cockpit.page
    .getByRole('button', { name: /^Raise / })
    .first()
    .dblclick({ delay: 100 });
  await expect
    .poll(() => Promise.all(['mark', 'updateSettings', 'editVehicle'].map(count)))
    .toEqual([1, 1, 2]);
});

for (const [host, open] of Object.entries({ Chromium: openInBrowser, Electron: openInElectron }))
  test(`in ${host}, a reload keeps typed texts and switches, but no half of a number or an address`, async () => {
    if (host === 'Electron') needsElectron();
    const cockpit = await open(SIM_WITHOUT_PICTURE, welcomed());
    const { page } = cockpit;
    const typeAndReload = async (where, label, text) => {
      await cockpit.open(...where);
      await page.getByRole('textbox', { name: label }).first().fill(text);
      await page.reload();
      await cockpit.open(...where);
    };
    await typeAndReload(['Setup', 'Navigation'], 'rosbridge address', 'ws://127.0.0.1:1');
    await typeAndReload(['Setup', 'Preferences'], /humidity/i, '40');
    await typeAndReload(['Service', 'Wet test'], 'Anything else that you saw', 'A leak');
    await expect(cockpit.field('Anything else that you saw')).toHaveValue('A leak');
    await typeAndReload(['Dives'], 'Pilot', 'Ada');
    await expect
      .poll(() => stored(cockpit))
      .toMatchObject({ job: { pilot: 'Ada' }, odometry: { url: '' }, alarms: { humidityLimitPercent: 70 } });

    const switches = [
      ['Capture', page.getByRole('switch', { name: 'Overlay on stills' }), false],
      ['View', page.getByRole('switch', { name: 'Restore colour and contrast' }), true],
    ];
    for (const [tab, each, checked] of switches) {
      await cockpit.open('Camera', tab);
      await each.click();
      await expect(each).toBeChecked({ checked });
    }
    await page.reload();
    for (const [tab, each, checked] of switches) {
      await cockpit.open('Camera', tab);
      await expect(each).toBeChecked({ checked });
    }
  });
