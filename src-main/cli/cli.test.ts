import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { afterEach, describe, expect, it } from 'vitest';
import WebSocket from 'ws';
import {
  cleanUp,
  leadline,
  scratchFolder,
  serialPair,
  startLeadline,
  startSimulator,
  until,
} from '../../e2e/support/processes';
import { tappedSimulator } from '../../e2e/support/tapped-simulator';
import { builtInFiles, PERFECT } from '../../e2e/support/vehicles';

afterEach(cleanUp);
const TORPEDO = ['e2e/fixtures/torpedo.yaml', 'e2e/fixtures/torpedo.urdf'];
const json = async (...args) => JSON.parse((await leadline(...args, '--json')).stdout);

it.each([
  'serve',
  'sim',
  'probe',
  'decode',
  'check',
  'allocate',
  'step',
  'paper',
  'camera',
  'export',
  'doctor',
  'listen',
  'enhance',
])('%s has help', { tags: 'slow' }, async (command) => {
  expect(await leadline(command, '--help')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`leadline ${command}`),
  });
});

it.each([
  [2, 'fly'],
  [2, 'probe'],
  [2, 'step --port X --size 30'],
  [2, 'step --sim --size wide'],
  [2, 'step --sim --size 0x10'],
  [2, 'allocate pro4 --demand srge=1'],
  [1, 'probe --port /no/such/port'],
  [1, 'decode /no/such/file'],
  [1, 'check package.json'],
  [1, 'step --sim --axis sway --size 1'],
  [1, 'serve --vehicle /no/such/file'],
])('exits with %d and one message for "%s"', async (status, words) => {
  const result = await leadline(...words.split(' '));
  expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(/\w/) });
  expect(result.stderr).not.toMatch(/\n\s+at /);
});

it('probes without writing to any register', async () => {
  const simulator = await tappedSimulator();
  expect(await json('probe', '--port', simulator.port)).toMatchObject({
    serialNumber: 'SIM0001',
    firmware: '2.6.6',
    pressureMbar: expect.closeTo(1020, -2),
    waterTempC: expect.closeTo(14, 0.5),
    humidityPercent: 34,
    tetherVolts: 75,
  });
  expect(new Set(simulator.wire.requests.map((hex) => hex.slice(10, 12)))).toEqual(new Set(['00']));
  expect(await json('doctor', '--port', '/no/such/port', '--data-dir', scratchFolder())).toMatchObject({
    ok: false,
    checks: expect.arrayContaining([expect.objectContaining({ label: 'ffmpeg', ok: true })]),
  });
});

it('decodes a capture, one object a line', async () => {
  const path = join(scratchFolder(), 'capture.hex');
  writeFileSync(path, '00 FA AF 01 01 00 00 55 00 # detect\nFD DF 01');
  expect(await json('decode', path)).toEqual({
    framing: 'pro4',
    kind: 'request',
    id: 1,
    flags: 1,
    address: 0,
    payload: '',
  });
});

it('checks and allocates', async () => {
  expect(await json('check', ...TORPEDO)).toMatchObject({
    thrusters: [{ id: 'main', contribution: [0, 0, 0, 1, 0, 0], min: -20, max: 40 }, {}, {}],
    modes: [
      { name: 'cruise', dofs: ['yaw', 'z'] },
      { name: 'kill', dofs: [] },
    ],
  });
  expect(await json('allocate', ...TORPEDO, '--demand', 'surge=17.5,yaw=50')).toMatchObject({
    forces: { main: 17.5, bow: -20, lift: 0 },
    commands: { main: 0.5, bow: -0.8, lift: 1500 },
  });
});

it.each(['pid', 'cascade', 'dai', 'istr', 'adaptive', 'onboard'])(
  'steps the simulator with %s',
  { tags: 'slow' },
  async (controller) => {
    // Only the self-tuning law is asked to cope with a dead band.
    const file = join(scratchFolder(), 'pro4.yaml');
    writeFileSync(file, builtInFiles('pro4', controller === 'adaptive' ? {} : PERFECT)[0].text);
    const { steps } = await json(
      'step',
      '--vehicle',
      file,
      '--sim',
      '--axis',
      'yaw',
      '--size',
      '30',
      '--count',
      '2',
      '--hold',
      '5',
      '--controller',
      controller,
    );
    expect(steps).toHaveLength(2);
    expect(steps[1].rms).toBeLessThan(8);
  },
);

it('learns a vehicle in real time over a serial link, from a first start', { tags: 'slow' }, async () => {
  const { near, far } = await serialPair();
  await startSimulator('--port', far, '--depth', '3', '--fault', 'heavyPayload');
  const { steps, handover } = await json(
    'step',
    '--port',
    near,
    '--arm',
    '--size',
    '30',
    '--count',
    '2',
    '--hold',
    '4',
    '--controller',
    'adaptive',
  );
  expect([handover, steps[1].rms]).toEqual([null, expect.toSatisfy((error) => error < 1)]);
});

it('stops the vehicle when a step is interrupted', async () => {
  const simulator = await tappedSimulator();
  const step = startLeadline(['step', '--port', simulator.port, '--arm', '--size', '90']);
  await until(() => simulator.wire.last?.stopped === false);
  expect(await step.stop('SIGINT')).toBe(1);
  await until(() => simulator.wire.last.stopped);
});

it('serves to a browser when there is no display', async () => {
  const console = startLeadline(['--data-dir', scratchFolder()], { env: { PATH: process.env.PATH } });
  expect([await console.firstLine, console.errors()]).toEqual([
    expect.stringMatching(/^http:\/\/127.0.0.1:\d+\/\?token=/),
    expect.stringContaining('no display'),
  ]);
});

describe('the browser host', () => {
  async function served() {
    const dataDir = scratchFolder();
    writeFileSync(join(dataDir, 'settings.json'), '{"connection": {"kind": "none"}}');
    const url = new URL(await startLeadline(['serve', '--listen', '0', '--data-dir', dataDir]).firstLine);
    const statusOf = (path, headers = {}) =>
      new Promise((done) =>
        request({ host: url.hostname, port: url.port, path, headers }, (response) =>
          done(response.resume().statusCode),
        ).end(),
      );
    const open = (search = url.search, options = {}) =>
      new Promise((done) => {
        const socket = new WebSocket(`ws://${url.host}/${search}`, options);
        socket.on('open', () => done(socket)).on('error', () => done(undefined));
      });
    return { url, statusOf, open };
  }
  const closeCode = (socket) => new Promise((closed) => socket.on('close', closed));

  it('wants its token, its own host and its own origin', async () => {
    const { url, statusOf, open } = await served();
    const paths = [
      `/${url.search}`,
      '/',
      '/?token=wrong',
      '/files/media/a.jpg',
      `/files/media/..%2Fsettings.json${url.search}`,
      `/..%2Fleadline.cjs${url.search}`,
    ];
    expect(await Promise.all(paths.map((path) => statusOf(path)))).toEqual([200, 403, 403, 403, 404, 404]);
    expect(await statusOf(`/${url.search}`, { Host: `elsewhere.test:${url.port}` })).toBe(403);
    expect([await open(''), await open(url.search, { origin: 'http://elsewhere.test' })]).toEqual([
      undefined,
      undefined,
    ]);
    expect(await open(url.search, { origin: url.origin })).toBeDefined();
  });

  it(
    'drops a client that sends too much, too often or nonsense, and serves the next',
    { tags: 'slow' },
    async () => {
      const { open } = await served();
      const pilot = await open();
      const watcher = await open();
      const flooder = await open();
      const babbler = await open();
      const codes = Promise.all([pilot, watcher, flooder, babbler].map(closeCode));
      watcher.send(JSON.stringify('x'.repeat(5000)));
      for (let i = 0; i < 10_000; i++) flooder.send('{}');
      babbler.send('{');
      await closeCode(watcher);
      pilot.send(Buffer.alloc(17 * 1024 * 1024));
      expect(await codes).toEqual([1009, 1008, 1008, 1008]);
      expect(await open()).toBeDefined();
    },
  );
});
