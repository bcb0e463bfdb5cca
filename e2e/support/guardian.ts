import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { WebSocket } from 'ws';
import { defer, descendantsOf, isRunning, scratchFolder, start, startLeadline, until } from './processes';
import { rosVehicle, TORPEDO } from './ros-vehicle';
import { tappedSimulator } from './tapped-simulator';

const CENTRED = { roll: 0, pitch: 0, yaw: 0, surge: 0, sway: 0, heave: 0 };

/** A vehicle behind each kind of link: the arguments that reach it, and whether it was last told to thrust. */
export const LINKS = {
  async 'a TCP serial server'() {
    const { port, wire } = await tappedSimulator();
    return { args: ['--port', port], thrusting: () => wire.last?.stopped === false, wire };
  },
  async 'a serial port'(folder = scratchFolder()) {
    const tap = await tappedSimulator();
    const { port, wire } = tap;
    const device = join(folder, 'console');
    start('socat', [`pty,raw,echo=0,link=${device}`, `tcp:${new URL(port).host},nodelay`]);
    await until(() => existsSync(device));
    return { args: ['--port', device], thrusting: () => wire.last?.stopped === false, wire, tap };
  },
  async rosbridge() {
    const { url, topics } = await rosVehicle();
    const args = ['--port', url, ...TORPEDO.flatMap((file) => ['--vehicle', file])];
    return { args, thrusting: () => Math.abs(topics['/torpedo/command/main']) > 0 };
  },
};

/** `leadline serve`, and a script that pilots it as docs/scripting.md says. */
export async function served(args, dataDir = scratchFolder(), launch = startLeadline) {
  const server = launch(['serve', '--json', '--listen', '0', '--data-dir', dataDir, ...args]);
  const socket = new WebSocket(JSON.parse(await server.firstLine).url).on('error', () => {});
  const send = (message) => socket.readyState === WebSocket.OPEN && socket.send(JSON.stringify(message));
  const pilot = { server, dataDir, state: {}, sticks: {} };
  socket.on('message', (data, isBinary) => isBinary || Object.assign(pilot.state, JSON.parse(data).patch));
  const steering = setInterval(() => {
    const sticks = { ...CENTRED, ...pilot.sticks };
    send({ type: 'input', input: { device: 'script', sticks, manipulator: 'stop' } });
  }, 40);
  defer(() => (clearInterval(steering), socket.terminate(), server.child.kill('SIGCONT')));
  let id = 0;
  return Object.assign(pilot, {
    async driveUntil(done) {
      await until(() => {
        pilot.sticks = pilot.state.flight?.armed ? { surge: 1 } : {};
        if (!pilot.state.flight?.armed) send({ type: 'request', id: id++, command: { type: 'arm' } });
        return done();
      }, 90_000);
    },
  });
}

/** Once it is ready, which is when it has stopped growing. */
export async function guardianOf({ pid }) {
  const guardian = await until(() => descendantsOf(pid).find(({ command }) => command.includes('guardian')));
  defer(() => isRunning(guardian.pid) && process.kill(guardian.pid, 'SIGKILL'));
  // The proportional set size, since the pages of the program itself are shared with the console.
  const megabytes = () =>
    /Pss:\s*(\d+)/.exec(readFileSync(`/proc/${guardian.pid}/smaps_rollup`, 'utf8'))[1] / 1024;
  let seen = { size: 0, at: 0 };
  await until(() => {
    if (megabytes() > seen.size + 1) seen = { size: megabytes(), at: Date.now() };
    return Date.now() - seen.at > 500;
  });
  return { pid: guardian.pid, megabytes, ended: () => until(() => !isRunning(guardian.pid)) };
}
