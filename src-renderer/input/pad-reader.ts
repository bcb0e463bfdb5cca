import { ACTION_NAMES, type Action } from '@shared/contract/actions';
import type { PadProfile, StickBinding } from '@shared/contract/pad-profile';
import { recordOf } from '@shared/keyed';
import { AXES, type PerAxis } from '@shared/vehicle/axes';
import { controlsOf, isDown, sameControl, stickValue, type Pad } from './pad-controls';

const NEAR_CENTRE = 0.2;

const nameOf = (binding: StickBinding) =>
  controlsOf(binding)
    .map(({ source, index }) => `${source} ${index}`)
    .join();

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
  /** Axes that have reported. Until it is first moved, a trigger reads 0, which would be half a squeeze. */
  private readonly awake = new Set<number>();
  private held: Set<Action> | undefined;

  /** After a change of profile, nothing that is already down counts as pressed. */
  reset(): void {
    this.held = undefined;
  }

  read({ id, index, mapping, connected, axes, buttons }: Pad, { sticks, actions }: PadProfile): PadReading {
    axes.forEach((value, axis) => value !== 0 && this.awake.add(axis));
    const reported = axes.map((value, axis) => (this.awake.has(axis) ? value : NaN));
    const pad = { id, index, mapping, connected, buttons, axes: reported };
    const shifted = actions.shift !== undefined && isDown(pad, actions.shift);
    const applies = (control: string, atRest: boolean, shift: boolean, hasShiftedUse: boolean) => {
      if (atRest || !this.layers.has(control)) this.layers.set(control, shifted && hasShiftedUse);
      return this.layers.get(control) === shift;
    };

    const values = recordOf(AXES, (axis) => {
      const binding = sticks[axis];
      if (!binding) return 0;
      const value = stickValue(pad, binding);
      const shared = Object.values(sticks).some((other) => other.shift && nameOf(other) === nameOf(binding));
      return applies(nameOf(binding), Math.abs(value) < NEAR_CENTRE, binding.shift, shared) ? value : 0;
    });
    const held = new Set(
      ACTION_NAMES.filter((action) => {
        const binding = actions[action];
        if (!binding) return false;
        const down = isDown(pad, binding);
        const control = `${binding.source} ${binding.index}`;
        if (!down) this.layers.delete(control);
        const shared = Object.values(actions).some((other) => other.shift && sameControl(other, binding));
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
