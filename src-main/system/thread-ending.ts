// A thread can fail to end. It may be in a call to a disk that does not answer, or Node may deadlock as it winds the
// thread up (nodejs/node 54918). So nothing waits long for a thread's end, and no result is taken from it.

import type { Worker } from 'node:worker_threads';

const PATIENCE_MS = 3000;
const LAST_PATIENCE_MS = 5000;
const STUCK = 'A part of Leadline would not close, so Leadline ends by force.';

const alive = new Set<Worker>();
process.on('worker', (worker) => alive.add(worker.once('exit', () => alive.delete(worker))));

/** Returns whether a thread that is ending did so in time. */
export function endsInTime(ending: Promise<unknown>, patienceMs = PATIENCE_MS): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, patienceMs, false);
    void ending.then(() => resolve((clearTimeout(timer), true)));
  });
}

export async function endThread(worker: Worker): Promise<void> {
  await endsInTime(worker.terminate());
}

/** To be awaited just before the process exits, which would wait without limit for each thread. */
export async function endAllThreads(): Promise<void> {
  const ending = Promise.all([...alive].map((worker) => worker.terminate()));
  if (await endsInTime(ending, LAST_PATIENCE_MS)) return;
  console.error(STUCK);
  process.kill(process.pid, 'SIGKILL');
}
