import type { FlightStatus, RoutineKind, RoutineResult } from '@shared/contract/flight';
import { UserError } from '@shared/errors';
import { DOF_INFO, type Dof } from '@shared/vehicle/axes';
import { findLoop, type LoopSpec } from '@shared/vehicle/vehicle';
import type { Craft, Task, Tick } from './task';

/** One flight of a test. */
export interface Run {
  /** The loop that it flies, in place of whatever had that axis. */
  readonly loop?: LoopSpec;
  /** Thruster powers that bypass control altogether. */
  readonly powers?: number[];
  /** 0 to 1. */
  progress: number;
  /** Called with every exchange. Returns its result once it has finished. */
  update(now: number): RoutineResult | undefined;
}

export interface Test<Aim> {
  kind: RoutineKind;
  check(craft: Craft, aim: Aim, now: number): void;
  begin(craft: Craft, aim: Aim): Run;
}

/** The gains of the named mode, or else those in use. */
export const specFor = ({ controller }: Craft, dof: Dof, mode?: string): LoopSpec | undefined =>
  (mode === undefined ? controller.loop(dof)?.spec : undefined) ?? findLoop(controller.vehicle, dof, mode);

export function refuseLoop(craft: Craft, dof: Dof, now: number, mode?: string): void {
  const spec = specFor(craft, dof, mode);
  if (!spec) throw new UserError(`No mode of this vehicle has gains for ${dof}.`);
  const lacking = craft.autopilot.objection([spec], now);
  if (lacking) throw new UserError(`${DOF_INFO[dof].label} control ${lacking}.`);
}

/** Flies a bounded manoeuvre, and reports how it ended. */
export class Routine<Aim> implements Task<Aim> {
  private run: Run | undefined;

  constructor(
    private readonly craft: Craft,
    private readonly test: Test<Aim>,
    private readonly report: (result: RoutineResult) => void,
  ) {}

  get running(): boolean {
    return this.run !== undefined;
  }

  get powers(): number[] | undefined {
    return this.run?.powers;
  }

  get status(): FlightStatus['routine'] {
    return this.run && { kind: this.test.kind, progress: Math.floor(this.run.progress * 100) / 100 };
  }

  check(aim: Aim, now: number): void {
    if (this.craft.autopilot.killed) throw new UserError('Leave the kill mode first.');
    this.test.check(this.craft, aim, now);
  }

  start(aim: Aim, now: number): void {
    this.run = this.test.begin(this.craft, aim);
    this.craft.autopilot.lend(this.run.loop, now);
  }

  update({ now }: Tick): void {
    const { autopilot, controller, limit } = this.craft;
    if ((autopilot.isLent('z') || this.powers) && controller.state.z.value > limit.depth)
      return this.stop('it reached the depth limit', now);
    const result = this.run!.update(now);
    if (result) this.finish(result, now);
  }

  stop(reason: string, now: number): void {
    this.finish({ kind: 'stopped', routine: this.test.kind, reason }, now);
  }

  private finish(result: RoutineResult, now: number): void {
    const { autopilot, controller } = this.craft;
    const { loop } = this.run!;
    this.run = undefined;
    this.report(result);
    autopilot.lend(undefined, now);
    // A hold that was on before must not carry on to the interrupted step's target.
    if (loop && result.kind === 'stopped')
      controller.loop(loop.dof)?.setpoint.brake(controller.state[loop.dof], now);
  }
}
