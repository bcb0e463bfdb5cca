import { expect, test } from '@playwright/test';
import { openInBrowser, SIM_WITHOUT_PICTURE } from './support/console';
import { cleanUp, gstreamerCamera } from './support/processes';
import { tappedSimulator } from './support/tapped-simulator';
import { ALONE } from './support/tags';

test.afterEach(cleanUp);

test('first run is completed by touch alone, and finds and corrects a reversed thruster', ALONE, async () => {
  const simulator = await tappedSimulator('--fault', 'reversedThruster');
  const cockpit = await openInBrowser([], { pads: 0, hasTouch: true });
  const tap = (name) => cockpit.button(name).tap();
  const choose = (name) => cockpit.page.getByRole('radio', { name }).tap();
  const enter = async (name, text) => (
    await cockpit.field(name).tap(),
    cockpit.page.keyboard.insertText(text)
  );
  await tap('Set up a vehicle');
  await enter('Port', simulator.port);
  await tap('Connect');
  await cockpit.shows(/Connected to tcp.*SIM0001/);
  await tap('Next');
  await choose('Stream');
  await enter('Stream address', (await gstreamerCamera()).url);
  await tap('Use this source');
  await cockpit.shows(/640×360/);
  await tap('Next');
  await tap('Keyboard and touch');
  await tap('Next');
  await choose('Fresh');
  await choose('Imperial');
  await tap('Next');
  await tap('Arm');
  await tap('Check the thrusters');
  await cockpit.shows('Reversed');
  await cockpit.button('Correct it').dblclick();
  await cockpit.shows(/Corrected and saved/);
  const other = await cockpit.context.newPage();
  await other.goto(cockpit.url);
  await other.getByRole('button', { name: 'Setup', exact: true }).click();
  await other.getByRole('tab', { name: 'Vehicle' }).click();
  await expect(other.getByRole('button', { name: /^(Check the thrusters|Correct it)$/ })).toHaveText([
    'Check the thrusters',
  ]);
  await other.close();
  await tap('Arm');
  await tap('Check the thrusters');
  await expect(cockpit.page.getByText('Pushes the right way')).toHaveCount(3, { timeout: 40_000 });
  await tap('Finish');
  await expect(cockpit.page.getByLabel('Depth', { exact: true })).toHaveText(/ft/);
});

test('maps an industrial controller by moving it, without moving the vehicle', async () => {
  const simulator = await tappedSimulator();
  const cockpit = await openInBrowser(['--port', simulator.port], { pads: 0 });
  await cockpit.plugIn(0, 'Hand controller', '', 8);
  await cockpit.arm();
  await cockpit.open('Setup', 'Controllers');
  await cockpit.button('Bind Up and down').click();
  await cockpit.move(6, -0.9);
  await expect(cockpit.button('Bind Up and down')).toHaveText('Axis 6');
  await cockpit.button('Calibrate').click();
  await cockpit.move(6, -0.9, 0.8, 0.3);
  await cockpit.button('Finish calibration').click();
  await cockpit.button('Bind Arm').click();
  await cockpit.press(3);
  await expect(cockpit.button('Bind Arm')).toHaveText('Button 3');
  await cockpit.shows(/cannot have the sticks until Disarm is bound/);
  await cockpit.button('Bind Disarm').click();
  await cockpit.press(2);
  await cockpit.page.getByLabel('Sticks', { exact: true }).selectOption({ label: 'Hand controller' });
  await cockpit.move(6, -0.9);
  await cockpit.open('Fly');
  await cockpit.shows('Centre the sticks');
  expect(simulator.wire.commands.every(({ stopped }) => stopped)).toBe(true);
  await cockpit.move(6, 0.3, -0.9);
  await expect.poll(() => simulator.wire.last.thrust).toEqual([0, 0, -50]);
});

test('edits a register behind the unlock, compares it with a backup, and stores it', async () => {
  const cockpit = await openInBrowser(SIM_WITHOUT_PICTURE);
  await cockpit.linked();
  await cockpit.open('Service', 'Backups');
  await cockpit.button('Back up now').click();
  await cockpit.tab('Registers');
  await expect(cockpit.field('Heading hold gain P')).toHaveCount(0);
  await cockpit.page.getByRole('switch', { name: 'Unlock editing' }).click();
  await cockpit.type('Heading hold gain P', '7');
  await cockpit.shows(/takes a number from -1 to 1/);
  await cockpit.type('Heading hold gain P', '0.08');
  await cockpit.shows(/written and read back/);
  await cockpit.tab('Backups');
  await cockpit.button('Compare').click();
  await expect(cockpit.page.getByRole('row', { name: 'Heading hold gain P 0.06 0.08' })).toBeVisible();
  await cockpit.button('Store to the vehicle').click();
  await cockpit.button('Store').click();
  await cockpit.shows('Stored on the vehicle.');
});
