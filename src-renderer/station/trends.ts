import { create } from 'zustand';
import type { Diagnostics } from '@shared/camera/state';
import { recordOf } from '@shared/keyed';
import { liveFeed } from './feed';
import { useStation } from './store';

export const HEALTH_CHANNELS = ['humidity', 'tetherVoltage', 'railCurrent', 'waterTemperature'] as const;
const INTERVAL_MS = 5000;
const MOST_POINTS = 720;

/** Slow readings over the last hour or so, kept whichever page is open. */
export const useTrends = create(() => ({
  camera: [] as Diagnostics[],
  health: [] as { at: number; values: Record<(typeof HEALTH_CHANNELS)[number], number> }[],
}));

export function keepTrends(): void {
  setInterval(() => {
    const values = recordOf(HEALTH_CHANNELS, (channel) => liveFeed.read(channel));
    useTrends.setState(({ health }) => ({
      health: [...health, { at: performance.now(), values }].slice(-MOST_POINTS),
    }));
  }, INTERVAL_MS);
  useStation.subscribe(({ camera }) => {
    const history = useTrends.getState().camera;
    const next = camera?.diagnostics;
    if (next && Math.abs(next.at - (history.at(-1)?.at ?? 0)) >= 0.75 * INTERVAL_MS)
      useTrends.setState({ camera: [...history, next].slice(-MOST_POINTS) });
  });
}
