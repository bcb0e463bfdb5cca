import { expect, test } from '@playwright/test';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { getPriority, setPriority } from 'node:os';
import { join } from 'node:path';
import { WebSocket } from 'ws';
import { DiveReader } from '../src-main/log/reader';
import {
  BUTTONS,
  Cockpit,
  inMainOf,
  needsElectron,
  onTheWire,
  openInBrowser,
  openInElectron,
} from './support/console';
import {
  cleanUp,
  defer,
  descendantsOf,
  ffprobe,
  gstreamerCamera,
  isRunning,
  LEADLINE,
  runProgram,
  scratchFolder,
  sleep,
  start,
  until,
} from './support/processes';
import { ALONE } from './support/tags';

// Each fault is made on real processes, under thrust.

test.afterEach(cleanUp);

/** `carriedOn` checks that the vehicle is still armed, has never been stopped, and still answers the sticks. */
async function underThrust(options?) {
  const { simulator, cockpit, sends } = await onTheWire(openInBrowser, options, await gstreamerCamera());
  await cockpit.pictureIsLive();
  await cockpit.diveTo(0.5);
  await cockpit.sticks({ surge: 1 });
  await sends([50, 50, 0]);
  const from = simulator.wire.last.time;
  const carriedOn = async () => {
    await cockpit.sticks({ surge: -1 });
    await sends([-50, -50, 0]);
    const stops = simulator.wire.since(from).filter(({ stopped }) => stopped);
    const alarms = await cockpit.page.getByRole('alert').allTextContents();
    expect(
      stops.map(({ time }) => time - from),
      `Seconds at which it was stopped. ${alarms}`,
    ).toEqual([]);
  };
  return { cockpit, carriedOn };
}

async function secondsRecorded(folder) {
  const names = readdirSync(folder).filter((name) => /Z\w*\.mkv$/.test(name));
  const probes = await Promise.all(names.map((name) => ffprobe(join(folder, name))));
  return probes.map(({ streams }) => streams[0].nb_read_packets / 25);
}

function longestGapInLog(dataDir) {
  const log = new DiveReader(join(dataDir, 'dives', readdirSync(join(dataDir, 'dives'))[0]));
  const times = [];
  for (const message of log.messages()) if (log.isRow(message)) times.push(message.time);
  log.close();
  return times.slice(1).reduce((longest, time, i) => Math.max(longest, time - times[i]), 0);
}

/** The disk is one that the process has to itself. */
async function resize(pid, disk, size) {
  const within = [`--target=${pid}`, '--user', '--mount', '--preserve-credentials'];
  const remount = ['mount', '--options-mode=ignore', '-o', `remount,size=${size}`, disk];
  expect(await runProgram('nsenter', [...within, ...remount])).toMatchObject({ status: 0 });
}

const isOpeningPipe = (pid) =>
  readdirSync(`/proc/${pid}/task`).some((task) =>
    /wait_for_partner|fifo_open/.test(readFileSync(`/proc/${pid}/task/${task}/wchan`, 'utf8')),
  );

test(
  'in Electron, flies on while hidden, stops when the window is killed, and sends zero before quitting',
  ALONE,
  async () => {
    needsElectron();
    const { simulator, cockpit, sends } = await onTheWire(openInElectron);
    const inMain = inMainOf(cockpit);
    await inMain('window.hide()');
    await sleep(3500);
    await cockpit.sticks({ surge: 1 });
    await sends([50, 50, 0]);
    await inMain("window.show(), powerMonitor.emit('suspend')");
    await sends([0, 0, 0]);
    await cockpit.sticks({});
    await cockpit.shows('DISARMED');
    await cockpit.arm();
    await cockpit.sticks({ surge: 1 });
    await sends([50, 50, 0]);

    // Chromium resets the window's priority like this when an alarm sounds.
    const renderer = await inMain('window.webContents.getOSProcessId()');
    setPriority(renderer, getPriority());
    await expect.poll(() => getPriority(renderer)).toBe(getPriority(cockpit.main.pid));

    process.kill(renderer, 'SIGKILL');
    await sends([0, 0, 0]);
    const inWindow = (script) => inMain(`window.webContents.executeJavaScript(${JSON.stringify(script)})`);
    // A script that is sent to the dead page is never answered.
    await expect
      .poll(() =>
        inMain(
          `![0, ${renderer}].includes(window.webContents.getOSProcessId()) && !window.webContents.isLoading()`,
        ),
      )
      .toBe(true);
    await expect
      .poll(() => inWindow('document.body.innerText'))
      .toMatch(/DISARMED.*(Good|Fair|Poor) link.*the window crashed/s);
    const key = (code, more = '') =>
      inWindow(`dispatchEvent(new KeyboardEvent('keydown', { code: '${code}', ${more} }))`);
    await key('Enter', 'shiftKey: true');
    await expect.poll(() => inWindow('document.body.innerText')).toMatch(/\bARMED/);
    await key('KeyW');
    await sends([50, 50, 0]);
    cockpit.main.kill('SIGTERM');
    await until(() => !isRunning(cockpit.main.pid));
    expect(simulator.wire.last.stopped).toBe(true);
  },
);

for (const [host, open] of Object.entries({ Chromium: openInBrowser, Electron: openInElectron })) {
  test(`in ${host}, a thread that will not end holds up neither the stop, the log nor quitting`, async () => {
    if (open === openInElectron) needsElectron();
    const { simulator, cockpit, sends } = await onTheWire(open);
    const main = cockpit.main ?? cockpit.server.child;
    const dives = join(cockpit.dataDir, 'dives');
    const log = join(dives, await until(() => existsSync(dives) && readdirSync(dives)[0]));
    // Opening a pipe that nobody writes to never returns, as with a disk that has stopped answering.
    await runProgram('mkfifo', [join(dives, 'dive_2020-01-01_00-00-00Z.mcap')]);
    await cockpit.open('Dives');
    await until(() => isOpeningPipe(main.pid));
    await cockpit.sticks({ surge: 1 });
    await sends([50, 50, 0]);

    main.kill('SIGTERM');
    await until(() => !isRunning(main.pid));
    const reader = new DiveReader(log);
    defer(() => reader.close());
    expect([simulator.wire.last.stopped, reader.damage]).toEqual([true, []]);
  });
}

test('a second pad moves nothing; a lost pad and a hung window stop the vehicle, with a sound', async () => {
  const script = () => {
    const start = OscillatorNode.prototype.start;
    const opened = [];
    window.AudioContext = class extends AudioContext {
      index = opened.push(this);
    };
    window.speakers = () => opened.map(({ state }) => state);
    OscillatorNode.prototype.start = function (...when) {
      window.sounded = true;
      start.apply(this, when);
    };
  };
  const { simulator, cockpit, sends } = await onTheWire(
    openInBrowser,
    { pads: 2, script },
    await gstreamerCamera(),
  );
  // Opening the speaker holds up the sticks, so it is not left until the first alarm.
  await expect.poll(() => cockpit.page.evaluate(() => window.speakers())).toEqual(['running']);
  await cockpit.sticks({ surge: -1 }, 1);
  await cockpit.sticks({ surge: 1 });
  await sends([50, 50, 0]);
  const hung = cockpit.page.evaluate(() => {
    for (const end = performance.now() + 1500; performance.now() < end;);
  });
  await sends([0, 0, 0]);
  await hung;
  await sends([50, 50, 0]);
  await cockpit.pictureIsLive();
  await cockpit.page.evaluate(() => (window.pads[0] = null));
  await cockpit.shows(/Disarmed: no input/);
  expect([
    simulator.wire.commands.some(({ thrust }) => thrust[0] < 0),
    await cockpit.page.evaluate(() => window.sounded),
  ]).toEqual([false, true]);
});

test('a stick is sent ahead of a backlog of work in the window', ALONE, async () => {
  const { cockpit } = await onTheWire(openInBrowser);
  const choresDone = await cockpit.page.evaluate(() => {
    let done = 0;
    const chore = () => {
      if (done++ === 0) window.pads[0].axes = [0, -1, 0, 0];
      for (const end = performance.now() + 3; performance.now() < end;);
    };
    for (let i = 0; i < 100; i++) setTimeout(chore);
    const { send } = window.WebSocket.prototype;
    return new Promise((sent) => {
      window.WebSocket.prototype.send = function (text) {
        if (JSON.parse(text).input?.sticks.surge > 0) sent(done);
        send.call(this, text);
      };
    });
  });
  expect(choresDone).toBeLessThan(10);
});

test('Arm is heeded straight after a stall of the window, unless Disarm is pressed with it', async () => {
  const { simulator, cockpit, sends } = await onTheWire(openInBrowser);
  const armAfterStall = (disarm) =>
    cockpit.button('Arm').evaluate(
      (button, [number, pressed]) => {
        for (const end = performance.now() + 600; performance.now() < end;);
        window.pads[0].buttons[number].pressed = pressed;
        button.click();
      },
      [BUTTONS.back, disarm],
    );
  await cockpit.disarm();
  await armAfterStall(false);
  await cockpit.sticks({ surge: 1 });
  await sends([50, 50, 0]);

  await cockpit.move(1, 0);
  await cockpit.disarm();
  await sends([0, 0, 0]);
  const from = simulator.wire.last.time;
  await armAfterStall(true);
  await cockpit.move(1, 0, -1, -1, -1);
  await cockpit.shows('DISARMED');
  expect(simulator.wire.since(from).filter(({ stopped }) => !stopped)).toEqual([]);
});

test(
  'with every ffmpeg killed, flight goes on, the picture returns, and the recording is kept and resumes',
  ALONE,
  async () => {
    const { cockpit, carriedOn } = await underThrust();
    await cockpit.button('Record').click();
    await cockpit.shows(/^Recording 0:0[4-9]/);
    const ffmpegs = descendantsOf(cockpit.server.child.pid).filter(({ command }) => /ffmpeg/.test(command));
    expect(ffmpegs).toHaveLength(2);
    for (const { pid } of ffmpegs) process.kill(pid, 'SIGKILL');
    await cockpit.shows(/recording was interrupted.*goes on in a new file/);
    await cockpit.pictureIsLive();
    await cockpit.shows(/^Recording (0:[1-5]|1:0)\d$/);
    await cockpit.pictureChangesFrom(await cockpit.picture(), 0.2);
    await carriedOn();
    await cockpit.server.stop();
    const [first, second] = await secondsRecorded(join(cockpit.dataDir, 'media'));
    expect([first > 2.5, second > 1]).toEqual([true, true]);
  },
);

test(
  'on a full disk flight goes on, the recording is kept, and the log is whole once there is room',
  ALONE,
  async () => {
    const namespace = [
      '--map-root-user',
      '--mount',
      'sh',
      '-c',
      'mount -t tmpfs -o size=520m disk "$0" && exec "$@"',
    ];
    const dataDir = scratchFolder();
    test.skip(
      (await runProgram('unshare', [...namespace, dataDir, 'true'])).status !== 0,
      'This computer does not let a test make a small disk of its own.',
    );
    const { cockpit, carriedOn } = await underThrust({
      dataDir,
      launch: (args) => start('unshare', [...namespace, dataDir, process.execPath, LEADLINE, ...args]),
    });
    const { pid } = cockpit.server.child;
    const disk = `/proc/${pid}/root${dataDir}`;
    await cockpit.button('Record').click();
    await cockpit.shows(/^Recording 0:0[4-9]/);
    // Filling all of it would take a core for seconds, and a computer that stalls rightly stops the vehicle.
    await resize(pid, dataDir, '10m');
    expect(
      (await runProgram('dd', ['if=/dev/zero', `of=${disk}/filler`, 'bs=1M', 'count=11'])).stderr,
    ).toMatch(/No space/);
    await cockpit.shows(/not being logged: the disk is full/);
    await cockpit.shows(/Recording has stopped/);
    await sleep(4000);
    await carriedOn();
    expect(await secondsRecorded(join(disk, 'media'))).toEqual([expect.any(Number)]);
    expect((await secondsRecorded(join(disk, 'media')))[0]).toBeGreaterThan(2.5);

    await resize(pid, dataDir, '520m');
    await expect(cockpit.page.getByText(/not being logged/)).toBeHidden();
    expect(longestGapInLog(disk)).toBeLessThan(1);
    await cockpit.open('Dives');
    await cockpit.button('Replay').click();
    await cockpit.shows('REPLAY');
  },
);

test('a watcher cannot command, and one that stalls is dropped while the pilot flies on', ALONE, async () => {
  const { cockpit, carriedOn } = await underThrust();
  const watcher = new Cockpit(await cockpit.context.newPage(), cockpit.dataDir);
  await watcher.page.goto(cockpit.url);
  await watcher.shows('WATCHING');
  await expect(watcher.button('Arm')).toBeDisabled();
  await watcher.sticks({ surge: -1 });
  await watcher.press('up');
  await watcher.page.close();

  const stalled = new WebSocket(cockpit.url.replace('http', 'ws'));
  defer(() => stalled.terminate());
  await once(stalled, 'open');
  stalled.send(JSON.stringify({ type: 'request', id: 1, command: { type: 'setGain', gain: 1 } }));
  stalled.pause();
  await sleep(12_000);
  await cockpit.pictureChangesFrom(await cockpit.picture(), 0.2);
  let bytes = 0;
  stalled.on('message', (data) => (bytes += data.length)).resume();
  await once(stalled, 'close');
  expect(bytes).toBeLessThan(1e6);
  await carriedOn();
});

test('a hung decoder is marked and a broken chart is contained, while flight goes on', ALONE, async () => {
  const { cockpit, carriedOn } = await underThrust();
  const hung = (await cockpit.painter()).evaluate(() => {
    for (const end = performance.now() + 6000; performance.now() < end;);
  });
  await cockpit.shows('Video frozen');
  await cockpit.shows(/There is no live picture\. Stop, or fly by sonar/);
  await hung;
  await cockpit.pictureIsLive();
  await cockpit.pictureChangesFrom(await cockpit.picture(), 0.2);

  await cockpit.page.evaluate(() => {
    const { observe } = ResizeObserver.prototype;
    window.mend = () => (ResizeObserver.prototype.observe = observe);
    ResizeObserver.prototype.observe = function (element) {
      if (element.closest('.plot')) throw new Error('broken on purpose');
      observe.call(this, element);
    };
  });
  await cockpit.button('Plots').click();
  await cockpit.shows(/This plot could not be drawn/);
  await carriedOn();
  await cockpit.page.evaluate(() => void window.mend());
  await cockpit.button('Try again').first().click();
  await expect(cockpit.page.locator('.recharts-curve').first()).toHaveAttribute('d', /L/);
});
