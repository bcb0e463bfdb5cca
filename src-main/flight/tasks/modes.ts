import { UserError } from '@shared/errors';
import { DOF_INFO } from '@shared/vehicle/axes';
import type { Craft, Target, Task } from './task';

/** Flight by hand: what is left when no loop is closed. */
export class Manual implements Task {
  constructor(private readonly craft: Craft) {}

  get running(): boolean {
    return this.craft.controller.loops.length === 0;
  }

  check(): void {}

  start(_: undefined, now: number): void {
    this.craft.autopilot.setMode(null, now);
  }

  stop(): void {}
}

/** One of the vehicle file's modes, by its name. */
export class VehicleMode implements Task<string> {
  constructor(private readonly craft: Craft) {}

  get running(): boolean {
    return this.craft.autopilot.mode !== undefined;
  }

  check(name: string, now: number): void {
    const mode = this.craft.autopilot.availability(now).find((each) => each.name === name);
    if (!mode) throw new UserError(`This vehicle has no mode named "${name}".`);
    if (mode.unavailable) throw new UserError(`Mode "${name}" ${mode.unavailable}.`);
  }

  start(name: string, now: number): void {
    this.craft.autopilot.setMode(name, now);
  }

  stop(_: string, now: number): void {
    this.craft.autopilot.setMode(null, now);
  }
}

/** The pilot adjusts what is already held: a target for a loop that only a mode closes, or a nudge. It is over at once. */
export class Adjustment implements Task<Target | undefined> {
  readonly running = false;

  constructor(private readonly craft: Craft) {}

  check(target: Target | undefined): void {
    if (target && !this.craft.autopilot.isChosen(target.dof))
      throw new UserError(`Choose a mode that controls ${DOF_INFO[target.dof].label.toLowerCase()} first.`);
  }

  start(target: Target | undefined, now: number): void {
    if (target) this.craft.controller.loop(target.dof)?.setpoint.moveTo(target.value, now);
  }

  stop(): void {}
}
