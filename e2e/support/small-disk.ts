import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, start } from './processes';

/** A folder on a disk of its own, which lasts until the test cleans up. */
export async function smallDisk(megabytes) {
  const mount = scratchFolder();
  const script = `mount -t tmpfs -o size=${megabytes}m disk "$0" && echo mounted && exec cat`;
  const holder = start('unshare', ['--map-root-user', '--mount', 'sh', '-c', script, mount]);
  await holder.firstLine;
  const folder = `/proc/${holder.child.pid}/root${mount}`;
  const filler = join(folder, 'filler');
  return {
    folder,
    fill() {
      try {
        writeFileSync(filler, Buffer.alloc(megabytes << 20));
      } catch (error) {
        if (error.code !== 'ENOSPC') throw error;
      }
    },
    free: () => rmSync(filler),
  };
}
