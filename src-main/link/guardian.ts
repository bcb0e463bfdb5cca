import { spawn, type ChildProcess } from 'node:child_process';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import type { Alarm } from '@shared/contract/flight';
import type { VehiclePort } from '../ports/open-port';
import { distPath } from '../system/paths';
import { readVersioned } from '../system/versioned-json';
import type { FlightSession } from './flight-session';
import type { GuardianNote, GuardianOrders, Peril } from './guardian-messages';

const HEARTBEAT_MS = 100;
const RESTART_PAUSE_MS = 1000;
/** It runs almost no code, so it needs no compiler and hardly any heap. */
const SMALL = ['--no-opt', '--max-semi-space-size=1'];
const UNGUARDED =
  'The guardian is not running, so nothing would stop the thrusters if Leadline died. If this stays, reinstall Leadline.';

const notePathIn = (dataDir: string) => join(dataDir, 'guardian.json');
const noteSchema = z.object({
  version: z.literal(1),
  at: z.iso.datetime(),
  cause: z.enum(['died', 'hung']),
  stopped: z.boolean(),
}) satisfies z.ZodType<GuardianNote>;

/**
 * Keeps a guardian process beside a session, until the function that it returns is called. It is started with the link,
 * so that arming never waits for it. `problem` hears when there is none, and nothing once there is.
 */
export function guard(
  session: FlightSession,
  port: VehiclePort,
  dataDir: string,
  problem: (text: string | undefined) => void,
): () => void {
  const stopBytes = [...session.stopBytes];
  const orders: GuardianOrders = { port, stopBytes, stationPid: process.pid, notePath: notePathIn(dataDir) };
  let child: ChildProcess | undefined;
  let restart: NodeJS.Timeout | undefined;
  let told: Peril = 'stopped';

  function start(): void {
    const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
    const started = (child = spawn(process.execPath, [...SMALL, distPath('guardian.cjs')], {
      env,
      detached: true,
      windowsHide: true,
      stdio: ['pipe', 'pipe', 'ignore'],
    }));
    // One that cannot be started closes too.
    started.on('error', () => {});
    started.on('close', () => {
      if (child !== started) return;
      problem(UNGUARDED);
      restart = setTimeout(start, RESTART_PAUSE_MS);
    });
    started.stdout?.on('data', () => problem(undefined));
    started.stdin?.on('error', () => {}).write(`${JSON.stringify(orders)}\n`);
  }

  function beat(): void {
    if (!child && session.status?.link === 'live') start();
    const peril = session.status?.armed ? 'armed' : session.isKnownStopped ? 'stopped' : 'unconfirmed';
    if (peril !== 'stopped' || told !== 'stopped') child?.stdin?.write(`${peril}\n`);
    told = peril;
  }

  // The status that says armed comes before the first bytes that carry thrust.
  session.on('status', beat);
  const heart = setInterval(beat, HEARTBEAT_MS);
  return () => {
    session.off('status', beat);
    clearInterval(heart);
    clearTimeout(restart);
    child?.kill('SIGKILL');
    child = undefined;
    problem(undefined);
  };
}

/** What a guardian did since the last start, said once. Taking the note tells one that is still trying to give way. */
export async function takeGuardianNote(dataDir: string): Promise<Omit<Alarm, 'id'> | undefined> {
  const path = notePathIn(dataDir);
  const note = await readVersioned(path, 1, noteSchema).catch(() => undefined);
  if (!note) return undefined;
  await rm(path, { force: true }).catch(() => {});
  const when = new Date(note.at).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
  const what = `Leadline ${note.cause === 'hung' ? 'hung' : 'ended abruptly'} while armed, on ${when}.`;
  return note.stopped
    ? { level: 'caution', text: `${what} Its guardian stopped the thrusters. Check where the vehicle is.` }
    : {
        level: 'alarm',
        text: `${what} Its guardian could not confirm a stop. If there is no link now, switch the vehicle's power off.`,
      };
}
