import type { PilotInput } from '@shared/contract/flight';
import { shapeStick, type StickShape } from '@shared/control/drive/stick-shape';
import { recordOf } from '@shared/keyed';
import type { ManipulatorMotion } from '@shared/protocol/pro4';
import { AXES, CENTRED, type PerAxis } from '@shared/vehicle/axes';

export const INPUT_EXPIRY = 0.25;
export const INPUT_DISARM = 3;

/** The pilot's sticks as the flight step may use them: fresh, from one device, and seen centred since it took over. */
export class Pilot {
  awaitingCentre = true;
  private heardAt = -Infinity;
  private device: string | undefined;
  private shaped: PerAxis = CENTRED;
  private gripper: ManipulatorMotion = 'stop';

  /** Returns whether anything has changed. */
  accept(
    { device, sticks, manipulator }: PilotInput,
    shape: StickShape & { sensitivity: PerAxis },
    now: number,
  ): boolean {
    const shaped = recordOf(AXES, (axis) => shapeStick(sticks[axis], shape) * shape.sensitivity[axis]);
    const changed = manipulator !== this.gripper || AXES.some((axis) => shaped[axis] !== this.shaped[axis]);
    if (device !== this.device) this.awaitingCentre = true;
    this.device = device;
    this.shaped = shaped;
    this.gripper = manipulator;
    this.heardAt = now;
    if (this.centred) this.awaitingCentre = false;
    return changed;
  }

  get centred(): boolean {
    return this.gripper === 'stop' && AXES.every((axis) => this.shaped[axis] === 0);
  }

  silence(now: number): number {
    return now - this.heardAt;
  }

  sticks(now: number): PerAxis {
    return this.counts(now) ? this.shaped : CENTRED;
  }

  manipulator(now: number): ManipulatorMotion {
    return this.counts(now) ? this.gripper : 'stop';
  }

  /** Whether the sticks are being obeyed. */
  counts(now: number): boolean {
    return !this.awaitingCentre && this.silence(now) < INPUT_EXPIRY;
  }
}
