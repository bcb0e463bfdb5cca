import { createHash } from 'node:crypto';
import { constants } from 'node:fs';
import { mkdir, open, realpath } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, UserError } from '@shared/errors';

/** Long enough for a command to finish its edit, or for a console that was killed to go. */
const PATIENCE_MS = 1500;
const RETRY_MS = 50;
/** Runtimes differ in whether they pad a shorter name, and would then not see each other's. */
const SOCKET_NAME_BYTES = 108;
const BSD_EXCLUSIVE_LOCK = 0x20;

export type Release = () => Promise<void>;

/** The system itself holds the lock, and drops it when the process ends in any way. So none is ever left behind. */
async function take(folder: string): Promise<Release> {
  if (process.platform === 'darwin') {
    const { O_CREAT, O_NONBLOCK } = constants;
    const file = await open(join(folder, 'lock'), O_CREAT | O_NONBLOCK | BSD_EXCLUSIVE_LOCK);
    return () => file.close();
  }
  const name = `leadline-${createHash('sha256').update(folder).digest('hex')}`;
  const path =
    process.platform === 'win32' ? `\\\\.\\pipe\\${name}` : `\0${name}`.padEnd(SOCKET_NAME_BYTES, '-');
  const server = createServer((socket) => socket.destroy()).unref();
  await new Promise<void>((taken, refused) => server.once('error', refused).listen(path, taken));
  return () => new Promise((released) => server.close(() => released()));
}

/** Nothing, while another has it. */
async function tryLock(dataDir: string): Promise<Release | undefined> {
  try {
    return await take(await realpath(dataDir).catch(() => resolve(dataDir)));
  } catch (error) {
    if (['EADDRINUSE', 'EAGAIN', 'EACCES'].includes(codeOf(error) ?? '')) return undefined;
    throw error;
  }
}

/** Makes this process the one writer of a data folder. */
export async function lockFolder(dataDir: string): Promise<Release> {
  // A folder that cannot be made must not keep the vehicle from being flown.
  await mkdir(dataDir, { recursive: true }).catch(() => {});
  for (let waited = 0; waited <= PATIENCE_MS; waited += RETRY_MS) {
    const release = await tryLock(dataDir);
    if (release) return release;
    await sleep(RETRY_MS);
  }
  throw new UserError(
    `Another Leadline is using the data folder ${dataDir}. Work in that one, close it, or give another --data-dir.`,
  );
}

export async function isLocked(dataDir: string): Promise<boolean> {
  const release = await tryLock(dataDir);
  await release?.();
  return !release;
}
