import { expect, test } from '@playwright/test';
import { needsElectron, openInElectron } from './support/console';
import { guardianOf, LINKS } from './support/guardian';
import { cleanUp, until } from './support/processes';
import { ALONE } from './support/tags';

test.afterEach(cleanUp);

test(
  'the guardian stops the vehicle when the desktop program hangs, and the next start says so',
  ALONE,
  async () => {
    needsElectron();
    const vehicle = await LINKS['a serial port']();
    const cockpit = await openInElectron(vehicle.args);
    const guardian = await guardianOf(cockpit.main);
    await cockpit.arm();
    await cockpit.sticks({ surge: 1 });
    await until(vehicle.thrusting);
    expect(guardian.megabytes()).toBeLessThan(60);
    cockpit.main.kill('SIGSTOP');
    await guardian.ended();
    expect(vehicle.thrusting()).toBe(false);
    const next = await openInElectron(vehicle.args, { dataDir: cockpit.dataDir });
    await next.shows(/Leadline hung while armed.*Its guardian stopped the thrusters/);
  },
);
