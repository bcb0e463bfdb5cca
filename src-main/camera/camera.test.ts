import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it } from 'vitest';
import { guideMessage, mockCamera } from '../../e2e/support/mock-camera';
import { cleanUp, ffprobe, leadline, sleep, until } from '../../e2e/support/processes';
import { openStation } from '../../e2e/support/station';

afterEach(cleanUp);
const JPEG = Buffer.from('ffd8aabbccffd9', 'hex');

async function connected() {
  const camera = await mockCamera({ ptzr: { tilt: 0, zoom: 1 } });
  const window = await openStation({ connection: { kind: 'none' }, camera: { address: camera.address } });
  await until(() => window.state.camera?.parameters['ptzr.tilt'] === 0);
  const snapshot = async (url, serve) => {
    await window.ask({ type: 'acknowledgeAlarms' });
    Object.assign(camera, { snapshotUrl: url.replace('CAMERA', camera.address), serve });
    await window.ask({ type: 'cameraSnapshot' });
  };
  return { camera, window, snapshot, media: join(window.dataDir, 'media') };
}

it("sends the guide's tilt example as printed, and takes a negative value", async () => {
  const camera = await mockCamera({ ptzr: { tilt: 0 } });
  const run = (...words) => leadline('camera', '--camera', camera.address, ...words);
  await run('increment', 'ptzr', 'tilt', '0.2');
  expect(camera.received).toEqual([
    guideMessage('ptzr', { command: 'increment', parameter: 'tilt', value: 0.2 }),
  ]);
  expect(JSON.parse((await run('set', 'ptzr', 'tilt', '-0.5', '--json')).stdout)).toEqual({
    topic: 'ptzr',
    parameter: 'tilt',
    value: -0.5,
  });
  expect(await run('get', 'ptzr', 'tlit')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Did you mean "ptzr.tilt"'),
  });
  expect(await leadline('camera', '--camera', '127.0.0.1:1', 'get', 'ptzr', 'tilt')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/power.*subnet.*address/),
  });
});

it(
  'paces a slider, always sends its last value, and replays nothing after a reconnect',
  { tags: 'slow' },
  async () => {
    const { camera, window } = await connected();
    const tilt = (value) =>
      window.ask({ type: 'camera', command: 'set', topic: 'ptzr', parameter: 'tilt', value });
    await Promise.all(Array.from({ length: 50 }, (_, i) => tilt(i / 100)));
    await until(() => window.state.camera.parameters['ptzr.tilt'] === 0.49);
    expect(camera.received).toHaveLength(2);
    camera.hangUp();
    await until(() => !window.state.camera.connected);
    await expect(tilt(-1)).rejects.toThrow(/not connected/);
    camera.status.ptzr.zoom = 3;
    await until(() => window.state.camera.parameters['ptzr.zoom'] === 3);
    expect(camera.received).toHaveLength(2);
  },
);

it('counts and ignores malformed, oversized and unexpected messages', async () => {
  const { camera, window } = await connected();
  for (const text of [
    '{',
    'null',
    '[]',
    guideMessage('status', { ptzr: { tilt: 1, pad: 'x'.repeat(3e5) } }),
    guideMessage('surprise', {}),
  ])
    camera.sendRaw(text);
  await until(() => window.state.camera.ignoredMessages === 5);
  expect(window.state.camera).toMatchObject({ connected: true, parameters: { 'ptzr.tilt': 0 } });
});

it('fetches into the media folder only, never overwrites, and keeps what arrived of a broken download', async () => {
  const { window, snapshot, media } = await connected();
  for (const count of [1, 2]) {
    await snapshot('http://CAMERA/x/..%2F..%2Fshot.jpg', (_, response) => response.end(JPEG));
    await until(() => window.state.media.length === count && window.state.camera.unfetched.length === 0);
  }
  await snapshot('http://CAMERA/cut.jpg', (_, response) =>
    response.writeHead(200, { 'Content-Length': 999 }).write(JPEG.subarray(0, 4), () => response.destroy()),
  );
  await until(() => /did not arrive whole/.test(window.alarms));
  expect(readdirSync(media).sort()).toEqual(['cut.partial.jpg', 'shot-2.jpg', 'shot.jpg']);
  expect(['shot.jpg', 'cut.partial.jpg'].map((name) => readFileSync(join(media, name)))).toEqual([
    JPEG,
    JPEG.subarray(0, 4),
  ]);
});

it("refuses another host's address, and lists what is still only on the camera", async () => {
  const { camera, window, snapshot } = await connected();
  let requests = 0;
  await snapshot(`http://${camera.address.replace('127.0.0.1', 'localhost')}/a.jpg`, () => requests++);
  await until(() => /not its own address/.test(window.alarms));
  await snapshot('http://CAMERA/b.jpg', (_, response) => response.writeHead(503).end());
  await until(() => /HTTP 503/.test(window.alarms));
  expect([requests, window.state.camera.unfetched]).toEqual([0, ['b.jpg']]);
  camera.serve = (_, response) => response.end(JPEG);
  await window.ask({ type: 'cameraFetch' });
  await until(() => window.state.camera.unfetched.length === 0 && window.state.media.length === 1);
});

it(
  'records on the simulated camera and fetches the file, and warns before its drive reaches 70 °C',
  { tags: 'slow' },
  async () => {
    const window = await openStation({});
    await until(() => window.state.camera?.connected);
    await window.ask({ type: 'cameraRecord', command: 'start', stream: 'bow', resolution: '300x200' });
    await sleep(1500);
    await window.ask({ type: 'cameraRecord', command: 'stop' });
    const { name } = await until(() => window.state.media.find(({ partial }) => !partial));
    expect((await ffprobe(join(window.dataDir, 'media', name))).streams[0]).toMatchObject({
      codec_name: 'h264',
      width: 300,
    });
    await window.ask({ type: 'setFaults', faults: ['cameraOverheat'] });
    await until(() => /stops working at 70/.test(window.alarms));
    expect(window.state.camera.diagnostics.values['temperatures.ssd']).toBeLessThan(70);
  },
);

it('counts a stopped recording as unfetched until its file arrives, and clears stale flags after a restart', async () => {
  const { camera, window } = await connected();
  const record = async (reply) => {
    await window.ask({ type: 'cameraRecord', command: 'start' });
    await window.ask({ type: 'cameraRecord', command: 'stop' });
    camera.publish('record', reply);
  };
  camera.serve = (_, response) => response.end('film');
  await record({ location: '/tmp/a.mp4' });
  await until(() => window.notices.some((text) => /gave no address/.test(text)));
  await record({ url: `http://${camera.address}/b.mp4` });
  await until(() => window.state.media.length === 1 && !window.state.camera.unfetched.includes('b.mp4'));
  expect(window.state.camera.unfetched).toEqual([expect.stringMatching(/recording that ended at/)]);

  await window.ask({ type: 'cameraRecord', command: 'start' });
  await window.ask({ type: 'cameraPowerMode', mode: '2' });
  camera.hangUp();
  await until(() => /has restarted.*recording that ended at.*that it was making/.test(window.alarms));
  expect(window.state.camera).toMatchObject({
    unfetched: [],
    restartNeeded: false,
    recordingStream: undefined,
  });
});

it('learns the parameters of a camera that answers each get with the one value', async () => {
  const camera = await mockCamera({ ptzr: { tilt: 0.2, zoom: 2 }, videobalance: { hue: 0 } });
  camera.terse = true;
  const window = await openStation({ connection: { kind: 'none' }, camera: { address: camera.address } });
  await until(() => Object.keys(window.state.camera?.parameters ?? {}).length === 3);
  await window.ask({ type: 'camera', command: 'set', topic: 'ptzr', parameter: 'zoom', value: 3 });
  await until(() => window.state.camera.parameters['ptzr.zoom'] === 3);
  expect(window.state.camera.parameters).toEqual({ 'ptzr.tilt': 0.2, 'ptzr.zoom': 3, 'videobalance.hue': 0 });
});
