import { mkdtemp, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf } from '@shared/errors';
import { flushFile, namesIn } from './files';
import { WORK_PREFIX } from './work-prefix';

// Whatever takes long to make is made in a hidden folder beside its place, and moved there when it is whole. The
// folder's name has its maker's process id, so that one which a kill has left is known for litter.

const STARTED = Date.now() - 1000 * process.uptime();
const OWNER = new RegExp(`^${WORK_PREFIX.replace('.', '\\.')}(\\d+)-`);

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

export async function clearDrafts(folder: string): Promise<void> {
  for (const name of (await namesIn(folder)).filter((each) => each.startsWith(WORK_PREFIX))) {
    const path = join(folder, name);
    const pid = Number(OWNER.exec(name)?.[1]);
    // This process may have been given the id of the one that was killed.
    const isOwn = pid === process.pid && ((await stat(path).catch(() => undefined))?.mtimeMs ?? 0) >= STARTED;
    if (!(pid === process.pid ? isOwn : pid && isAlive(pid)))
      await rm(path, { recursive: true, force: true }).catch(() => {});
  }
}

/** Runs `use` with an empty folder inside `parent`, which is gone afterwards whatever happens. */
export async function inDraftFolder<T>(parent: string, use: (folder: string) => Promise<T>): Promise<T> {
  await clearDrafts(parent);
  const folder = await mkdtemp(join(parent, `${WORK_PREFIX}${process.pid}-`));
  try {
    return await use(folder);
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** A file, or all in a folder, so that no power cut can leave it cut short under its final name. */
export async function flushAll(path: string): Promise<void> {
  if ((await stat(path)).isDirectory()) {
    for (const name of await readdir(path)) await flushAll(join(path, name));
    return;
  }
  await flushFile(path);
}
