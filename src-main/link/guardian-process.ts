import { existsSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { loadPortDriver } from '../ports/open-port';
import { monotonic } from '../system/clock';
import { raisePriority } from '../system/priority';
import type { GuardianNote, GuardianOrders, Peril } from './guardian-messages';
import { stopVehicle } from './stop-vehicle';

// The guardian. It stops the vehicle when the station cannot, and has no bytes but those that stop it.

const TICK_MS = 50;
/** A tick that is this late shows that the whole computer stood still, so the station's silence proves nothing. */
const LATE_TICK = 0.5;
/** Seconds of silence. By the first, the control loop has disarmed. By the second, the station is taken to be hung. */
const SILENCE = { suspect: 1.5, certain: 2.4 };
/** Seconds for which it keeps trying after the station has gone, and for which it does so though a new one has started. */
const TRYING = { longest: 10, least: 1 };

let peril: Peril = 'stopped';
let silence = 0;
let goneAt: number | undefined;
let wake = (): void => {};

const isStationAlive = (): boolean => goneAt === undefined && silence < SILENCE.suspect;

/** Returns once the station has died or fallen silent, with the vehicle not known to have stopped. */
async function watch(): Promise<void> {
  while (isStationAlive()) await new Promise<void>((woken) => (wake = woken));
}

async function rescue(orders: GuardianOrders): Promise<void> {
  const { notePath } = orders;
  const cause = goneAt === undefined ? 'hung' : 'died';
  const note: GuardianNote = { version: 1, at: new Date().toISOString(), cause, stopped: false };
  // A disk that is slow or full must not hold up the stop.
  const write = () =>
    writeFile(notePath, JSON.stringify(note)).then(
      () => true,
      () => false,
    );
  let noted = false;
  const noting = mkdir(dirname(notePath), { recursive: true })
    .then(write)
    .then((written) => (noted = written))
    .catch(() => {});
  const isRelieved = () => noted && !existsSync(notePath);
  const isOver = () => {
    const tried = monotonic() - (goneAt ?? Infinity);
    return isStationAlive() || tried > TRYING.longest || (tried > TRYING.least && isRelieved());
  };
  const executioner = setInterval(() => {
    // Its pipe is still open, so this id is still the station's.
    if (goneAt === undefined && peril === 'armed' && silence >= SILENCE.certain) end(orders.stationPid);
  }, TICK_MS);
  note.stopped = await stopVehicle(orders.port, Uint8Array.from(orders.stopBytes), isOver);
  clearInterval(executioner);
  await noting;
  if (!isRelieved()) await write();
  while (goneAt === undefined && !isStationAlive()) await sleep(TICK_MS);
  // A station that has woken tells of its stall itself.
  if (isStationAlive()) await rm(notePath, { force: true }).catch(() => {});
  else process.exit();
}

function end(pid: number): void {
  try {
    process.kill(pid, 'SIGKILL');
  } catch {
    // It has just gone.
  }
}

/** Silence is counted in this process's own ticks, and only while something could be turning. */
async function countSilence(): Promise<void> {
  while (peril !== 'stopped') {
    const before = monotonic();
    await sleep(TICK_MS);
    const tick = monotonic() - before;
    if (tick < LATE_TICK) silence += tick;
    else if (silence < SILENCE.suspect) silence = 0;
    wake();
  }
  silence = 0;
}

async function serve(orders: GuardianOrders): Promise<void> {
  raisePriority();
  await loadPortDriver(orders.port.address);
  process.stdout.on('error', () => {}).write('ready\n');
  for (;;) {
    await watch();
    if (peril === 'stopped') process.exit();
    await rescue(orders);
  }
}

let counting: Promise<void> | undefined;
createInterface(process.stdin)
  .on('line', (line) => {
    if (line.startsWith('{')) return void serve(JSON.parse(line) as GuardianOrders);
    peril = line as Peril;
    silence = 0;
    counting ??= countSilence().then(() => (counting = undefined));
  })
  .on('error', () => {})
  .on('close', () => {
    goneAt = monotonic();
    wake();
  });
