import { expect, test } from '@playwright/test';
import { folderWith, openInBrowser, SIM_WITHOUT_PICTURE } from './support/console';
import { cleanUp } from './support/processes';

test.afterEach(cleanUp);

const openWith = (settings, options = {}) =>
  openInBrowser(SIM_WITHOUT_PICTURE, { dataDir: folderWith({ welcomed: true, ...settings }), ...options });

/** Runs in the page, and keeps every command that is sent, and the mission that the station says is flown. */
function overhear() {
  const { send } = WebSocket.prototype;
  window.sent = [];
  WebSocket.prototype.send = function (message) {
    if (!window.sent.length)
      this.addEventListener('message', ({ data }) => {
        if (typeof data === 'string') window.flown = JSON.parse(data).patch?.flown?.mission ?? window.flown;
      });
    if (typeof message === 'string') window.sent.push(JSON.parse(message).command?.type);
    send.call(this, message);
  };
}
const timesSent = ({ page }, type) =>
  page.evaluate((name) => window.sent.filter((each) => each === name).length, type);

async function refusalBeside(cockpit, name, text) {
  const refusal = cockpit.page.locator('.refusal').filter({ hasText: text });
  await expect(refusal).toBeInViewport();
  const field = await cockpit.field(name).boundingBox();
  const { y, height } = await refusal.boundingBox();
  expect(Math.min(Math.abs(y - field.y - field.height), Math.abs(field.y - y - height))).toBeLessThan(10);
}

test('rule 16: there is one mission, and it is flown as it is shown or not at all', async () => {
  const cockpit = await openWith(
    { instruments: [{ kind: 'ugps' }, { kind: 'waterlinked-dvl' }] },
    { script: overhear },
  );
  const { page } = cockpit;
  const flown = () => page.evaluate(() => window.flown);
  const tapChart = (x, y) => page.locator('.main .map').click({ position: { x, y } });
  await cockpit.arm();
  await cockpit.open('Chart');
  await cockpit.shows(/^47°36/);
  await cockpit.tab('Missions');
  await cockpit.button('Waypoints').click();
  await cockpit.shows(/give it a waypoint/);
  await tapChart(440, 60);
  await cockpit.field('Depth (m)').fill('-3');
  await cockpit.button('Run').click();
  await refusalBeside(cockpit, 'Depth (m)', /takes a number from 0 to 11000 m/);
  await cockpit.button('Run').click();
  await cockpit.shows(/^Not started: Depth \(m\)/);
  expect(await timesSent(cockpit, 'startMission')).toBe(0);

  await cockpit.field('Depth (m)').fill('1.5');
  await cockpit.button('Run').click();
  await cockpit.shows('Waypoints 1: any stick takes over');
  expect((await flown()).height).toBe(1.5);
  const saves = await timesSent(cockpit, 'saveMission');
  await tapChart(200, 200);
  await cockpit.type('Depth (m)', '3');
  await refusalBeside(cockpit, 'Depth (m)', 'Pause the mission before you change it.');
  expect(await timesSent(cockpit, 'saveMission')).toBe(saves + 1);

  await cockpit.button('Pause the mission').dblclick({ delay: 100 });
  await cockpit.shows(/paused, holding its spot/);
  expect(await timesSent(cockpit, 'resumeMission')).toBe(0);
  await cockpit.type('Depth (m)', '2');
  await page.getByText('Its points').click();
  await cockpit.type('Its depth (m)', '3');
  await page.getByRole('radio', { name: 'At an altitude' }).click();
  await cockpit.shows('Erase the depth of 1 point?');
  await cockpit.button('Cancel').click();
  await cockpit.tab('Position');
  await cockpit.button('Go there').click();
  await cockpit.shows('End Waypoints 1?');
  await cockpit.button('Cancel').click();
  await cockpit.button('Resume the mission').click();
  await expect.poll(() => cockpit.reading('Depth')).toBeGreaterThan(2.7);
  expect([(await flown()).points.length, await timesSent(cockpit, 'startMission'), cockpit.errors]).toEqual([
    1,
    1,
    [],
  ]);
});

test('rule 16: no press starts motion past a value that is refused or not yet set', async () => {
  const cockpit = await openWith({ units: 'imperial' }, { script: overhear });
  await cockpit.arm();
  await cockpit.button('Controls').click();
  await cockpit.field('Depth target (ft)').fill('6');
  await cockpit.button('Depth hold').click();
  await cockpit.shows(/^Not started: Depth target/);
  await cockpit.open('Tune', 'Step test');
  await cockpit.field('P gain').fill('3');
  await cockpit.button('Run step').click();
  await cockpit.shows(/^Not started: P gain/);
  await expect(cockpit.field('P gain')).toHaveValue('2');
  await cockpit.page.getByText('Limits, filter and feedforward').click();
  await cockpit.type('Most effort', '-5');
  await refusalBeside(cockpit, 'Most effort', /^Most effort must be above zero/);
  await cockpit.button('Run step').click();
  await cockpit.shows(/^Not started: Most effort/);
  expect([await timesSent(cockpit, 'setHold'), await timesSent(cockpit, 'startStepTest')]).toEqual([0, 0]);
  await cockpit.type('Most effort', '');
  await cockpit.button('Run step').click();
  await cockpit.shows('Step test: any stick ends it');
});

test("Setup refuses in the user's units, a double click removes one, and an Oculus has its own sector", async () => {
  const kinds = ['ping1d', 'waterlinked-dvl', 'oculus'];
  const cockpit = await openWith({ units: 'imperial', instruments: kinds.map((kind) => ({ kind })) });
  const { page } = cockpit;
  await cockpit.open('Setup');
  await cockpit.field('Port').fill('tcp://127.0.0.1:99999');
  await cockpit.button('Connect').click();
  await expect(page.getByRole('tabpanel')).toContainText('"127.0.0.1:99999" is not an address.');
  await cockpit.tab('Instruments');
  await cockpit.type('Forward (ft)', '1000');
  await refusalBeside(cockpit, 'Forward (ft)', /takes a number from -16.4 to 16.4 ft/);
  const removers = page.getByRole('button', { name: /^Remove / });
  await removers.first().dblclick({ delay: 100 });
  await cockpit.open('Fly');
  await cockpit.button('Sonar beside the picture').click();
  await cockpit.shows(/^Sector\s*130°$/);
  await page.keyboard.press('Shift+Digit6');
  await cockpit.shows(/^Sector\s*90°$/);
  await cockpit.open('Setup', 'Instruments');
  await expect(removers).toHaveCount(2);
});

test('alarms and news move no control; the worst is first, the rest are counted, and each shows when acknowledged', async () => {
  const cockpit = await openWith({ instruments: [{ kind: 'ping1d' }] });
  const { page } = cockpit;
  const strip = page.getByRole('region', { name: 'Alarms' });
  const places = () =>
    page
      .locator('.page :is(button, input)')
      .evaluateAll((all) => all.map((each) => JSON.stringify(each.getBoundingClientRect())));
  await cockpit.linked();
  await cockpit.open('Setup', 'Simulator');
  await expect(strip).toHaveText('No alarms');
  const before = await places();
  await page.evaluate(async () => {
    const battery = await navigator.getBattery();
    for (const [name, value] of Object.entries({ level: 0.15, charging: false }))
      Object.defineProperty(battery, name, { value });
    battery.dispatchEvent(new Event('levelchange'));
    // The station's next word of the flight brings news with it.
    const { parse } = JSON;
    JSON.parse = (text) => parse(text, (key, value) => (key === 'news' ? ['Slowed.'] : value));
  });
  await page.getByRole('switch', { name: /leak/i }).click();
  const shown = strip.locator('.alarm-line');
  await expect(shown).toHaveText(/humidity|leak/i, { timeout: 60_000 });
  await expect(cockpit.button('+1 more')).toHaveClass(/tone-caution/);
  await expect(strip.getByRole('status')).toHaveText('Slowed.');
  expect(await places()).toEqual(before);

  await expect(shown).toHaveClass(/tone-alarm/, { timeout: 60_000 });
  await cockpit.button('Acknowledge').click();
  await expect(shown.getByRole('img', { name: 'Acknowledged' })).toBeVisible();
  await cockpit.button('+1 more').click();
  await expect(page.getByRole('dialog', { name: 'All alarms' }).getByRole('listitem')).toHaveText([
    /humidity|leak/i,
    /battery/,
  ]);
  await cockpit.button('Acknowledge all').click();
  await expect(cockpit.button('+1 more')).not.toHaveClass(/tone-caution/);
  expect(await places()).toEqual(before);
});

test('a refusal is seen over a dialog', async () => {
  const cockpit = await openWith({});
  await cockpit.linked();
  await cockpit.button('Help').click();
  await cockpit.page.keyboard.press('h');
  await cockpit.shows('Arm the vehicle first.');
  await cockpit.button('Dismiss').click({ trial: true, timeout: 2000 });
  await expect(cockpit.page.getByRole('dialog', { name: 'Controls' })).toBeVisible();
});
