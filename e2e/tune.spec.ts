import { expect, test } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openInBrowser, SIM_WITHOUT_PICTURE } from './support/console';
import { cleanUp, startSimulator } from './support/processes';

test.afterEach(cleanUp);

test('edits a gain, sees the step response change, and finds the gain kept after a restart', async () => {
  const cockpit = await openInBrowser(SIM_WITHOUT_PICTURE);
  await cockpit.arm();
  await cockpit.open('Tune', 'Step test');
  await cockpit.page.getByLabel('Law', { exact: true }).selectOption('pid');
  await cockpit.type('Time each way (s)', '3');
  // In a small step, the thrusters' dead band hides most of what a gain does.
  await cockpit.type('Step (°)', '90');
  const errorOf = async (run) =>
    parseFloat(
      await cockpit.page
        .getByRole('row', { name: run })
        .getByRole('cell')
        .last()
        .textContent({ timeout: 40_000 }),
    );
  await cockpit.button('Run step').click();
  await errorOf('This run');
  await cockpit.type('P gain', '0,1');
  await cockpit.type('I gain', '0');
  await cockpit.type('D gain', '0.05');
  await cockpit.button('Run step').click();
  expect(1.5 * (await errorOf('Last run'))).toBeLessThan(await errorOf('This run'));
  await cockpit.button('Undo').click();
  await expect(cockpit.field('D gain')).toHaveValue('0.5');
  await cockpit.button('Save').click();
  await expect(cockpit.button('Save')).toBeDisabled();
  await cockpit.server.stop();

  const restarted = await openInBrowser(SIM_WITHOUT_PICTURE, { dataDir: cockpit.dataDir });
  await restarted.open('Tune');
  await expect(restarted.field('P gain')).toHaveValue('0.1');
});

test('types and drags a target, autotunes, switches the law in flight, and makes a mode', async () => {
  const cockpit = await openInBrowser(['--port', (await startSimulator()).port]);
  const { page } = cockpit;
  await cockpit.arm();
  await cockpit.button('Controls').click();
  await cockpit.type('Depth target (m)', '1.5');
  await cockpit.type('Heading target (°)', '40');
  await cockpit.shows('Hold 040°M');
  const tape = await page.locator('.heading-tape .window').boundingBox();
  await page.mouse.move(tape.x + 100, tape.y + 20);
  await page.mouse.down();
  await page.mouse.move(tape.x + 180, tape.y + 20, { steps: 4 });
  await page.mouse.up();
  await cockpit.shows('Hold 060°M');
  await expect.poll(() => cockpit.reading('Depth')).toBeGreaterThan(1.4);

  await cockpit.open('Tune', 'Autotune');
  await cockpit.button('Autotune heading').click();
  await cockpit.button('Accept').click({ timeout: 60_000 });
  await expect(cockpit.field('P gain')).not.toHaveValue('2');
  await page.getByLabel('Law', { exact: true }).selectOption('adaptive');

  // How near the estimate is to the truth varies from dive to dive, so learning.test.ts judges that on seeded ones.
  await cockpit.tab('Learning');
  const inertia = page.locator('figcaption', { hasText: 'Inertia' });
  await expect(inertia).toContainText(/0\.\d/);
  await cockpit.disarm();
  await expect(async () => {
    const stored = JSON.parse(readFileSync(join(cockpit.dataDir, 'vehicles/pro4/learned.json'), 'utf8'));
    const [shown] = /[\d.]+$/.exec(await inertia.textContent());
    expect(shown * stored.vehicle.yaw.gain).toBeCloseTo(1, 0.7);
  }).toPass({ timeout: 20_000 });
  await cockpit.arm();

  await cockpit.tab('Modes');
  await cockpit.type('Name of a new mode', 'level');
  await cockpit.button('Add mode').click();
  await cockpit.button('Roll', page.getByRole('group', { name: 'Mode level' })).click();
  await cockpit.shows('Unavailable: needs roll thrust');
  await cockpit.tab('Plots');
  await page.getByLabel('Add a channel').selectOption('tetherVoltage');
  await expect(page.getByRole('img', { name: 'Tether voltage against time' })).toBeInViewport();
  await cockpit.button('Pause').click();
  await page.getByRole('img', { name: 'Tether voltage against time' }).click();
  await expect(page.locator('figcaption', { hasText: 'Tether voltage' })).toContainText(/7\d\.\d/);
  expect(cockpit.errors).toEqual([]);
});

test('imports a vehicle, shows what is wrong with a bad one, and flies the good one', async () => {
  const cockpit = await openInBrowser(SIM_WITHOUT_PICTURE);
  await cockpit.open('Setup', 'Vehicle');
  const chooser = cockpit.page.getByRole('tabpanel').locator('input[type=file]');
  await chooser.setInputFiles('e2e/fixtures/torpedo.yaml');
  await cockpit.shows(/torpedo.yaml:2: generator_type: .*URDF/);
  await chooser.setInputFiles(['e2e/fixtures/torpedo.yaml', 'e2e/fixtures/torpedo.urdf']);
  await expect(cockpit.button('torpedo')).toHaveAttribute('aria-pressed', 'true');
  await cockpit.arm();
  await cockpit.diveTo(0.3);
});
