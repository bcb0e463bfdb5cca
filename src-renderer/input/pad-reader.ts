import { ACTION_NAMES, type Action } from '@shared/contract/actions';
import type { PadProfile, PressBinding, StickBinding } from '@shared/contract/pad-profile';
import { AXES, recordOf, type PerAxis } from '@shared/control/axes';
import { shapeStick } from '@shared/control/stick-shape';

/** As much of a `Gamepad` as is used. */
export interface Pad {
  id: string;
  index: number;
  mapping: string;
  connected: boolean;
  axes: readonly number[];
  buttons: readonly { pressed: boolean }[];
}

export const PRESS_THRESHOLD = 0.6;
const NEAR_CENTRE = 0.2;

export function stickValue({ axes }: Pad, binding: StickBinding): number {
  const [low, rest, high] = binding.calibration;
  const offset = (axes[binding.axis] ?? rest) - rest;
  const travel = offset < 0 ? rest - low : high - rest;
  return travel > 0.05 ? shapeStick(((binding.inverted ? -1 : 1) * offset) / travel, binding) : 0;
}

export function isDown({ axes, buttons }: Pad, { source, index }: PressBinding): boolean {
  if (source === 'button') return buttons[index]?.pressed ?? false;
  return (axes[index] ?? 0) * (source === 'axis+' ? 1 : -1) > PRESS_THRESHOLD;
}

export interface PadReading {
  sticks: PerAxis;
  held: Set<Action>;
  /** Those that went down since the last reading. */
  pressed: Action[];
}

/** Reads one pad through its profile. */
export class PadReader {
  /** Whether shift was down when each control left its rest. It keeps that meaning until it is back. */
  private readonly layers = new Map<string, boolean>();
  private held: Set<Action> | undefined;

  /** After a change of profile, nothing that is already down counts as pressed. */
  reset(): void {
    this.held = undefined;
  }

  read(pad: Pad, { sticks, actions }: PadProfile): PadReading {
    const shifted = actions.shift !== undefined && isDown(pad, actions.shift);
    const applies = (control: string, atRest: boolean, shift: boolean, hasShiftedUse: boolean) => {
      if (atRest || !this.layers.has(control)) this.layers.set(control, shifted && hasShiftedUse);
      return this.layers.get(control) === shift;
    };

    const values = recordOf(AXES, (axis) => {
      const binding = sticks[axis];
      if (!binding) return 0;
      const value = stickValue(pad, binding);
      const shared = Object.values(sticks).some((other) => other.shift && other.axis === binding.axis);
      return applies(`stick ${binding.axis}`, Math.abs(value) < NEAR_CENTRE, binding.shift, shared)
        ? value
        : 0;
    });
    const held = new Set(
      ACTION_NAMES.filter((action) => {
        const binding = actions[action];
        if (!binding) return false;
        const down = isDown(pad, binding);
        const control = `${binding.source} ${binding.index}`;
        if (!down) this.layers.delete(control);
        const shared = Object.values(actions).some(
          (other) => other.shift && other.source === binding.source && other.index === binding.index,
        );
        // Disarm is one press, whatever else is held.
        return down && (applies(control, false, binding.shift, shared) || action === 'disarm');
      }),
    );
    // A button that is down when a pad is first seen may be a ghost's, stuck since its last report.
    const before = this.held ?? held;
    this.held = held;
    return { sticks: values, held, pressed: [...held].filter((action) => !before.has(action)) };
  }
}
