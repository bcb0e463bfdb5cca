import { ACTION_NAMES, actionInfo, STICKS, type Action } from '@shared/contract/actions';
import type { Control, PadProfile, PressBinding, StickBinding } from '@shared/contract/pad-profile';
import { AXES, type Axis } from '@shared/vehicle/axes';
import { UserError } from '@shared/errors';
import { controlsOf, sameControl } from './pad-controls';

/** Each side of a calibrated stick must reach this far, or a nudge would be full thrust. */
const LEAST_TRAVEL = 0.45;
const UNTOUCHED = 0.1;

export const without = <T>(bindings: Record<string, T>, gone: (name: string) => boolean): Record<string, T> =>
  Object.fromEntries(Object.entries(bindings).filter(([name]) => !gone(name)));

/** A changed profile, and the labels of whatever lost its control to the change. */
export interface Edit {
  profile: PadProfile;
  displaced: string[];
}

/** Frees controls for `name`. Disarm and Shift act on both layers, so they share a control with nothing. */
function freed(
  { sticks, actions }: PadProfile,
  name: Axis | Action,
  controls: Control[],
  shift: boolean,
): Edit {
  const onBothLayers = (each: string) => each === 'disarm' || each === 'shift';
  const clashes = (other: string, its: Control[], itsShift: boolean) =>
    other !== name &&
    (itsShift === shift || onBothLayers(other) || onBothLayers(name)) &&
    its.some((control) => controls.some((wanted) => sameControl(control, wanted)));
  const lostActions = ACTION_NAMES.filter(
    (each) => actions[each] && clashes(each, [actions[each]], actions[each].shift),
  );
  const lostSticks = AXES.filter(
    (each) => sticks[each] && clashes(each, controlsOf(sticks[each]), sticks[each].shift),
  );
  if (lostActions.includes('disarm'))
    throw new UserError('That control is Disarm. Bind Disarm to another one first.');
  return {
    profile: {
      sticks: without(sticks, (each) => lostSticks.includes(each as Axis)),
      actions: without(actions, (each) => lostActions.includes(each as Action)),
    },
    displaced: [
      ...lostSticks.map((each) => STICKS[each].label),
      ...lostActions.map((each) => actionInfo(each).label),
    ],
  };
}

export function withAction(before: PadProfile, name: Action, binding: PressBinding): Edit {
  const { profile, displaced } = freed(before, name, [binding], binding.shift);
  return { profile: { ...profile, actions: { ...profile.actions, [name]: binding } }, displaced };
}

export function withStick(before: PadProfile, name: Axis, binding: StickBinding): Edit {
  const { profile, displaced } = freed(before, name, controlsOf(binding), binding.shift);
  return { profile: { ...profile, sticks: { ...profile.sticks, [name]: binding } }, displaced };
}

/** From each axis's lowest and highest reading, and where it now rests. One that was not touched stays as it was. */
export function calibrated(
  profile: PadProfile,
  ranges: readonly [number, number][],
  rests: readonly number[],
): PadProfile {
  const sticks = { ...profile.sticks };
  const faults: string[] = [];
  for (const name of AXES) {
    const binding = sticks[name];
    if (!binding || !('axis' in binding)) continue;
    const [low, high] = ranges[binding.axis] ?? [0, 0];
    const rest = rests[binding.axis] ?? 0;
    if (high - low < UNTOUCHED) continue;
    const short = [rest - low, high - rest].filter((travel) => travel < LEAST_TRAVEL).length;
    if (short === 0) sticks[name] = { ...binding, calibration: [low, rest, high] };
    else
      faults.push(
        `${STICKS[name].label} (axis ${binding.axis}) ${short === 1 ? 'moved fully one way only' : 'moved too little'}`,
      );
  }
  if (faults.length > 0)
    throw new UserError(
      `Not calibrated: ${faults.join('; ')}. Move each to both its ends, and let go before you finish.`,
    );
  return { ...profile, sticks };
}
