import { Random } from '../../src-shared/maths/random';
import { percentile } from '../../src-shared/maths/scalar';
import { DEVICES } from '../support/instruments';
import { cleanUp, defer, sleep, until } from '../support/processes';
import { oculusPing, standOffError } from '../support/sonar';
import { tappedSimulator } from '../support/tapped-simulator';
import { stickDelays, wiggle } from './stick';
import { testStream, timeDrawing, wallClock } from './test-stream';

const TURNS = 3;
const MOVES = 120;

/** Runs where the sonar is drawn. A ping's number is its first sample. */
function timePings() {
  self.drawn = [];
  let number;
  const data = Object.getOwnPropertyDescriptor(MessageEvent.prototype, 'data').get;
  Object.defineProperty(MessageEvent.prototype, 'data', {
    get() {
      number = data.call(this).pings?.[0].bytes[0] ?? number;
      return data.call(this);
    },
  });
  const { prototype } = OffscreenCanvasRenderingContext2D;
  const put = prototype.putImageData;
  prototype.putImageData = function (...given) {
    put.apply(this, given);
    self.drawn.push([number, performance.timeOrigin + performance.now()]);
  };
}

/** 512 beams by 700 ranges of speckle, 15 times a second. */
export async function multibeam() {
  const random = new Random(1);
  const head = await DEVICES.tcp();
  const sentAt = new Map();
  const ping = oculusPing({
    beams: 512,
    ranges: 700,
    level: () => Math.min(255, 32 * Math.sqrt(-2 * Math.log(random.uniform()))),
  });
  const timer = setInterval(() => {
    const number = (ping[2048] = (ping[2048] + 1) % 256);
    for (const socket of head.sockets) socket.write(Buffer.from(ping));
    sentAt.set(number, [...(sentAt.get(number) ?? []), wallClock()]);
  }, 1000 / 15);
  defer(() => clearInterval(timer));
  return { address: head.address, sentAt };
}

async function measure(open, withSonar) {
  const stream = await testStream();
  const simulator = await tappedSimulator('--depth', '3');
  const head = withSonar && (await multibeam());
  const cockpit = await open(
    [
      '--port',
      simulator.port,
      '--video',
      stream.url,
      ...(head ? ['--instrument', `oculus=${head.address}`] : []),
    ],
    { bypassCSP: true },
  );
  const workerOf = (name) =>
    until(() => cockpit.page.workers().find((worker) => worker.url().includes(name)));
  await cockpit.pictureIsLive();
  await cockpit.arm();
  await cockpit.button(head ? 'Sonar beside the picture' : 'Controls').click();
  const painter = await workerOf('painter');
  const drawer = head && (await workerOf('sonar'));
  await painter.evaluate(timeDrawing);
  await sleep(4000);
  await stream.delays(painter);
  if (drawer) await drawer.evaluate(timePings);
  const packets = [];
  simulator.onCommand = () => packets.push([wallClock(), Math.sign(simulator.wire.last.thrust[0])]);
  const from = wallClock();
  const moves = await cockpit.page.evaluate(wiggle, [MOVES]);
  const drawn = drawer ? await drawer.evaluate(() => self.drawn) : [];
  const figures = {
    rate: (1000 * drawn.length) / (wallClock() - from),
    sonar: percentile(
      drawn.map(([number, at]) => at - head.sentAt.get(number).findLast((sent) => sent < at)),
      0.5,
    ),
    video: percentile(await stream.delays(painter), 0.5),
    stick: percentile(stickDelays(packets, moves), 0.5),
    stickWorst: percentile(stickDelays(packets, moves), 0.95),
  };
  await cleanUp();
  return figures;
}

export async function sonar(report, { open }) {
  const runs = [[], []];
  for (let turn = 0; turn < 2 * TURNS; turn++) runs[turn % 2].push(await measure(open, turn % 2));
  const median = (side, key) =>
    percentile(
      runs[side].map((run) => run[key]),
      0.5,
    );
  report('Sonar, send to canvas, median', median(1, 'sonar'), 'ms', { most: 30 });
  report('  pings drawn a second, of 15', median(1, 'rate'), '');
  for (const [key, name] of Object.entries({
    video: 'Video delay, median',
    stick: 'Stick to wire, median',
    stickWorst: 'Stick to wire, 95th percentile',
  })) {
    report(`${name}, without the sonar`, median(0, key), 'ms');
    report('  with it, over that', median(1, key) / median(0, key), '×', { most: 1.1 });
  }
}

export async function standOff(report) {
  for (const kind of ['oculus', 'ping360', 'micron']) {
    const errors = [1, 2, 3, 4, 5, 6].map((seed) => standOffError(kind, seed));
    report(`Stand-off with a ${kind}, RMS, median of six`, percentile(errors, 0.5), 'm', { most: 0.15 });
    report('  worst', Math.max(...errors), 'm', { most: 0.15 });
  }
}
