/** A Windows tablet with a USB adapter as it leaves the factory. Seconds, and the share of replies that are lost. */
export const WINDOWS_LINK = { adapterLatency: 0.016, timerTick: 0.0156, lostShare: 0.02 };

/** When a Windows timer that was set for `time` fires. */
export const onTimerTick = (time: number): number =>
  Math.ceil(time / WINDOWS_LINK.timerTick - 1e-9) * WINDOWS_LINK.timerTick;
