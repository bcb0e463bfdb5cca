// On Linux, a program that is started while a window's process is being launched inherits that process's end of its
// socket. For as long as the program runs, Electron cannot learn of that window's crash, and so cannot reload it.

import { setTimeout as sleep } from 'node:timers/promises';

const POLL_MS = 5;
const PATIENCE_MS = 5000;

const launches = new Set<Promise<void>>();

export function noteLaunch(isOver: () => boolean): void {
  const wait = async () => {
    for (let waited = 0; waited < PATIENCE_MS && !isOver(); waited += POLL_MS) await sleep(POLL_MS);
  };
  const launch: Promise<void> = wait().finally(() => launches.delete(launch));
  launches.add(launch);
}

/** To be awaited just before a program that lasts is started. */
export async function betweenLaunches(): Promise<void> {
  while (launches.size > 0) await Promise.all(launches);
}
