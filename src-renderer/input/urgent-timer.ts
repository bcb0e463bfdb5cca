/**
 * Runs `work` over and over, ahead of whatever else the page has queued. An ordinary timer waits behind telemetry and
 * drawing, long enough on a busy computer for the pilot's input to expire, and animation frames stop when nothing is
 * drawn.
 */
export function repeatUrgently(work: () => void, delayMs: () => number): void {
  const run = () => {
    try {
      work();
    } finally {
      // From the end of the work, so that the rest of the page always has its turn.
      // Not every browser that can watch has task priorities.
      if (typeof scheduler === 'undefined') setTimeout(run, delayMs());
      else void scheduler.postTask(run, { delay: delayMs(), priority: 'user-blocking' });
    }
  };
  run();
}
