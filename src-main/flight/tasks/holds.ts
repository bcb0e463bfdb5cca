import { UserError } from '@shared/errors';
import { HOLDS, type HoldName } from '@shared/vehicle/vehicle';
import type { Craft, Target, Task } from './task';

/** A task that has a button of its own. */
export interface PilotsHold<Aim> extends Task<Aim> {
  /** Why it cannot be switched on, to follow "The heading hold". */
  objection(now: number): string | undefined;
}

export function refuseHold({ autopilot }: Craft, label: string, objection: string | undefined): void {
  const reason = objection ?? (autopilot.killed && `is not possible in mode "${autopilot.mode?.name}"`);
  if (reason) throw new UserError(`The ${label} hold ${reason}.`);
}

/** A hold that is only its closed loops. Without a target, it keeps the value at which the vehicle stops. */
export class Hold implements PilotsHold<Target | undefined> {
  constructor(
    protected readonly craft: Craft,
    private readonly name: HoldName,
  ) {}

  get running(): boolean {
    return this.craft.autopilot.isHolding(this.name);
  }

  objection(now: number): string | undefined {
    return this.craft.autopilot.holdObjection(this.name, now);
  }

  check(target: Target | undefined, now: number): void {
    const { autopilot, limit } = this.craft;
    if (target?.dof === 'z') limit.refuseTarget(target.value);
    if (!HOLDS[this.name].every((dof) => autopilot.isChosen(dof)))
      refuseHold(this.craft, this.name, this.objection(now));
  }

  start(target: Target | undefined, now: number): void {
    const { autopilot, controller } = this.craft;
    const keepsSpeed = this.name === 'cruise' && !this.running;
    autopilot.setHold(this.name, true, now);
    if (keepsSpeed) controller.loop('surge')?.setpoint.moveTo(controller.state.surge.value, now);
    if (target) controller.loop(target.dof)?.setpoint.moveTo(target.value, now);
  }

  stop(_: string, now: number): void {
    this.craft.autopilot.setHold(this.name, false, now);
  }
}
