import { expect, test } from '@playwright/test';
import { onTheWire, openInBrowser } from './support/console';
import { cleanUp, sleep, gstreamerCamera } from './support/processes';
import { tappedSimulator } from './support/tapped-simulator';

test.afterEach(cleanUp);

const HAT = { rest: 9 / 7, up: -1, right: -3 / 7, down: 1 / 7, left: 5 / 7 };

test('an unknown joystick is offered a set-up on the Fly page, and then flies by its stick, triggers and hat', async () => {
  const { port, wire } = await tappedSimulator();
  const cockpit = await openInBrowser(['--port', port], { pads: 0 });
  await cockpit.linked();
  await cockpit.plugIn(0, 'Flight stick (Vendor: 0001)', '', 10);
  await cockpit.button('Set it up').click();
  const squeeze = [-0.9, -0.5, 0.4, 1, -1];
  for (const [prompt, act] of [
    ['Press the button for Disarm.', () => cockpit.press(2)],
    ['Press the button for Arm.', () => cockpit.press(2)],
    ['That control is Disarm. Bind Disarm to another one first.', () => cockpit.press(3)],
    [/ahead\.$/, () => cockpit.move(1, -0.4, -1, 0)],
    [/to turn right\.$/, () => cockpit.move(5, 0.4, 1, 0)],
    [/to dive\.$/, () => cockpit.move(4, ...squeeze)],
    [/other one, to rise\.$/, () => cockpit.move(3, ...squeeze)],
    [/button for Heading hold/, () => cockpit.button('Skip').click()],
    [/button for Depth hold/, () => cockpit.button('Skip').click()],
    [/button for Lights brighter/, () => cockpit.move(9, HAT.right, HAT.rest)],
    [/button for Lights dimmer/, () => cockpit.move(9, HAT.left, HAT.rest)],
    ['That is all.', () => cockpit.button('Finish').click()],
  ]) {
    await cockpit.shows(prompt);
    await act();
  }
  await cockpit.shows(/Flight stick is set up/);
  await sleep(700);
  expect(wire.commands.every(({ stopped, lights }) => stopped && lights === 0)).toBe(true);

  await cockpit.press(3);
  await cockpit.shows('ARMED');
  await cockpit.move(9, HAT.right, HAT.rest);
  await cockpit.move(1, -1);
  await cockpit.move(4, 1);
  await expect.poll(() => wire.last).toMatchObject({ thrust: [50, 50, -50], lights: 10 });
  await cockpit.press(2);
  await cockpit.shows('DISARMED');
  expect(cockpit.errors).toEqual([]);
});

test('Setup keeps Disarm bound, refuses a short calibration, and binds the triggers for depth', async () => {
  const { port, wire } = await tappedSimulator();
  const cockpit = await openInBrowser(['--port', port]);
  await cockpit.linked();
  await cockpit.open('Setup', 'Controllers');
  await cockpit.button('Bind Start or stop recording').click();
  await cockpit.press('back');
  await cockpit.shows(/That control is Disarm/);
  await expect(cockpit.button('Bind Disarm')).toHaveText('Back');
  await expect(cockpit.button('Unbind Disarm')).toBeDisabled();

  await cockpit.button('Calibrate').click();
  await cockpit.move(1, -0.2, 0.2, 0);
  await cockpit.button('Finish calibration').click();
  await cockpit.shows(/Ahead and astern \(axis 1\) moved too little/);

  await cockpit.button('Bind Up and down').click();
  await cockpit.press('rt');
  await expect(cockpit.button('Bind Up and down')).toHaveText('Now to rise');
  await cockpit.press('lt');
  await expect(cockpit.button('Bind Up and down')).toHaveText('LT and RT');
  await cockpit.page.getByText('Sensitivity of each axis').click();
  await cockpit.page.getByRole('slider', { name: 'Up and down' }).press('Home');
  await cockpit.open('Fly');
  await cockpit.arm();
  await cockpit.hold('lt', true);
  await expect.poll(() => wire.last.thrust).toEqual([0, 0, 10]);
  expect(wire.manipulator.every(({ code }) => code === 0)).toBe(true);
});

test('Start takes the sticks from an idle virtual pad, an alarm shakes the pad, and Help shows French caps', async () => {
  const simulator = await tappedSimulator();
  const script = () => {
    window.pads[1].id = 'Real pad';
    window.pads[1].vibrationActuator = { playEffect: async (kind) => (window.shaken = kind) };
    navigator.keyboard.getLayoutMap = async () => new Map(Object.entries({ KeyW: 'z', KeyM: ',' }));
  };
  const cockpit = await openInBrowser(['--port', simulator.port], { pads: 2, script });
  await cockpit.linked();
  await cockpit.press('start', 1);
  await cockpit.sticks({ surge: 1 }, 1);
  await expect.poll(() => simulator.wire.last.thrust).toEqual([50, 50, 0]);
  await cockpit.press('start', 0);
  await cockpit.shows(/Another device has the sticks/);
  simulator.silent = true;
  await expect.poll(() => cockpit.page.evaluate(() => window.shaken)).toBe('dual-rumble');
  await cockpit.button('Help').click();
  await expect(cockpit.page.getByRole('row', { name: /Ahead and astern.*Z and S/ })).toBeVisible();
});

test('a target needs Enter or Go, is read in the locale, and stops at the depth limit', async () => {
  const { cockpit } = await onTheWire(openInBrowser, { locale: 'fr-FR' }, await gstreamerCamera());
  const depth = cockpit.field('Depth target (m)');
  await cockpit.button('Controls').click();
  await depth.fill('2');
  await cockpit.page.getByLabel('Live video').click();
  await cockpit.shows(/was not changed/);
  await expect(depth).toHaveValue('');
  await depth.fill('2,125 m');
  await cockpit.button('Go').click();
  await cockpit.shows(/^Hold 2.1[23] m$/);
  for (const [text, refusal] of [
    ['0x10', /cannot take "0x10"/],
    ['5000', /rated depth of 305 m/],
  ]) {
    await cockpit.type('Depth target (m)', text);
    await cockpit.shows(refusal);
  }

  await expect.poll(() => cockpit.reading('Depth')).toBeGreaterThan(2);
  await cockpit.button('Zero depth').click();
  await cockpit.button('Zero it').click();
  await cockpit.shows('A guess');
  await cockpit.button('Undo zero').click();
  await expect.poll(() => cockpit.reading('Depth')).toBeGreaterThan(1.9);
  await cockpit.open('Dives');
  await cockpit.type('Depth limit (m)', '150 cm');
  await cockpit.shows(/Beyond the job's depth limit of 1.5 m/);
});
