// @module-tag slow
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it } from 'vitest';
import { cleanUp, leadline, scratchFolder, sleep, startLeadline, until } from '../../e2e/support/processes';
import { rosVehicle, TORPEDO } from '../../e2e/support/ros-vehicle';
import { onPort, openStation } from '../../e2e/support/station';

afterEach(cleanUp);
const FILES = TORPEDO.flatMap((file) => ['--vehicle', file]);

it.each(['ned', 'enu'])(
  'holds depth and heading through rosbridge with %s odometry, and stops on disarm',
  async (frames) => {
    const vehicle = await rosVehicle(frames);
    const window = await openStation(onPort(vehicle.url), { vehicleFiles: TORPEDO });
    await window.arm();
    await window.ask({ type: 'setTarget', dof: 'z', value: 2.5 });
    await window.ask({ type: 'setTarget', dof: 'yaw', value: 1 });
    const onTarget = () => Math.abs(vehicle.depth - 2.5) < 0.06 && Math.abs(vehicle.heading - 1) < 0.04;
    await until(async () => onTarget() && (await sleep(2000), onTarget()));
    expect(vehicle.operations).toEqual(
      expect.arrayContaining([
        'subscribe torpedo/odometry/filtered nav_msgs/Odometry',
        'advertise torpedo/force/main std_msgs/Float64',
      ]),
    );
    await window.ask({ type: 'disarm' });
    await until(
      () => vehicle.topics['/torpedo/command/lift'] === 1500 && vehicle.topics['/torpedo/command/bow'] === 0,
    );
  },
);

it.each([
  ['for a moment', 600, false],
  ['for good', Infinity, true],
])(
  'quits only once zero thrust is confirmed, or says that it is not, when rosbridge stalls %s',
  async (_, ms, runs) => {
    const vehicle = await rosVehicle();
    const window = await openStation(onPort(vehicle.url), { vehicleFiles: TORPEDO });
    await window.arm();
    window.sticks = { surge: 1 };
    await until(() => vehicle.topics['/torpedo/command/main'] > 0);
    vehicle.stalledUntil = performance.now() + ms;
    await window.station.close();
    expect([vehicle.topics['/torpedo/command/main'] > 0, /may still be running/.test(window.alarms)]).toEqual(
      [runs, runs],
    );
  },
);

it.each([
  [300, /Interrupted\. The vehicle has been stopped\./],
  [Infinity, /Interrupted\. The vehicle did not confirm/],
])('step tells the truth at Ctrl+C, when rosbridge stalls for %d ms', async (ms, message) => {
  const vehicle = await rosVehicle();
  const step = startLeadline(['step', ...FILES, '--port', vehicle.url, '--arm', '--size', '30']);
  await until(() => vehicle.topics['/torpedo/command/bow'] !== 0);
  vehicle.stalledUntil = performance.now() + ms;
  expect([await step.stop('SIGINT'), step.errors()]).toEqual([1, expect.stringMatching(message)]);
});

it('refuses to arm until the thrusters listen, and flies once the namespace is right', async () => {
  const vehicle = Object.assign(await rosVehicle(), { namespace: 'race2' });
  const window = await openStation(onPort(vehicle.url), { vehicleFiles: TORPEDO });
  await expect(window.arm()).rejects.toThrow(
    /nothing listens to \/torpedo\/command\/main or 2 more.*namespace/,
  );
  await window.ask({ type: 'editVehicle', edits: [{ path: ['leadline', 'ros_namespace'], value: 'race2' }] });
  await until(() => vehicle.operations.includes('subscribe race2/odometry/filtered nav_msgs/Odometry'));
  await window.arm();
  vehicle.namespace = 'gone';
  await until(() => /No thrust: nothing listens to \/race2/.test(window.alarms));
});

it('arms with a caution where there is no rosapi to ask', async () => {
  const vehicle = Object.assign(await rosVehicle(), { hasRosapi: false });
  const window = await openStation(onPort(vehicle.url), { vehicleFiles: TORPEDO });
  await window.arm();
  expect(window.alarms).toMatch(/cannot check that the thrusters are listening/);
});

it('does not arm a vehicle whose thruster hangs from a servo joint', async () => {
  const urdf = join(scratchFolder(), 'servo.urdf');
  writeFileSync(
    urdf,
    readFileSync(TORPEDO[1], 'utf8').replace('"nose" type="fixed"', '"nose" type="revolute"'),
  );
  const { url } = await rosVehicle();
  const window = await openStation(onPort(url), { vehicleFiles: [TORPEDO[0], urdf] });
  const refusal = /thruster "bow" turns on joint "nose"/;
  await expect(window.arm()).rejects.toThrow(refusal);
  const files = ['--vehicle', TORPEDO[0], '--vehicle', urdf];
  expect((await leadline('step', ...files, '--port', url, '--arm', '--size', '30')).stderr).toMatch(refusal);
});
