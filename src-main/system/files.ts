import { randomUUID } from 'node:crypto';
import {
  link,
  mkdir,
  open,
  readdir,
  readFile,
  rename,
  rm,
  stat,
  statfs,
  type FileHandle,
} from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, messageOf, UserError } from '@shared/errors';
import { FOLDERS } from './paths';
import { SerialQueue } from './serial-queue';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'another program has it open',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
};

export const causeOf = (error: unknown): string => CAUSES[codeOf(error) ?? ''] ?? messageOf(error);

export async function readLimited(path: string, maxBytes: number): Promise<Buffer> {
  try {
    const info = await stat(path);
    if (info.size > maxBytes) throw new Error(`it is larger than ${Math.round(maxBytes / 1024)} kB`);
    if (info.isCharacterDevice()) throw new Error('it is a device, not a file');
    return await readFile(path);
  } catch (error) {
    throw new UserError(`Cannot read ${path}: ${causeOf(error)}.`, { cause: error });
  }
}

export const isMissing = (error: unknown): boolean => codeOf((error as Error).cause ?? error) === 'ENOENT';

const RENAME_PATIENCE_MS = 6000;
/** How Windows refuses while a virus scanner, an indexer or a backup has the file open. */
const HELD = ['EPERM', 'EBUSY', ...(process.platform === 'win32' ? ['EACCES'] : [])];

/** Every rename goes through here. */
export async function renamePatiently(from: string, to: string): Promise<void> {
  for (let waited = 0, pause = 10; ; waited += pause, pause = Math.min(2 * pause, 250)) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (waited >= RENAME_PATIENCE_MS || !HELD.includes(codeOf(error) ?? '')) throw error;
    }
    await sleep(pause);
  }
}

/** The mode of a file that holds passwords. */
export const OWNER_ONLY = 0o600;
/** Ends the name of a file that this run is still writing. */
export const OWN_TEMPORARY = `.${process.pid}.tmp`;

/** So that a power cut does not take back what has been written. Windows flushes only what is open for writing. */
export async function flushFile(path: string): Promise<void> {
  const file = await open(path, 'r+');
  await file.sync().finally(() => file.close());
}

/** The same for the names in a folder, where the system allows it. Windows does not. */
export async function flushFolder(folder: string): Promise<void> {
  await open(folder, 'r')
    .then((handle) => handle.sync().finally(() => handle.close()))
    .catch(() => {});
}

/** Writes and flushes a file beside `path`, for `place` to give it its name. */
async function writeWhole<T>(
  path: string,
  content: string | Uint8Array,
  mode: number | undefined,
  place: (temporary: string) => Promise<T>,
): Promise<T> {
  const temporary = `${path}.${randomUUID().slice(0, 8)}${OWN_TEMPORARY}`;
  try {
    await mkdir(dirname(path), { recursive: true });
    const file = await open(temporary, 'wx', mode);
    await file
      .writeFile(content)
      .then(() => file.sync())
      .finally(() => file.close());
    return await place(temporary);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw error;
  }
}

/** A crash or a full disk leaves the old file whole. */
export async function writeAtomically(
  path: string,
  content: string | Uint8Array,
  mode?: number,
): Promise<void> {
  try {
    await writeWhole(path, content, mode, (temporary) => renamePatiently(temporary, path));
    await flushFolder(dirname(path));
  } catch (error) {
    throw new UserError(`Cannot write ${path}: ${causeOf(error)}.`, { cause: error });
  }
}

/** A name that stays inside its folder, and that Windows accepts. */
export function safeFileName(name: string, fallback = 'unnamed'): string {
  const clean = name
    .replace(/^.*[\\/]/s, '')
    .replace(/[<>:"|?*\p{Cc}\p{Cf}]/gu, '_')
    .slice(-100)
    .replace(/^[. -]+|[. ]+$/g, '');
  return /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(clean) ? `_${clean}` : clean || fallback;
}

/** A UTC time for a file name: 2026-12-21_14-05-09Z. */
export const fileStamp = (date = new Date()): string =>
  `${date.toISOString().slice(0, 19).replace('T', '_').replaceAll(':', '-')}Z`;

/** Tries a name, and then the same with a number, until `take` finds one that is free. */
async function firstFree<T>(name: string, take: (candidate: string) => Promise<T>): Promise<T> {
  const extension = extname(name);
  for (let number = 1; ; number++) {
    try {
      return await take(
        number === 1 ? name : `${name.slice(0, name.length - extension.length)}-${number}${extension}`,
      );
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
  }
}

/** Creates a new file, numbering its name if that is taken. It never overwrites. */
export async function createNew(folder: string, name: string): Promise<{ file: FileHandle; name: string }> {
  await mkdir(folder, { recursive: true });
  return firstFree(name, async (free) => ({ file: await open(join(folder, free), 'wx'), name: free }));
}

const renames = new SerialQueue();

/** A link is refused where a rename would overwrite. FAT has no links, so there it looks first. */
async function moveUnlessTaken(from: string, to: string): Promise<void> {
  try {
    await link(from, to);
  } catch (error) {
    if (codeOf(error) === 'EEXIST') throw error;
    return renames.run(async () => {
      if (await stat(to).catch(() => undefined))
        throw Object.assign(new Error(`${to} exists`), { code: 'EEXIST' });
      await renamePatiently(from, to);
    });
  }
  await rm(from, { force: true, maxRetries: 5 }).catch(() => {});
}

/** Gives a whole file a name in `folder`, numbered if that is taken, and returns it. It never overwrites. */
export async function moveToNew(from: string, folder: string, name: string): Promise<string> {
  const taken = await firstFree(name, (free) => moveUnlessTaken(from, join(folder, free)).then(() => free));
  await flushFolder(folder);
  return taken;
}

/** Returns the name that the file got. It has none until it is whole and flushed. */
export async function writeNew(
  folder: string,
  name: string,
  content: string | Uint8Array,
  mode?: number,
): Promise<string> {
  try {
    return await writeWhole(join(folder, '.new'), content, mode, (temporary) =>
      moveToNew(temporary, folder, name),
    );
  } catch (error) {
    throw new UserError(`Cannot save ${name}: ${causeOf(error)}.`, { cause: error });
  }
}

/** A folder that does not exist yet is empty. */
export const namesIn = (folder: string): Promise<string[]> => readdir(folder).catch(() => []);

export async function freeBytes(folder: string): Promise<number> {
  try {
    const { bavail, bsize } = await statfs(folder);
    return bavail * bsize;
  } catch (error) {
    if (dirname(folder) === folder) throw error;
    return freeBytes(dirname(folder));
  }
}

/** Under a new name in the folder of exports. Returns its path within the data folder. */
export const saveExport = async (
  dataDir: string,
  name: string,
  content: string | Uint8Array,
  mode?: number,
): Promise<string> =>
  `${FOLDERS.exports}/${await writeNew(join(dataDir, FOLDERS.exports), name, content, mode)}`;

export const sizeOf = (path: string): Promise<number> =>
  stat(path).then(
    ({ size }) => size,
    () => 0,
  );
