import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { getPriority, setPriority } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { WebSocketServer } from 'ws';
import { percentile } from '../../src-shared/maths/scalar';
import { decodeRow } from '../../src-main/log/format';
import { DiveReader } from '../../src-main/log/reader';
import { raisePriority } from '../../src-main/system/priority';
import { defer, sleep, until } from '../support/processes';
import { tappedSimulator } from '../support/tapped-simulator';
import { wallClock } from './test-stream';

const MOVES = 400;

/**
 * Runs in the page: flips the stick at random moments, and with a port for it, polls it as the baseline does. The
 * button numbered `trigger` is squeezed while the stick is ahead.
 */
export async function wiggle([moves, baselinePort, [ahead, astern] = [-0.5, 0.5], trigger]) {
  const baseline = baselinePort && new WebSocket(`ws://127.0.0.1:${baselinePort}`);
  if (baseline) await new Promise((open) => (baseline.onopen = open));
  // The pad moves on a clock of its own, as a real one does, so a busy page delays the reading and not the move.
  const times = [performance.timeOrigin + performance.now() + 200];
  while (times.length < moves) times.push(times.at(-1) + 130 + 50 * Math.random());
  let done = -1;
  const position = () => {
    while (times[done + 1] <= performance.timeOrigin + performance.now()) done++;
    return done < 0 ? 0 : done % 2 ? astern : ahead;
  };
  Object.defineProperty(window.pads[0], 'axes', { get: () => [0, position(), 0, 0] });
  if (trigger !== undefined)
    Object.defineProperties(window.pads[0].buttons[trigger], {
      pressed: { get: () => position() === ahead },
      value: { get: () => Number(position() === ahead) },
    });
  const polling = baseline && setInterval(() => baseline.send(-window.pads[0].axes[1]), 50);
  await new Promise((done) => setTimeout(done, times.at(-1) - times[0] + 600));
  clearInterval(polling);
  return times;
}

/** From each move to the first packet that pushes its way. */
export const stickDelays = (packets, times) =>
  times.map(
    (time, i) =>
      (packets.find(([at, sign]) => at > time && sign === (i % 2 ? -1 : 1))?.[0] ?? Infinity) - time,
  );

const EMPTY_TIMER = `const { parentPort } = require('node:worker_threads'); const late = [];
  const tick = (due) => { late.push(performance.now() - due); setTimeout(tick, 3, performance.now() + 3); };
  tick(performance.now()); parentPort.on('message', () => parentPort.postMessage(late));`;

/** A worker that only keeps a timer, and tells how late each tick was when it is sent a message. */
export function emptyTimer() {
  const worker = new Worker(EMPTY_TIMER, { eval: true });
  defer(() => worker.terminate());
  return worker;
}

/** The 99th percentile in a log, in milliseconds, from a time on. */
export function tickLateness(log, from) {
  const column = log.header.channels.findIndex(({ name }) => name === 'tickLateness');
  const lateness = [];
  for (const message of log.messages(from))
    if (log.isRow(message)) lateness.push(1000 * decodeRow(message)[column]);
  return percentile(lateness.filter(Number.isFinite), 0.99);
}

export async function stick(report, { open }) {
  const simulator = await tappedSimulator('--depth', '3');
  const cockpit = await open(['--port', simulator.port, '--video', simulator.video], {
    bypassCSP: true,
  });
  await cockpit.pictureIsLive();
  await cockpit.arm();
  for (const name of ['Plots', 'Record']) await cockpit.button(name).click();
  await sleep(4000);

  // This process stands for the wire, and for the empty timer, so it runs at the station's priority.
  const usual = getPriority();
  raisePriority();
  defer(() => setPriority(usual));
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  const sent = { Leadline: [], baseline: [] };
  let latest = 0;
  server.on('connection', (socket) => socket.on('message', (value) => (latest = Number(value))));
  const timer = setInterval(() => sent.baseline.push([wallClock(), Math.sign(latest)]), 40);
  simulator.onCommand = () => sent.Leadline.push([wallClock(), Math.sign(simulator.wire.last.thrust[0])]);
  const empty = emptyTimer();
  defer(() => (clearInterval(timer), server.close()));
  const { port } = await until(() => server.address());
  const moves = await cockpit.page.evaluate(wiggle, [MOVES, port]);
  const delaysOf = (packets, times = moves) => stickDelays(packets, times);
  const [ours, theirs] = [sent.Leadline, sent.baseline].map((packets) => percentile(delaysOf(packets), 0.95));
  report('Stick to wire, 95th percentile', ours, 'ms', { most: 15 });
  report('  median', percentile(delaysOf(sent.Leadline), 0.5), 'ms');
  report('  a pad polled every 50 ms and sent at 25 Hz', theirs, 'ms');
  report('  Leadline over that', ours / theirs, '×', { most: 0.25 });

  empty.postMessage('report');
  const [bare] = await once(empty, 'message');
  const log = new DiveReader(join(cockpit.dataDir, 'dives', readdirSync(join(cockpit.dataDir, 'dives'))[0]));
  const late = tickLateness(log, (moves[0] - Date.parse(log.header.startedAt)) / 1000);
  report('Lateness of the control tick, 99th percentile', late, 'ms');
  report("  over an empty worker timer's", late / percentile(bare, 0.99), '×', { most: 1.5 });

  await cockpit.button('Depth hold').click();
  await cockpit.shows(/^Hold /);
  const holding = delaysOf(sent.Leadline, await cockpit.page.evaluate(wiggle, [MOVES / 2, port]));
  report('Stick to wire with a hold on, 95th percentile', percentile(holding, 0.95), 'ms');
}
