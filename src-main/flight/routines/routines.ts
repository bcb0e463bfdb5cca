import type { FlightCommand, FlightStatus, RoutineResult } from '@shared/contract/flight';
import { DOF_INFO, isAngle, type Dof } from '@shared/control/axes';
import type { Controller } from '@shared/control/controller';
import { UserError } from '@shared/errors';
import { findLoop, lawObjection, type LawName, type LoopSpec } from '@shared/vehicle/vehicle';
import type { Autopilot } from '../autopilot';
import type { DepthLimit } from '../depth-limit';
import { Autotune, AUTOTUNE_DIVE } from './autotune';
import type { Routine } from './routine';
import { StepTest } from './step-test';
import { ThrusterCheck } from './thruster-check';

const LEAST_AUTOTUNE_DEPTH = 0.5;

/** Starts, runs and ends the one routine that may be in progress. */
export class Routines {
  /** For the caller to take. */
  readonly results: RoutineResult[] = [];
  private current: Routine | undefined;

  constructor(
    private readonly controller: Controller,
    private readonly autopilot: Autopilot,
    private readonly limit: DepthLimit,
  ) {}

  get status(): FlightStatus['routine'] {
    return (
      this.current && { kind: this.current.kind, progress: Math.floor(this.current.progress * 100) / 100 }
    );
  }

  get powers(): number[] | undefined {
    return this.current?.powers;
  }

  start(command: FlightCommand<'startStepTest' | 'startAutotune' | 'startThrusterCheck'>, now: number): void {
    const { controller, autopilot } = this;
    if (autopilot.killed) throw new UserError('Leave the kill mode first.');
    if (this.current) throw new UserError('Another test is running. Stop it first.');
    if (command.type === 'startStepTest') {
      const { dof, size } = command;
      const most = dof === 'yaw' ? Math.PI * 0.999 : isAngle(dof) ? Math.PI / 3 : Infinity;
      if (Math.abs(size) > most)
        throw new UserError(`A step in ${dof} is less than ${Math.round((most * 180) / Math.PI)}°.`);
      if (dof === 'z') this.limit.refuseBeyond(controller.state.z.value + size);
      this.current = new StepTest(controller, this.loopFor(dof, now, command.mode, command.law), command);
    } else if (command.type === 'startAutotune') {
      const loop = this.loopFor(command.dof, now);
      if (controller.state.z.value < LEAST_AUTOTUNE_DEPTH)
        throw new UserError(
          `Dive below ${LEAST_AUTOTUNE_DEPTH} m first, clear of the surface and the bottom.`,
        );
      if (command.dof === 'z') this.limit.refuseBeyond(controller.state.z.value + AUTOTUNE_DIVE);
      this.current = new Autotune(controller, command.dof, loop);
    } else {
      if (!controller.estimator.has('attitude', now))
        throw new UserError('The thruster check needs a heading reading.');
      autopilot.setMode(null, now);
      this.current = new ThrusterCheck(controller);
    }
    autopilot.lend(this.current.loop, now);
  }

  update(now: number): void {
    const dives = this.current?.loop && DOF_INFO[this.current.loop.dof].axis === 'heave';
    if (dives && this.controller.state.z.value > this.limit.depth)
      this.stop('it reached the depth limit', now);
    const result = this.current?.update(now);
    if (result) this.finish(result, now);
  }

  stop(reason: string, now: number): void {
    if (this.current) this.finish({ kind: 'stopped', routine: this.current.kind, reason }, now);
  }

  private finish(result: RoutineResult, now: number): void {
    const { loop } = this.current!;
    this.current = undefined;
    this.results.push(result);
    this.autopilot.lend(undefined, now);
    // A hold that was on before must not carry on to the interrupted step's target.
    if (loop && result.kind === 'stopped')
      this.controller.loop(loop.dof)?.setpoint.brake(this.controller.state[loop.dof], now);
  }

  private loopFor(dof: Dof, now: number, mode?: string, law?: LawName): LoopSpec {
    const { vehicle } = this.controller;
    const spec =
      (mode === undefined ? this.controller.loop(dof)?.spec : undefined) ?? findLoop(vehicle, dof, mode);
    const { label } = DOF_INFO[dof];
    if (!spec) throw new UserError(`No mode of this vehicle has gains for ${dof}.`);
    const lacking = this.autopilot.objection([spec], now);
    if (lacking) throw new UserError(`${label} control ${lacking}.`);
    const objection = law && lawObjection(law, dof, vehicle.driver);
    if (objection) throw new UserError(`That law cannot be used: ${objection}.`);
    return { ...spec, law: law ?? spec.law };
  }
}
