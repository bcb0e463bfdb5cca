import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

export { sleep };
export const LEADLINE = resolve('dist/leadline.cjs');

const cleanups = [];
export const defer = (cleanup) => void cleanups.push(cleanup);

/** Undoes, newest first, all that the helpers here have started. */
export async function cleanUp() {
  const failures = [];
  for (const cleanup of cleanups.splice(0).reverse())
    await Promise.resolve()
      .then(() => cleanup())
      .catch((error) => failures.push(error));
  if (failures.length > 0) throw failures[0];
}

export function scratchFolder(prefix = 'leadline-') {
  const folder = mkdtempSync(join(tmpdir(), prefix));
  // A guardian may write its note meanwhile. Unlike rmSync, this lists the folder again when it retries.
  defer(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Waits for a condition, and returns its value. The limit only ends a test that would otherwise hang. */
export async function until(condition, limitMs = 30_000) {
  for (const end = Date.now() + limitMs; Date.now() < end; await sleep(10)) {
    const value = await condition();
    if (value) return value;
  }
  throw new Error(`Never came true: ${condition}`);
}

/** A process that does not obey is killed, and fails the test. */
export async function stopProcess(child, signal = 'SIGTERM') {
  child.kill(signal);
  await until(() => child.exitCode !== null || child.signalCode !== null, 60_000).catch(() => {
    child.kill('SIGKILL');
    throw new Error(`It did not end on ${signal}: ${child.spawnargs.join(' ')}`);
  });
  return child.exitCode;
}

export function start(program, args, options = {}) {
  const child = spawn(program, args, options);
  const exited = once(child, 'exit');
  let errors = '';
  child.stderr.on('data', (text) => (errors += text));
  const stop = (signal?) => stopProcess(child, signal);
  defer(stop);
  const lines = createInterface(child.stdout);
  const firstLine = Promise.race([
    once(lines, 'line').then(([line]) => line),
    exited.then(() => Promise.reject(new Error(`${program} ended: ${errors}`))),
  ]);
  firstLine.catch(() => {});
  return { child, stop, firstLine, errors: () => errors };
}

export const startLeadline = (args, options) => start(process.execPath, [LEADLINE, ...args], options);

export const runProgram = (program, args, options = {}) =>
  new Promise((done) =>
    execFile(program, args, { maxBuffer: 1e8, ...options }, (error, stdout, stderr) =>
      done({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );

export const leadline = (...args) => runProgram(process.execPath, [LEADLINE, ...args]);

export async function startSimulator(...args) {
  const simulator = startLeadline(['sim', '--json', ...args]);
  return { ...simulator, ...JSON.parse(await simulator.firstLine) };
}

/** Two serial devices, wired to each other. */
export async function serialPair(folder = scratchFolder()) {
  const near = join(folder, 'console');
  const far = join(folder, 'vehicle');
  const { stop } = start(
    'socat',
    [near, far].map((link) => `pty,raw,echo=0,link=${link}`),
  );
  await until(() => existsSync(near) && existsSync(far));
  return { near, far, folder, stop };
}

export const H265_ENCODER =
  'x265enc tune=zerolatency speed-preset=ultrafast key-int-max=25 ! h265parse ! rtph265pay';

/** The usual low-delay pipeline. Its keyframes have several slices, with the parameter sets before each. */
export const SLICED_ENCODER =
  'x264enc tune=zerolatency speed-preset=ultrafast threads=3 key-int-max=25 ! rtph264pay config-interval=-1';

/**
 * GStreamer's RTSP server: an implementation that shares nothing with ours. Use it to count a recording's frames or
 * files. On a busy computer the simulator's camera drops frames and then changes its size, which starts a new file.
 */
export async function gstreamerCamera(
  encoder = 'x264enc tune=zerolatency speed-preset=ultrafast key-int-max=25 ! rtph264pay',
  port = 0,
  picture = 'pattern=ball',
  [width, height] = [640, 360],
) {
  const pipeline = `( videotestsrc is-live=true ${picture} ! video/x-raw,format=I420,width=${width},height=${height},framerate=25/1 ! ${encoder} name=pay0 pt=96 )`;
  const server = start('/usr/bin/python3', ['e2e/support/rtsp-server.py', String(port), pipeline]);
  port = Number(await server.firstLine);
  return { ...server, port, url: `rtsp://127.0.0.1:${port}/test` };
}

export function descendantsOf(pid) {
  const read = (path) => (existsSync(path) ? readFileSync(path, 'utf8') : '');
  try {
    const children = readdirSync(`/proc/${pid}/task`).flatMap((task) =>
      read(`/proc/${pid}/task/${task}/children`).split(' ').filter(Boolean).map(Number),
    );
    return children.flatMap((child) => [
      { pid: child, command: read(`/proc/${child}/cmdline`).replaceAll('\0', ' ') },
      ...descendantsOf(child),
    ]);
  } catch {
    return [];
  }
}

/** A process that has ended but has not been reaped is not running. */
export function isRunning(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

export async function ffprobe(path) {
  return JSON.parse(
    (
      await runProgram('ffprobe', [
        '-v',
        'error',
        '-count_packets',
        '-show_streams',
        '-show_format',
        '-of',
        'json',
        path,
      ])
    ).stdout,
  );
}
