import { rm } from 'node:fs/promises';
import { UserError } from '@shared/errors';
import { isMissing, renamePatiently } from './files';

/** Somewhat longer than a window offers to undo it. */
const KEPT_MS = 20_000;

/** One that a kill leaves is cleared at the next start, as every `.tmp` is. */
const asideOf = (path: string) => `${path}.removed.tmp`;
const timers = new Map<string, NodeJS.Timeout>();

/** Deletes files, in a way that `bringBack` can undo for a short while. It needs no room on the disk. */
export async function takeAway(paths: string[]): Promise<void> {
  for (const path of paths) {
    await renamePatiently(path, asideOf(path)).catch(
      (error: Error) => isMissing(error) || Promise.reject(error),
    );
    clearTimeout(timers.get(path));
    const purge = () => (timers.delete(path), rm(asideOf(path), { force: true }).catch(() => {}));
    timers.set(path, setTimeout(() => void purge(), KEPT_MS).unref());
  }
}

export async function bringBack(paths: string[]): Promise<void> {
  if (!paths.every((path) => timers.has(path))) throw new UserError('It is too late to bring that back.');
  for (const path of paths) {
    clearTimeout(timers.get(path));
    timers.delete(path);
    await renamePatiently(asideOf(path), path).catch(
      (error: Error) => isMissing(error) || Promise.reject(error),
    );
  }
}
