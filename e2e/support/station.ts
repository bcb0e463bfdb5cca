import { Station } from '../../src-main/station/station';
import { defer, scratchFolder, until } from './processes';
import { DISARMED_BY_A_STALL } from './stalls';
import { tappedSimulator } from './tapped-simulator';

const CENTRED = { roll: 0, pitch: 0, yaw: 0, surge: 0, sway: 0, heave: 0 };

/** A real station in this process, with a stand-in for the window on its channel. */
export async function openStation(overrides = {}, { dataDir = scratchFolder(), ...options } = {}) {
  const station = await Station.start({ dataDir, overrides, ...options });
  defer(() => station.close());
  return Object.assign(attachWindow(station), { dataDir });
}

/** The simulator's camera takes most of a core, so a test that looks at no picture goes without. */
export const NO_PICTURE = { video: { source: 'none' } };
export const onPort = (port, more = {}) => ({ connection: { kind: 'vehicle', port }, ...more });
export const withVideo = (url, more = {}) => ({
  connection: { kind: 'none' },
  video: { source: 'rtsp', url, ...more },
});

export async function underThrust() {
  const simulator = await tappedSimulator();
  const window = await openStation(onPort(simulator.port));
  await window.flyUntil({ surge: 1 }, () => simulator.wire.last.thrust[0] > 0);
  return { simulator, window };
}

export function attachWindow(station, secondKey?) {
  const replies = new Map();
  let nextId = 0;
  let received = 0;
  const window = {
    station,
    sticks: {},
    stalled: false,
    frames: [],
    configs: [],
    pings: [],
    notices: [],
    get state() {
      return station.published.state;
    },
    get alarms() {
      return [...window.state.alarms, ...(window.state.flight?.alarms ?? [])]
        .map(({ text }) => text)
        .join(' ');
    },
    read: (channel) => station.published.read(channel),
    ask: (command) =>
      new Promise((resolve, reject) => {
        replies.set(++nextId, ({ result, error }) =>
          error === undefined ? resolve(result) : reject(new Error(error)),
        );
        connection.receive({ type: 'request', id: nextId, command });
      }),
    linked: () =>
      until(
        () =>
          window.state.flight?.link === 'live' &&
          window.read('linkRate') > 10 &&
          !Number.isNaN(window.read('heading')),
      ),
    async arm() {
      await window.linked();
      steer();
      await window.ask({ type: 'arm' });
    },
    /** Arms, and holds the sticks until `done`. If a stall of this computer disarms it, it arms again as a pilot would. */
    async flyUntil(sticks, done) {
      const stalled = () => !window.state.flight.armed && DISARMED_BY_A_STALL.test(window.alarms);
      do {
        window.sticks = {};
        await window.arm();
        await until(() => window.state.flight.armed || stalled());
        window.sticks = sticks;
      } while ((await until(() => (done() ? 'done' : stalled()))) !== 'done');
    },
    resume() {
      window.stalled = false;
      connection.receive({ type: 'received', count: received });
    },
  };
  const connection = station.connect(
    {
      send(event) {
        if (event.type === 'reply') replies.get(event.id)(event);
        if (event.type === 'notice') window.notices.push(event.text);
        if (event.type === 'sonar') window.pings.push(event);
        if (event.type === 'videoConfig') window.configs.push(event);
        if (event.type === 'videoFrame') window.frames.push({ ...event, at: performance.now() });
        if (event.type !== 'telemetry' && event.type !== 'videoFrame') return;
        received++;
        if (!window.stalled) connection.receive({ type: 'received', count: received });
      },
    },
    secondKey,
  );
  const steer = () =>
    connection.receive({
      type: 'input',
      input: { device: 'test', sticks: { ...CENTRED, ...window.sticks }, manipulator: 'stop' },
    });
  const timer = setInterval(steer, 20);
  defer(() => clearInterval(timer));
  return Object.assign(window, { connection });
}
