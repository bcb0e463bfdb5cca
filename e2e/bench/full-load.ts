import { Opcode } from '@mcap/core';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { getPriority, setPriority } from 'node:os';
import { join } from 'node:path';
import { percentile } from '../../src-shared/maths/scalar';
import { GAP } from '../../src-main/log/mcap-file';
import { DiveReader } from '../../src-main/log/reader';
import { raisePriority } from '../../src-main/system/priority';
import { BUTTONS, folderWith, openInBrowser } from '../support/console';
import { cleanUp, defer, descendantsOf, sleep, startSimulator, until } from '../support/processes';
import { tappedSimulator } from '../support/tapped-simulator';
import { watchProcessor } from './processor';
import { RIVALS } from './rival-paths';
import { multibeam } from './sonar';
import { emptyTimer, stickDelays, tickLateness, wiggle } from './stick';
import { testStream, timeDrawing, wallClock } from './test-stream';
import { rivalOn } from './video';

const MOVES = 200;
const SIZE = '1920x1080';
const FAKE_MICROPHONE = ['--use-fake-device-for-media-stream'];

/** 1080p with commentary and recording, a multibeam, acoustic fixes, the chart, live charts and both holds. */
export async function underFullLoad(open) {
  const stream = await testStream(0, SIZE);
  const simulator = await tappedSimulator('--depth', '3');
  const head = await multibeam();
  const instruments = [`oculus=${head.address}`, `ugps=${simulator.instruments.ugps}`].flatMap((each) => [
    '--instrument',
    each,
  ]);
  const args = ['--port', simulator.port, '--video', stream.url, ...instruments];
  const cockpit = await (open === openInBrowser
    ? open(args, { bypassCSP: true, switches: FAKE_MICROPHONE, permissions: ['microphone'] })
    : open([...args, ...FAKE_MICROPHONE], { bypassCSP: true }));
  const { page } = cockpit;
  await cockpit.pictureIsLive();
  await cockpit.open('Camera', 'Capture');
  await cockpit.button('Look for microphones').click();
  await page.getByLabel('Microphone', { exact: true }).selectOption({ index: 1 });
  await cockpit.open('Fly');
  await cockpit.arm();
  for (const name of ['Record', 'Plots', 'Depth hold', 'Heading hold']) await cockpit.button(name).click();
  for (const name of ['chart', 'sonar']) await cockpit.button(`Swap the ${name} and the picture`).waitFor();
  await cockpit.shows(/^Recording \d/);
  const drawer = await until(() => page.workers().find((worker) => worker.url().includes('painter')));
  await drawer.evaluate(timeDrawing);
  return Object.assign(cockpit, { stream, simulator, drawer });
}

async function videoFloor(openEmpty) {
  const stream = await testStream(0, SIZE);
  const { drawer } = await rivalOn(stream, RIVALS.floor, openEmpty);
  await sleep(3000);
  await stream.delays(drawer);
  await sleep(6000);
  return percentile(await stream.delays(drawer), 0.5);
}

/** Of the compressed chunks and their indexes, from the second on: the first has the settings and the vehicle's files. */
function megabytesAnHour(path) {
  const bytes = readFileSync(path);
  const chunks = [];
  for (let at = 8; bytes[at] !== GAP.open && at < bytes.length; at += 9 + bytes.readUInt32LE(at + 1)) {
    if (bytes[at] === Opcode.CHUNK) chunks.push({ at, from: Number(bytes.readBigUInt64LE(at + 9)) / 1e9 });
  }
  return (3600 * (chunks.at(-1).at - chunks[1].at)) / 1e6 / (chunks.at(-1).from - chunks[1].from);
}

async function run({ open, openEmpty }) {
  const floor = await videoFloor(openEmpty).finally(cleanUp);
  const cockpit = await underFullLoad(open);
  const { stream, simulator, drawer, dataDir } = cockpit;
  await sleep(5000);
  // This process stands for the wire, and for the empty timer, so it runs at the station's priority.
  const usual = getPriority();
  raisePriority();
  defer(() => setPriority(usual));
  const packets = [];
  const empty = emptyTimer();
  const used = await watchProcessor(cockpit);
  // Under a heading hold the surge is eased in and out, so a move is answered when the thrust turns its way. The
  // manipulator's trigger moves with the stick and is not eased, so it shows when the move itself reached the wire.
  const grips = [];
  let surge = 0;
  simulator.onCommand = () => {
    const [port, starboard] = simulator.wire.last.thrust;
    packets.push([wallClock(), Math.sign(port + starboard - surge)]);
    grips.push([wallClock(), simulator.wire.manipulator.at(-1).code === 0 ? -1 : 1]);
    surge = port + starboard;
  };
  await stream.delays(drawer);
  const moves = await cockpit.page.evaluate(wiggle, [MOVES, undefined, [-1, -0.35], BUTTONS.rt]);
  const { station, window } = used();
  const delays = await stream.delays(drawer);
  empty.postMessage('report');
  const [bare] = await once(empty, 'message');
  for (const text of ['ARMED', /^Hold \d+°/, /^Hold [\d.]+ m/]) await cockpit.shows(text);

  const { pid } = cockpit.main ?? cockpit.server.child;
  const doomed = [{ pid }, ...descendantsOf(pid)];
  const killedAt = Date.now();
  for (const each of doomed) process.kill(each.pid, 'SIGKILL');
  const path = join(
    dataDir,
    'dives',
    readdirSync(join(dataDir, 'dives')).find((name) => name.endsWith('.mcap')),
  );
  const log = new DiveReader(path);
  const startedAt = Date.parse(log.header.startedAt);
  const late = tickLateness(log, (moves[0] - startedAt) / 1000);
  return {
    ...{ floor, station, window, late, lateOver: late / percentile(bare, 0.99) },
    stick: percentile(stickDelays(packets, moves), 0.95),
    stickMedian: percentile(stickDelays(packets, moves), 0.5),
    trigger: percentile(stickDelays(grips, moves), 0.95),
    video: percentile(delays, 0.5),
    videoOver: percentile(delays, 0.5) / floor,
    videoTail: percentile(delays, 0.95) / percentile(delays, 0.5),
    log: megabytesAnHour(path),
    lost: (killedAt - startedAt) / 1000 - log.summary.duration,
  };
}

/** Each figure is the median of the runs, and its name has their least and their greatest. */
function reportRuns(report, runs, figures) {
  for (const [key, name, unit, most] of figures) {
    const values = runs.map((each) => each[key]);
    const spread = [Math.min(...values), Math.max(...values)]
      .map((value) => Number(value.toPrecision(3)))
      .join(' to ');
    report(`${name} (${spread})`, percentile(values, 0.5), unit, most && { most });
  }
}

export async function fullLoad(report, host) {
  const runs = [];
  while (runs.length < host.runs) runs.push(await run(host).finally(cleanUp));
  reportRuns(report, runs, [
    ['stick', 'Stick to wire, 95th percentile', 'ms', 12],
    ['stickMedian', '  median', 'ms'],
    ['trigger', '  of a trigger, which is not eased: 95th percentile', 'ms'],
    ['video', 'Video delay, median', 'ms'],
    ['floor', '  its floor', 'ms'],
    ['videoOver', '  over the floor', '×', 1.2],
    ['videoTail', '  95th percentile over the median', '×', 1.5],
    ['late', 'Control tick lateness, 99th percentile', 'ms'],
    ['lateOver', "  over an empty timer's", '×', 1.1],
    ['log', 'Telemetry log', 'MB an hour', 40],
    ['lost', 'Log lost at a kill', 's', 0.2],
    ['station', 'Processor: the station', '% of a core'],
    ['window', '  the window', '% of a core'],
  ]);
}

/** Connected and disarmed, with no video. */
export async function idle(report, { open, runs: count }) {
  const runs = [];
  while (runs.length < count) {
    const cockpit = await open(['--port', (await startSimulator()).port], {
      dataDir: folderWith({ welcomed: true }),
    });
    await cockpit.linked();
    await sleep(12_000);
    const used = await watchProcessor(cockpit);
    await sleep(10_000);
    const { station, window } = used();
    runs.push({ station, window, all: station + window });
    await cleanUp();
  }
  reportRuns(report, runs, [
    ['all', 'Processor, disarmed with no video', '% of a core'],
    ['station', '  the station', '% of a core'],
    ['window', '  the window', '% of a core'],
  ]);
}
