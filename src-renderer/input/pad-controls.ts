import { HAT_SOURCES, type Control, type StickBinding, type Trigger } from '@shared/contract/pad-profile';
import { shapeStick } from '@shared/control/drive/stick-shape';
import { clamp } from '@shared/maths/scalar';

/** As much of a `Gamepad` as is used. */
export interface Pad {
  id: string;
  index: number;
  mapping: string;
  connected: boolean;
  axes: readonly number[];
  buttons: readonly { pressed: boolean; value?: number }[];
}

const PRESS_THRESHOLD = 0.6;
/** A hat is one axis, in eight steps clockwise from −1 for up. At rest it reads 9/7 or more. */
export const HAT_REST = 1.2;
const HAT_STEP = 2 / 7;

/** 0 for up, to 7 for up and left; NaN for any other reading. */
export function hatPosition(value: number): number {
  const steps = (value + 1) / HAT_STEP;
  return Math.abs(value) < HAT_REST && Math.abs(steps - Math.round(steps)) < 0.2 ? Math.round(steps) : NaN;
}

/** Nothing for an axis that is missing, has not reported yet, or is a hat at rest. */
function axisValue({ axes }: Pad, index: number): number | undefined {
  const value = axes[index] ?? NaN;
  return Math.abs(value) < HAT_REST ? value : undefined;
}

export function isDown(pad: Pad, { source, index }: Control): boolean {
  if (source === 'button') return pad.buttons[index]?.pressed ?? false;
  const value = axisValue(pad, index) ?? 0;
  if (source === 'axis+' || source === 'axis-')
    return value * (source === 'axis+' ? 1 : -1) > PRESS_THRESHOLD;
  // A diagonal presses both of its neighbours.
  return [7, 0, 1].includes((hatPosition(value) - 2 * HAT_SOURCES.indexOf(source) + 8) % 8);
}

/** How far a trigger is squeezed, from 0 to 1. */
function squeeze(pad: Pad, trigger: Trigger): number {
  const { source, index, rest } = trigger;
  if (source !== 'axis+' && source !== 'axis-')
    return (source === 'button' && pad.buttons[index]?.value) || Number(isDown(pad, trigger));
  const travel = (source === 'axis+' ? 1 : -1) - rest;
  return travel === 0 ? 0 : clamp(((axisValue(pad, index) ?? rest) - rest) / travel, 0, 1);
}

export function stickValue(pad: Pad, binding: StickBinding): number {
  const sign = binding.inverted ? -1 : 1;
  if (!('axis' in binding))
    return shapeStick(sign * (squeeze(pad, binding.positive) - squeeze(pad, binding.negative)), binding);
  const [low, rest, high] = binding.calibration;
  const offset = (axisValue(pad, binding.axis) ?? rest) - rest;
  const travel = offset < 0 ? rest - low : high - rest;
  return travel > 0.05 ? shapeStick((sign * offset) / travel, binding) : 0;
}

/** Each control that a stick binding listens to. */
export const controlsOf = (binding: StickBinding): Control[] =>
  'axis' in binding
    ? [
        { source: 'axis+', index: binding.axis },
        { source: 'axis-', index: binding.axis },
      ]
    : [binding.positive, binding.negative];

export const sameControl = (a: Control, b: Control): boolean => a.source === b.source && a.index === b.index;
