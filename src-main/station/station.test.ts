import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { unzipSync } from 'fflate';
import { afterEach, describe, expect, it } from 'vitest';
import {
  cleanUp,
  defer,
  leadline,
  scratchFolder,
  serialPair,
  sleep,
  startSimulator,
  until,
} from '../../e2e/support/processes';
import { NO_PICTURE, onPort, openStation, underThrust } from '../../e2e/support/station';
import { tappedSimulator } from '../../e2e/support/tapped-simulator';
import { builtIn, filesAt } from '../../e2e/support/vehicles';
import { DEFAULT_SETTINGS } from '@shared/contract/settings';
import { DEFAULT_FLIGHT_SETTINGS } from '@shared/contract/flight-config';
import { FlightSession } from '../link/flight-session';
import { openBusPort } from '../ports/open-port';
import { explainSerialFailure } from '../ports/serial-port';
import { VehicleLibrary } from '../vehicles/vehicle-library';

afterEach(cleanUp);
const TORPEDO = ['e2e/fixtures/torpedo.yaml', 'e2e/fixtures/torpedo.urdf'];

describe('over a serial device', () => {
  it('flies the simulator, survives the device being removed, and comes back disarmed', async () => {
    const pair = await serialPair();
    const simulator = await startSimulator('--port', pair.far);
    const window = await openStation(onPort(pair.near));
    await window.flyUntil(
      { heave: 1, yaw: 0.4 },
      () => window.read('depth') > 0.5 && window.read('turns') > 0.1,
    );
    expect(window.state.flight.identity).toMatchObject({
      firmware: '2.6.6',
      configuration: { serialNumber: 'SIM0001' },
    });

    await pair.stop();
    await until(() => /no port/.test(window.state.connection.problem));
    expect([window.state.flight.armed, window.alarms]).toEqual([false, expect.stringContaining('Link lost')]);
    await until(() => Number.isNaN(window.read('heading')));
    await simulator.stop();
    await startSimulator('--port', (await serialPair(pair.folder)).far);
    await window.linked();
    expect([window.state.flight.armed, window.state.connection.problem]).toEqual([false, undefined]);
  });

  it('names a silent bus, a busy port and a forbidden one, each with its remedy', async () => {
    const { near } = await serialPair();
    const window = await openStation(onPort(near));
    expect(await until(() => window.state.connection.problem)).toMatch(
      /No reply from a vehicle.*Check its power/,
    );
    await expect(window.ask({ type: 'arm' })).rejects.toThrow(/no link/);
    const held = await serialPair();
    const port = await openBusPort(held.near, { data() {}, closed() {} });
    defer(() => port.close());
    expect((await leadline('probe', '--port', held.near)).stderr).toMatch(/in use by another program/);
    expect(explainSerialFailure('/dev/ttyUSB0', 'Error: Permission denied, cannot open')).toMatch(/dialout/);
    expect(explainSerialFailure('COM3', 'Opening COM3: Access denied', 'win32')).toMatch(/in use/);
  });
});

it('rule 6: a silent port is opened again and again, with zeros on it', { tags: 'slow' }, async () => {
  const { simulator, window } = await underThrust();
  simulator.silent = true;
  await until(() => !window.state.flight.armed);
  await until(() => simulator.wire.last.stopped);
  const at = performance.now() / 1000;
  const connections = simulator.connections;
  await until(() => simulator.connections >= connections + 2);
  expect(new Set(simulator.wire.since(at).map(({ stopped }) => stopped))).toEqual(new Set([true]));
});

describe('rule 7', () => {
  it('sends zero thrust when the worker dies, and restarts it disarmed', async () => {
    const { simulator, window } = await underThrust();
    await window.station.services.link.session.thread.worker.terminate();
    await until(() => simulator.wire.last.stopped);
    const at = performance.now() / 1000;
    await window.linked();
    expect([
      window.state.flight.armed,
      window.alarms,
      simulator.wire.since(at).every(({ stopped }) => stopped),
    ]).toEqual([false, expect.stringContaining('control loop'), true]);
  });

  it('does the same when the worker stalls', { tags: 'slow' }, async () => {
    const simulator = await tappedSimulator();
    const script = join(scratchFolder(), 'stalling.cjs');
    writeFileSync(
      script,
      `new BroadcastChannel('stall').onmessage = () => { for (;;); }; require(${JSON.stringify(resolve('dist/flight-worker.cjs'))});`,
    );
    const session = new FlightSession(
      '',
      (listener) => openBusPort(simulator.port, listener),
      { vehicle: builtIn('pro4'), transport: 'bus', settings: DEFAULT_FLIGHT_SETTINGS },
      script,
    );
    const sticks = { roll: 0, pitch: 0, yaw: 0, surge: 0, sway: 0, heave: 0 };
    const timer = setInterval(() => session.input({ device: '', sticks, manipulator: 'stop' }), 20);
    const channel = new BroadcastChannel('stall');
    defer(() => (clearInterval(timer), channel.close(), session.close()));
    await until(
      () =>
        session.status?.link === 'live' &&
        session.command({ type: 'arm' }).then(
          () => true,
          () => false,
        ),
    );
    sticks.surge = 1;
    await until(() => !simulator.wire.last.stopped);
    channel.postMessage('now');
    expect(await new Promise((failed) => session.once('workerFailed', failed))).toBe('stalled');
    await until(() => simulator.wire.last.stopped);
    await until(() => session.status.link === 'live');
    expect(session.status.armed).toBe(false);
  });

  it.each(['close', 'halt'])('sends zero thrust first on %s', async (method) => {
    const { simulator, window } = await underThrust();
    await window.station[method]();
    await sleep(200);
    expect([simulator.wire.last.stopped, simulator.wire.manipulator.at(-1).code]).toEqual([true, 0]);
  });
});

it('rule 9: a first start is on the simulator, and contacts no configured address that was not chosen', async () => {
  const dataDir = scratchFolder();
  const unchosen = await tappedSimulator();
  const address = unchosen.port.slice('tcp://'.length);
  writeFileSync(
    join(dataDir, 'settings.json'),
    JSON.stringify({
      version: 1,
      armed: true,
      connection: { port: unchosen.port },
      camera: { address },
      dvl: { address },
    }),
  );
  const window = await openStation({}, { dataDir });
  await window.linked();
  await until(() => window.state.camera?.connected);
  expect([window.state.connection.simulated, window.state.flight.armed, unchosen.connections]).toEqual([
    true,
    false,
    0,
  ]);
});

it('rule 10: flies on with no ffmpeg and a data folder that cannot be written', async () => {
  const simulator = await tappedSimulator();
  const dataDir = scratchFolder();
  writeFileSync(join(dataDir, 'dives'), 'a file where the folder should be');
  const window = await openStation(
    onPort(simulator.port, {
      video: { source: 'rtsp', url: simulator.video, ffmpegPath: join(dataDir, 'none') },
    }),
    { dataDir },
  );
  await window.flyUntil(
    { yaw: 1 },
    () => /not being logged/.test(window.alarms) && /ffmpeg does not run/.test(window.state.video.problem),
  );
  await window.flyUntil({ yaw: -1 }, () => simulator.wire.last.thrust[0] < 0);
  expect(simulator.wire.last.thrust).toEqual([-30, 30, 0]);
});

describe('settings and vehicles', () => {
  const idle = { connection: { kind: 'none' } };

  it.each([
    ['{"units": ', /is damaged.*cut short/],
    ['{"units": "cubits"}', /damaged: "units" takes one of/],
    ['{"version": 3}', /newer Leadline/],
  ])('keeps %s aside, and says so', async (text, message) => {
    const dataDir = scratchFolder();
    writeFileSync(join(dataDir, 'settings.json'), text);
    const window = await openStation(idle, { dataDir });
    expect([window.alarms, window.state.settings.units]).toEqual([expect.stringMatching(message), 'metric']);
    expect(
      readFileSync(
        join(
          dataDir,
          readdirSync(dataDir).find((name) => name.includes('kept')),
        ),
        'utf8',
      ),
    ).toBe(text);
  });

  it('says that what was learned is damaged, and flies on', { tags: 'slow' }, async () => {
    const dataDir = scratchFolder();
    mkdirSync(join(dataDir, 'vehicles', 'pro4'), { recursive: true });
    writeFileSync(join(dataDir, 'vehicles', 'pro4', 'learned.json'), '{"version":1,"simu');
    const window = await openStation(NO_PICTURE, { dataDir });
    await window.linked();
    expect(window.alarms).toMatch(/learned.json is damaged.*learns the vehicle again/);
  });

  it("reads settings saved by Notepad, and never saves the command line's", async () => {
    const dataDir = scratchFolder();
    writeFileSync(
      join(dataDir, 'settings.json'),
      Buffer.from('\uFEFF{"version": 1,\r\n"units": "imperial"}', 'utf16le'),
    );
    await (
      await openStation(idle, { dataDir })
    ).ask({ type: 'updateSettings', patch: { theme: 'sunlight' } });
    expect(JSON.parse(readFileSync(join(dataDir, 'settings.json'), 'utf8'))).toEqual({
      ...DEFAULT_SETTINGS,
      units: 'imperial',
      theme: 'sunlight',
    });
  });

  it('imports, edits, undoes, saves and restores a vehicle, and leaves it alone when a file is refused', async () => {
    const window = await openStation(idle);
    const gain = () => window.state.vehicle.vehicle.modes[0].loops[0].gains.p;
    const setGain = (value) =>
      window.ask({ type: 'editVehicle', edits: [{ path: ['control_modes', 'cruise', 'yaw', 'p'], value }] });
    await window.ask({ type: 'importVehicle', files: filesAt(...TORPEDO) });
    await expect(
      window.ask({ type: 'importVehicle', files: [{ name: 'bad.yaml', text: 'thruster_ids: [' }] }),
    ).rejects.toThrow(/bad.yaml:1/);
    await expect(setGain('loud')).rejects.toThrow(/expected a finite number/);
    await setGain(5);
    await window.ask({ type: 'undoVehicleEdit' });
    expect([window.state.vehicle.id, gain(), window.state.vehicle.unsaved]).toEqual(['torpedo', 14, false]);
    await setGain(6);
    await window.ask({ type: 'saveVehicle' });
    const [exported] = await window.ask({ type: 'exportVehicle' });
    expect(readFileSync(join(window.dataDir, exported), 'utf8')).toMatch(/# tuned in the tank\s+yaw: \{p: 6/);
    await window.ask({ type: 'revertVehicle', savedAt: window.state.vehicle.savedSets.at(-1) });
    expect(gain()).toBe(14);
  });

  it('carries a set-up to another computer, and changes nothing for a damaged or newer one', async () => {
    const first = await openStation(NO_PICTURE);
    await first.ask({ type: 'updateSettings', patch: { ...idle, units: 'imperial' } });
    await first.ask({ type: 'duplicateVehicle', name: 'With sonar' });
    const text = readFileSync(join(first.dataDir, await first.ask({ type: 'exportSetup' })), 'utf8');
    const second = await openStation(idle);
    const load = (content) => second.ask({ type: 'importSetup', bytes: Buffer.from(content) });
    await expect(load(text.slice(0, -40))).rejects.toThrow(/is damaged.*cut short/);
    await expect(load(text.replace('"version": 2', '"version": 9'))).rejects.toThrow(/newer Leadline/);
    await expect(load(text.replace('generator_type: user', 'generator_type: usr'))).rejects.toThrow(
      /generator_type/,
    );
    expect(readdirSync(second.dataDir)).toEqual([]);
    await load(text);
    expect([second.state.settings.units, second.state.vehicle.vehicle.name]).toEqual([
      'imperial',
      'With sonar',
    ]);
  });

  it(
    'keeps what it learned with the vehicle and in an exported set-up, until it is reset',
    { tags: 'slow' },
    async () => {
      const window = await openStation(onPort((await startSimulator('--depth', '3')).port));
      const learned = () =>
        readdirSync(window.dataDir, { recursive: true })
          .filter((name) => name.endsWith('learned.json'))
          .map((name) => JSON.parse(readFileSync(join(window.dataDir, name), 'utf8')).vehicle)[0];
      await window.arm();
      for (let turn = 0; turn < 20 && !window.state.flight.learned.yaw.confirmed; turn++)
        await sleep(1000, (window.sticks = { yaw: [0.8, -0.8, 0.4, -0.4][turn % 4] }));
      await window.ask({ type: 'disarm' });
      // The truth is 0.126. After so few turns on imperfect thrusters, the estimate is about a third over.
      const inertia = 1 / (await until(() => learned()?.yaw)).gain;
      expect(inertia).toBeGreaterThan(0.09);
      expect(inertia).toBeLessThan(0.21);

      const bytes = readFileSync(join(window.dataDir, await window.ask({ type: 'exportSetup' })));
      const other = await openStation(idle);
      await other.ask({ type: 'importSetup', bytes });
      const library = new VehicleLibrary(join(other.dataDir, 'vehicles'));
      const { yaw } = learned();
      expect([yaw.parameters.deadBand > 0, await library.learned('pro4', 'vehicle')]).toEqual([
        true,
        learned(),
      ]);
      await library.keepLearned('pro4', 'vehicle', { z: yaw });
      expect(await library.learning('pro4')).toEqual({ vehicle: { yaw, z: yaw } });

      await window.ask({ type: 'forgetLearning' });
      expect(learned()).toEqual({});
    },
  );

  it('blocks arming on the checklist only when asked to', { tags: 'slow' }, async () => {
    const window = await openStation({
      checklists: { blockArming: true, preDive: ['Hands clear'] },
    });
    await until(
      () =>
        window.state.checklist.automatic.length > 0 &&
        window.state.checklist.automatic.every(({ ok, label }) => ok || label === 'Disk'),
    );
    await expect(window.arm()).rejects.toThrow(/checklist is not complete/);
    await window.ask({ type: 'updateSettings', patch: { checklists: { blockArming: false } } });
    await window.arm();
    expect(window.state.flight.armed).toBe(true);
  });
});

describe('service', { tags: 'slow' }, () => {
  it('writes only what changed, refuses what is out of range, backs up, restores and stores', async () => {
    const simulator = await tappedSimulator();
    const window = await openStation(
      onPort(simulator.port, {
        video: { source: 'rtsp', url: simulator.video.replace('//', '//diver:secret@') },
      }),
    );
    const writes = () =>
      simulator.wire.requests.filter((hex) => hex.startsWith('faaf0100')).map((hex) => hex.slice(8, 10));
    await window.linked();
    await window.ask({ type: 'backUpRegisters' });
    await expect(
      window.ask({ type: 'writeRegisters', values: { portLimit: 0.5, verticalLimit: 3 } }),
    ).rejects.toThrow(/from 0 to 1/);
    await expect(window.ask({ type: 'writeRegisters', values: { portThrust: 50 } })).rejects.toThrow(
      /not a register that can be edited/,
    );
    await window.ask({ type: 'writeRegisters', values: { portLimit: 0.5, verticalLimit: 1 } });
    expect([writes(), (await window.ask({ type: 'readRegisters' })).portLimit]).toEqual([['1a'], 0.5]);

    const [backup] = await window.ask({ type: 'listBackups' });
    writeFileSync(
      join(window.dataDir, 'backups', 'other.json'),
      JSON.stringify({ ...backup, serialNumber: 'J1' }),
    );
    await expect(
      window.ask({ type: 'restoreBackup', name: 'other.json', fromAnotherVehicle: false }),
    ).rejects.toThrow(/another vehicle, J1/);
    await window.ask({ type: 'restoreBackup', name: backup.name, fromAnotherVehicle: false });
    await window.ask({ type: 'storeRegisters' });
    expect([writes(), (await window.ask({ type: 'listBackups' })).length]).toEqual([['1a', '1a', 'ee'], 4]);

    const target = { framing: 'pro4', id: 1 };
    await window.ask({ type: 'setBusId', target, kind: 'group', id: 3 });
    await expect(
      window.ask({ type: 'setBusId', target: { ...target, id: 9 }, kind: 'group', id: 3 }),
    ).rejects.toThrow(/did not read back/);
    await expect(
      window.ask({
        type: 'customCommand',
        target: { ...target, id: 0x42 },
        flags: 0,
        hex: '3549000000000200',
      }),
    ).rejects.toThrow(/manipulator/);
    const capture = await leadline('decode', join(window.dataDir, await window.ask({ type: 'saveCapture' })));
    expect(capture.stdout).toContain('portLimit=0.5');
    await window.ask({ type: 'updateSettings', patch: { wetTest: { answers: { vertical: 'It rises' } } } });
    const bundle = unzipSync(
      readFileSync(join(window.dataDir, await window.ask({ type: 'saveSupportBundle' }))),
    );
    expect(Object.keys(bundle)).toEqual(expect.arrayContaining(['settings.json', 'doctor.json', 'bus.hex']));
    expect(Buffer.from(bundle['wet-test.txt']).toString()).toMatch(/dive.*: It rises\n.*: Not tried/);
    expect(Buffer.concat(Object.values(bundle)).includes('secret')).toBe(false);

    await window.arm();
    for (const command of [{ type: 'storeRegisters' }, { type: 'rebootDevice', target }, { type: 'scanBus' }])
      await expect(window.ask(command)).rejects.toThrow(/Disarm first/);
  });

  it('scans a bus that carries both framings', async () => {
    const window = await openStation(
      onPort((await startSimulator('--vehicle', 'defender')).port, { vehicle: 'defender' }),
    );
    await until(() => window.read('thruster.vertical_aft.volts') > 40);
    const found = await window.ask({ type: 'scanBus' });
    expect(found.map(({ id, type }) => `${id} ${type}`)).toEqual([
      ...[5, 6, 7, 8, 9].map((id) => `${id} m5Thruster`),
      '10 protocolAdapter',
      '10 m5Thruster',
      '11 m5Led',
      '12 m5Led',
      '20 m5Thruster',
    ]);
  });
});
