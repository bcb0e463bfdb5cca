import { STICKS, type Action } from '@shared/contract/actions';
import { bindStick, bindTriggers, type PadProfile } from '@shared/contract/pad-profile';
import type { Axis } from '@shared/vehicle/axes';
import { UserError } from '@shared/errors';
import { Gesture, type Movement } from './gesture';
import { isDown, sameControl, type Pad } from './pad-controls';
import { withAction, withStick, type Edit } from './profile-edits';

export const isStick = (name: Axis | Action): name is Axis => Object.hasOwn(STICKS, name);

export interface Progress {
  /** `opposite`: a trigger or a button has been moved for a stick, and its partner is wanted. */
  stage: 'move' | 'release' | 'opposite' | 'done';
  /** The best reading of the gesture so far. */
  edit?: Edit;
}

/** Binds one stick or action to whatever the user moves. */
export class Binder {
  private gesture: Gesture;
  private positive: Movement | undefined;
  private shift: boolean | undefined;

  constructor(
    private readonly name: Axis | Action,
    private readonly profile: PadProfile,
    pad: Pad,
  ) {
    this.gesture = this.watch(pad);
  }

  /** Throws a `UserError` when the control cannot be had. */
  see(pad: Pad, nowMs: number): Progress {
    const { name, profile, positive } = this;
    const movement = this.gesture.see(pad, nowMs);
    if (!movement) return { stage: positive ? 'opposite' : 'move' };
    const { source, index, rest, twoWay, done } = movement;
    const stage = done ? 'done' : 'release';
    const shift = (this.shift ??=
      name !== 'shift' && name !== 'disarm' && !!profile.actions.shift && isDown(pad, profile.actions.shift));
    if (!isStick(name)) return { stage, edit: withAction(profile, name, { source, index, shift }) };

    if (positive) {
      if (done && sameControl(positive, movement))
        throw new UserError('Use a different trigger or button for each way.');
      return {
        stage,
        edit: done
          ? withStick(profile, name, bindTriggers({ positive, negative: movement, shift }))
          : undefined,
      };
    }
    if (twoWay) {
      // A stick rests a little off zero by chance; a knob's neutral is where its user left it.
      const calibration: [number, number, number] = [-1, Math.abs(rest) < 0.2 ? 0 : rest, 1];
      const stick = bindStick({ axis: index, inverted: source === 'axis-', shift, calibration });
      return { stage, edit: withStick(profile, name, stick) };
    }
    if (done) [this.positive, this.gesture] = [movement, this.watch(pad)];
    return { stage: done ? 'opposite' : 'release' };
  }

  private watch(pad: Pad): Gesture {
    return new Gesture(pad, this.name === 'shift' ? undefined : this.profile.actions.shift);
  }
}
