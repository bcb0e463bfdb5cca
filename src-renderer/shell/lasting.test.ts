import { afterEach, expect, it, vi } from 'vitest';
import { create } from 'zustand';
import { lasting } from './lasting';

afterEach(() => vi.useRealTimers());

it('passes over stutters, however many, and clears at once', () => {
  vi.useFakeTimers();
  const player = create(() => ({ frozen: true, dropped: 0 }));
  const lost = lasting(player, ({ frozen }) => frozen, 1000);
  const after = (ms, change) => (player.setState(change), vi.advanceTimersByTime(ms), lost.getState().holds);
  expect(after(0, {})).toBe(true);
  for (let i = 0; i < 3; i++)
    expect([after(40, { frozen: false }), after(999, { frozen: true })]).toEqual([false, false]);
  expect([after(1, { dropped: 1 }), after(0, { frozen: false })]).toEqual([true, false]);
});
