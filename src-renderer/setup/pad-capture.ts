import { useEffect, useState } from 'react';
import type { PressBinding } from '@shared/contract/pad-profile';
import { connectedPads } from '../input/input-loop';
import { PRESS_THRESHOLD, type Pad } from '../input/pad-reader';

const POLL_MS = 40;

/** A browser may reuse a pad's object, so each reading is a copy. */
const snapshot = (): Pad[] =>
  connectedPads().map(({ id, index, mapping, connected, axes, buttons }) => ({
    id,
    index,
    mapping,
    connected,
    axes: [...axes],
    buttons: buttons.map(({ pressed }) => ({ pressed })),
  }));

export function usePads(): Pad[] {
  const [pads, setPads] = useState(snapshot);
  useEffect(() => {
    const timer = setInterval(
      () => setPads((shown) => (JSON.stringify(shown) === JSON.stringify(snapshot()) ? shown : snapshot())),
      POLL_MS,
    );
    return () => clearInterval(timer);
  }, []);
  return pads;
}

/** Calls `each` with the pad as it is now, until the returned function is called. */
export function watchPad({ index }: Pad, each: (now: Pad) => void): () => void {
  const timer = setInterval(() => snapshot().forEach((pad) => pad.index === index && each(pad)), POLL_MS / 2);
  return () => clearInterval(timer);
}

/** The axis that has moved furthest from where it was. Triggers and knobs need not rest at zero. */
export function movedAxis(before: Pad, now: Pad): { axis: number; change: number } | undefined {
  const moves = now.axes.map((value, axis) => ({ axis, change: value - (before.axes[axis] ?? 0) }));
  return moves
    .filter(({ change }) => Math.abs(change) > 0.5)
    .sort((a, b) => Math.abs(b.change) - Math.abs(a.change))[0];
}

export function newPress(
  before: Pad,
  now: Pad,
  ignored: PressBinding | undefined,
): Omit<PressBinding, 'shift'> | undefined {
  const isIgnored = (source: string, index: number) => ignored?.source === source && ignored.index === index;
  const index = now.buttons.findIndex(
    ({ pressed }, i) => pressed && !before.buttons[i]?.pressed && !isIgnored('button', i),
  );
  if (index >= 0) return { source: 'button', index };
  const { axis, change = 0 } = movedAxis(before, now) ?? {};
  const source = change > 0 ? 'axis+' : 'axis-';
  return axis !== undefined &&
    now.axes[axis]! * Math.sign(change) > PRESS_THRESHOLD &&
    !isIgnored(source, axis)
    ? { source, index: axis }
    : undefined;
}
