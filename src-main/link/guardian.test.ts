import { afterEach, describe, expect, it } from 'vitest';
import { guardianOf, LINKS, served } from '../../e2e/support/guardian';
import { cleanUp, isRunning, scratchFolder, sleep, startLeadline, until } from '../../e2e/support/processes';

afterEach(cleanUp);

async function underThrust(link = 'a serial port') {
  const vehicle = await LINKS[link]();
  const pilot = await served(vehicle.args);
  const guardian = await guardianOf(pilot.server.child);
  await pilot.driveUntil(vehicle.thrusting);
  return { vehicle, pilot, guardian, station: pilot.server.child };
}

const alarmsOf = ({ state }) => state.alarms?.map(({ text }) => text).join(' ') ?? '';

describe('rule 7: the guardian', { tags: 'slow' }, () => {
  describe.each(Object.keys(LINKS))('on %s', (link) => {
    it('stops the vehicle when the console is killed, and the next start says so', async () => {
      const { vehicle, pilot, guardian, station } = await underThrust(link);
      expect(guardian.megabytes()).toBeLessThan(60);
      station.kill('SIGKILL');
      await guardian.ended();
      expect(vehicle.thrusting()).toBe(false);
      const next = await served(vehicle.args, pilot.dataDir);
      expect(await until(() => alarmsOf(next))).toMatch(/ended abruptly while armed.*stopped the thrusters/);
    });

    it('stops the vehicle when the console hangs, and for good', async () => {
      const { vehicle, station } = await underThrust(link);
      station.kill('SIGSTOP');
      await until(() => !vehicle.thrusting());
      await sleep(1500);
      station.kill('SIGCONT');
      for (let look = 0; look < 100; look++, await sleep(10)) expect(vehicle.thrusting()).toBe(false);
    });
  });

  it('stops a step test that is killed', async () => {
    const vehicle = await LINKS['a serial port']();
    const step = ['step', ...vehicle.args, '--arm', '--size', '90'];
    const { child } = startLeadline(step, {
      env: { ...process.env, HOME: scratchFolder(), XDG_CONFIG_HOME: '' },
    });
    const guardian = await guardianOf(child);
    await until(() => vehicle.thrusting() && child.kill('SIGKILL'));
    await guardian.ended();
    expect(vehicle.thrusting()).toBe(false);
  });

  it('leaves the console of a computer that slept, and of one that was busy for a moment', async () => {
    const { vehicle, pilot, guardian, station } = await underThrust();
    for (const [pids, ms] of [
      [[guardian.pid, station.pid], 4000],
      [[station.pid], 1200],
    ]) {
      for (const pid of pids) process.kill(pid, 'SIGSTOP');
      await sleep(ms);
      for (const pid of pids) process.kill(pid, 'SIGCONT');
      await until(() => !vehicle.thrusting());
      await pilot.driveUntil(vehicle.thrusting);
    }
    expect([isRunning(station.pid), isRunning(guardian.pid)]).toEqual([true, true]);
    expect(alarmsOf(pilot)).not.toMatch(/control loop stalled/);
  });

  it('leaves a console that hangs while disarmed, and goes when that is killed', async () => {
    const vehicle = await LINKS['a serial port']();
    const { child } = (await served(vehicle.args)).server;
    const guardian = await guardianOf(child);
    child.kill('SIGSTOP');
    await sleep(3500);
    expect(isRunning(child.pid)).toBe(true);
    const sent = vehicle.wire.commands.length;
    child.kill('SIGKILL');
    await guardian.ended();
    expect(vehicle.wire.commands).toHaveLength(sent);
  });

  it('gives way to a new console while the vehicle is silent, and says that the stop is not confirmed', async () => {
    const { vehicle, pilot, guardian, station } = await underThrust();
    vehicle.tap.silent = true;
    station.kill('SIGKILL');
    await until(() => !vehicle.thrusting());
    const next = await served(vehicle.args, pilot.dataDir);
    expect(await until(() => alarmsOf(next))).toMatch(/could not confirm a stop/);
    await guardian.ended();
    vehicle.tap.silent = false;
    await next.driveUntil(vehicle.thrusting);
  });

  it('is replaced if it is killed, and ends with the console', async () => {
    const { pilot, guardian, station } = await underThrust();
    process.kill(guardian.pid, 'SIGKILL');
    await until(() => /guardian is not running/.test(alarmsOf(pilot)));
    const second = await guardianOf(station);
    await until(() => !/guardian/.test(alarmsOf(pilot)));
    await pilot.server.stop();
    await second.ended();
    expect(second.pid).not.toBe(guardian.pid);
  });
});
