import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { MediaEntry } from '@shared/contract/state';
import { UserError } from '@shared/errors';
import { freeBytes, namesIn } from '../../system/files';

/** Before the extension of a recording in progress, and of a download that has not arrived whole. */
export const UNFINISHED = '.unfinished';
export const PARTIAL = '.partial';
/** Recording and fetching stop with this much left, so that the dive log and the system can carry on. */
export const DISK_RESERVE_BYTES = 500e6;

const sizeText = (bytes: number) =>
  bytes < 1e9 ? `${Math.ceil(bytes / 1e6)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;

export async function checkRoom(path: string, bytes: number): Promise<void> {
  if ((await freeBytes(path)) < bytes + DISK_RESERVE_BYTES)
    throw new UserError(
      `The disk has no room for ${sizeText(bytes)} more, beside the ${sizeText(DISK_RESERVE_BYTES)} that Leadline keeps free. Delete old dives or recordings.`,
    );
}

export function kindOf(name: string): MediaEntry['kind'] | undefined {
  return /\.(jpe?g|png)$/i.test(name) ? 'still' : /\.(mkv|mp4|bin)$/i.test(name) ? 'video' : undefined;
}

/** Newest first. */
export async function listMedia(folder: string, names?: string[]): Promise<MediaEntry[]> {
  const entries = await Promise.all(
    (names ?? (await namesIn(folder))).map(async (name): Promise<MediaEntry[]> => {
      const kind = kindOf(name);
      const info = await stat(join(folder, name)).catch(() => undefined);
      const partial = name.includes(PARTIAL) || name.includes(UNFINISHED);
      return kind && info?.size ? [{ name, kind, bytes: info.size, modifiedAt: info.mtimeMs, partial }] : [];
    }),
  );
  return entries.flat().sort((a, b) => b.modifiedAt - a.modifiedAt);
}
