import { buildSync } from 'esbuild';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { WebSocketServer } from 'ws';
import { percentile } from '../../src-shared/maths/scalar';
import { DiveReader } from '../../src-main/log/reader';
import { decodeJson } from '../../src-main/log/format';
import { listen } from '../../src-main/system/network';
import {
  cleanUp,
  defer,
  descendantsOf,
  runProgram,
  sleep,
  startSimulator,
  until,
} from '../support/processes';
import { RIVALS } from './rival-paths';
import { testStream, timeDrawing, wallClock } from './test-stream';

/** The other paths draw as Leadline does, so that only the path is compared. */
const BRUSH = buildSync({
  entryPoints: ['src-renderer/video/brush.ts'],
  bundle: true,
  globalName: 'shared',
  write: false,
}).outputFiles[0].text;

export async function consoleOn(stream, open) {
  const cockpit = await open(['--port', (await startSimulator()).port, '--video', stream.url]);
  await cockpit.pictureIsLive();
  await cockpit.arm();
  const drawer = await cockpit.painter();
  await drawer.evaluate(timeDrawing);
  return Object.assign(cockpit, { drawer });
}

/** Runs in a worker, or in the page for a path that needs one. */
function connectCanvas([canvas, host]) {
  self.context = canvas.getContext('2d', { alpha: false });
  const brush = new self.shared.Brush(self.context);
  self.paint = (frame) => brush.paint(frame).finally(() => frame.close());
  Object.assign(new WebSocket(`ws://${host}`), {
    binaryType: 'arraybuffer',
    onmessage: ({ data }) => self.onBytes(data),
  });
}

export async function rivalOn(stream, { serve, play, needsPage }, openEmpty) {
  const script = `${BRUSH}; (${timeDrawing})(); (${play})(); var connectCanvas = ${connectCanvas};`;
  const start = needsPage
    ? `${script} connectCanvas([canvas, location.host]);`
    : `const offscreen = canvas.transferControlToOffscreen();
       new Worker('worker.js').postMessage([offscreen, location.host], [offscreen]);`;
  const web = createServer(({ url }, response) =>
    url === '/worker.js'
      ? response
          .setHeader('Content-Type', 'text/javascript')
          .end(`${script} onmessage = ({ data }) => connectCanvas(data);`)
      : response.end(
          `<body style="margin:0;overflow:hidden"><canvas id="canvas" width="1620" height="1080" style="width:1280px"></canvas><script>${start}</script>`,
        ),
  );
  new WebSocketServer({ server: web }).on('connection', (socket) =>
    serve(stream.url, (bytes) => socket.send(bytes)),
  );
  defer(() => web.close());
  const page = await openEmpty();
  await page.goto(`http://127.0.0.1:${await listen(web)}/`);
  return { drawer: needsPage ? page : await until(() => page.workers()[0]) };
}

export async function video(report, { open, openEmpty }) {
  const measure = async (label, show, reach?) => {
    const stream = await testStream();
    const { drawer } = await show(stream);
    await sleep(5000);
    await stream.delays(drawer);
    await sleep(12_000);
    const delays = await stream.delays(drawer);
    await cleanUp();
    report(`Send to canvas, median: ${label}`, percentile(delays, 0.5), 'ms', reach);
    report('  95th percentile', percentile(delays, 0.95), 'ms');
    return percentile(delays, 0.5);
  };
  const ours = await measure('Leadline, armed, with its HUD', (stream) => consoleOn(stream, open), {
    most: 80,
  });
  for (const [name, rival] of Object.entries(RIVALS)) {
    report(
      "  Leadline's median over this",
      ours / (await measure(rival.label, (stream) => rivalOn(stream, rival, openEmpty))),
      '×',
      { most: name === 'floor' ? 1.5 : 0.65 },
    );
  }
}

export async function recovery(report, { open }) {
  const first = await testStream();
  const cockpit = await consoleOn(first, open);

  /** When the picture became so, by the page's own clock. */
  const stale = (wanted) =>
    cockpit.page.evaluate(async (state) => {
      while (document.querySelector('canvas').classList.contains('stale') !== state)
        await new Promise((look) => setTimeout(look, 20));
      return performance.timeOrigin + performance.now();
    }, wanted);
  const marked = stale(true);
  await sleep(2000);
  first.stop();
  let at = wallClock();
  report('A frozen picture is marked after', (await marked) - at, 'ms', { most: 1000 });
  await sleep(2000);
  await testStream(Number(new URL(first.url).port));
  at = wallClock();
  report('The picture is back, after the camera serves again, in', (await stale(false)) - at, 'ms', {
    most: 3000,
  });

  await cockpit.button('Record').click();
  await sleep(5000);
  const { pid } = cockpit.server.child;
  const doomed = [...descendantsOf(pid), { pid }];
  at = Date.now();
  for (const each of doomed) process.kill(each.pid, 'SIGKILL');
  const fileIn = (folder, ending) =>
    join(
      cockpit.dataDir,
      folder,
      readdirSync(join(cockpit.dataDir, folder)).find((name) => name.endsWith(ending)),
    );
  const log = new DiveReader(fileIn('dives', '.mcap'));
  const killedAt = (at - Date.parse(log.header.startedAt)) / 1000;
  let recording;
  for (const { topic, data } of log.messages()) if (topic === 'media') recording = decodeJson(data);
  const packets = await runProgram('ffprobe', [
    '-v',
    'quiet',
    '-show_entries',
    'packet=pts_time',
    '-of',
    'csv=p=0',
    fileIn('media', '.mkv'),
  ]);
  const lastFrameAt = recording.time + parseFloat(packets.stdout.trim().split('\n').at(-1));
  report('Video lost when every process is killed', killedAt - lastFrameAt, 's', { most: 0.5 });
  report('Log lost in the same kill', killedAt - log.summary.duration, 's', { most: 0.2 });
}
