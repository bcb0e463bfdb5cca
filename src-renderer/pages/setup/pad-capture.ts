import { useEffect, useState } from 'react';
import type { Action } from '@shared/contract/actions';
import type { PadProfile } from '@shared/contract/pad-profile';
import { messageOf } from '@shared/errors';
import type { Axis } from '@shared/vehicle/axes';
import { Binder, type Progress } from '../../input/binder';
import { connectedPads } from '../../input/input-loop';
import { useInput } from '../../input/input-store';
import type { Pad } from '../../input/pad-controls';
import { warn } from '../../station/toast-store';

const POLL_MS = 40;

let editors = 0;

/** A browser may reuse a pad's object, so each reading is a copy. */
const snapshot = (): Pad[] =>
  connectedPads().map(({ id, index, mapping, connected, axes, buttons }) => ({
    id,
    index,
    mapping,
    connected,
    axes: [...axes],
    buttons: buttons.map(({ pressed, value }) => ({ pressed, value })),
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

/** Calls `each` as the binding of `name` gets on, and says why when it is refused. Returns a function that ends it. */
export function watchBinding(
  name: Axis | Action,
  profile: PadProfile,
  pad: Pad,
  each: (progress: Progress | { stage: 'refused'; edit?: undefined }) => void,
): () => void {
  const binder = new Binder(name, profile, snapshot().find(({ index }) => index === pad.index) ?? pad);
  let told = '';
  const stop = watchPad(pad, (now) => {
    try {
      const progress = binder.see(now, performance.now());
      if (progress.stage === 'done') stop();
      if (JSON.stringify(progress) !== told) each(progress);
      told = JSON.stringify(progress);
    } catch (error) {
      stop();
      warn(messageOf(error));
      each({ stage: 'refused' });
    }
  });
  return stop;
}

/** While the caller is shown, no stick or button but Disarm acts. */
export function useEditing(): void {
  useEffect(() => {
    editors++;
    useInput.setState({ editing: true });
    return () => useInput.setState({ editing: --editors > 0 });
  }, []);
}
