import { afterEach, expect, it, vi } from 'vitest';
import { cleanUp, sleep, until } from '../../e2e/support/processes';
import { NO_PICTURE, openStation, underThrust } from '../../e2e/support/station';

afterEach(cleanUp);
const UNCONNECTED = { connection: { kind: 'none' } };

it('rule 10: a rejected promise is told of while flight goes on, and an exception disarms', async () => {
  const { simulator, window } = await underThrust();
  const listeners = new Map();
  const on = vi
    .spyOn(process, 'on')
    .mockImplementation((name, listener) => (listeners.set(name, listener), process));
  window.station.outliveErrors();
  on.mockRestore();
  listeners.get('unhandledRejection')(new Error('the report has no pages'));
  await sleep(300);
  expect(window.alarms).toMatch(/failed \(the report has no pages\)\. Flight goes on/);
  expect([window.state.flight.armed, simulator.wire.last.stopped]).toEqual([true, false]);

  const printing = vi.spyOn(console, 'error').mockImplementation(() => {});
  listeners.get('uncaughtException')(new Error('broken'));
  printing.mockRestore();
  await until(() => !window.state.flight.armed && simulator.wire.last.stopped);
  expect(window.alarms).toMatch(/Disarmed: Leadline met an internal error \(broken\)/);
});

it('refuses an absurd gain or limit by its name, and changes nothing', async () => {
  const window = await openStation(UNCONNECTED);
  const edit = (path, value) =>
    window.ask({ type: 'editVehicle', edits: [{ path: path.split('.'), value }] });
  for (const [path, value, refusal] of [
    ['control_modes.hold.yaw.pid_max', -5, /^Most effort must be above zero/],
    ['control_modes.hold.z.pid_min', 5, /^Least effort must be below zero/],
    ['control_modes.hold.z.i_max', -50, /^Most I term must be above zero/],
    ['control_modes.hold.yaw.p', 1e6, /^P gain cannot be beyond \d{3,4} /],
    ['leadline.modes.hold.yaw.inner', { p: 1, i: 1e6 }, /^I gain cannot be beyond/],
  ])
    await expect(edit(path, value)).rejects.toThrow(refusal);
  expect(window.state.vehicle.unsaved).toBe(false);
  await edit('control_modes.hold.yaw.pid_max', 5);
  expect(window.state.vehicle.unsaved).toBe(true);
});

it('refuses an impossible address, but goes on with one that was stored before', async () => {
  const stored = { kind: 'ping1d', address: 'the quay', on: false };
  const window = await openStation({ ...UNCONNECTED, instruments: [stored] });
  const update = (patch) => window.ask({ type: 'updateSettings', patch });
  const before = window.state.settings;
  for (const patch of [
    { instruments: [{ ...stored, address: 'tcp://127.0.0.300:5' }] },
    { instruments: [{ ...stored, address: 'the pier' }] },
    { video: { source: 'rtsp', url: 'my camera' } },
    { secondVideo: { source: 'rtsp', url: 'rtsp://127.0.0/bow' } },
    { camera: { address: '127.0.0.1:99999' } },
    { connection: { port: 'tcp://127.0.0.1:99999' } },
    { connection: { port: 'ws://' } },
    { connection: { port: 'udp://127.0.0.1:5' } },
    { odometry: { url: 'ws://' } },
    { odometry: { url: '127.0.0.1:9090' } },
    { nmeaOut: { address: 'udp://127.0..1:5' } },
  ])
    await expect(update(patch), JSON.stringify(patch)).rejects.toThrow(/is not an? (stream )?address/);
  expect(window.state.settings).toEqual(before);
  await update({ instruments: [stored, { ...stored, address: 'COM5@9600' }] });
  expect(window.state.settings.instruments).toHaveLength(2);
});

it("gives a schema's objection as a sentence", async () => {
  const { ask } = await openStation(UNCONNECTED);
  await expect(ask({ type: 'updateSettings', patch: { job: { title: 'x'.repeat(501) } } })).rejects.toThrow(
    'That is not valid: "title" takes at most 500 characters.',
  );
  await expect(ask({ type: 'startStepTest', dof: 'z', size: 0, count: 1, holdS: 1 })).rejects.toThrow(
    'That is not valid: "size" cannot be zero.',
  );
});

it(
  'takes back a gain that makes the heading run away, keeps a later edit, and says so',
  { tags: 'slow' },
  async () => {
    const window = await openStation(NO_PICTURE);
    const edit = (path, value) =>
      window.ask({ type: 'editVehicle', edits: [{ path: path.split('.'), value }] });
    const gain = () => window.state.vehicle.vehicle.modes[0].loops[0].gains.p;
    await edit('leadline.modes.hold.yaw.law', 'pid');
    await edit('control_modes.hold.yaw.p', 200);
    await edit('control_modes.hold.z.p', 33);
    await window.arm();
    await window.ask({ type: 'setTarget', dof: 'yaw', value: 1 });
    await until(() => /heading gains is taken back/.test(window.alarms));
    await until(() => gain() !== 200);
    expect([gain(), window.state.flight.loops]).toEqual([2, []]);
    expect(window.state.vehicle.vehicle.modes[0].loops[1].gains.p).toBe(33);
  },
);
