import { constants, setPriority } from 'node:os';

/** For what stands between a stick and the wire. Windows allows it to anyone; Linux only to a privileged user. */
export function raisePriority(pid = 0): void {
  try {
    setPriority(pid, constants.priority.PRIORITY_ABOVE_NORMAL);
  } catch {
    // It runs as it would have.
  }
}

/** For a worker thread whose work can wait, and the programs that it starts. Only on Linux has a thread its own. */
export function lowerThreadPriority(pid = 0): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(pid, constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // It was lower already.
  }
}
