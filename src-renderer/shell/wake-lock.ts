import { useStation } from '../station/store';

/** The screen must not sleep under a pilot who is touching only the gamepad. A browser drops the lock when hidden. */
export function keepScreenAwake(): void {
  let lock: Promise<WakeLockSentinel | undefined> | undefined;
  const update = () => {
    const wanted = !!useStation.getState().flight && !document.hidden && 'wakeLock' in navigator;
    if (wanted) lock ??= navigator.wakeLock.request('screen').catch(() => undefined);
    else lock = void lock?.then((held) => held?.release());
  };
  useStation.subscribe(update);
  document.addEventListener('visibilitychange', update);
}
