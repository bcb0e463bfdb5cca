import type { FlightCommand, StepResult } from '@shared/contract/flight';
import type { Controller } from '@shared/control/controller';
import { tolerancesOf } from '@shared/control/hold/tolerances';
import { emptyTrace, stepMetrics, type StepTrace } from '@shared/control/laws/step-response';
import type { Trajectory } from '@shared/control/laws/trajectory';
import { UserError } from '@shared/errors';
import { degrees } from '@shared/maths/scalar';
import { isAngle, isRate } from '@shared/vehicle/axes';
import { lawObjection, type LoopSpec } from '@shared/vehicle/vehicle';
import { refuseLoop, specFor, type Run, type Test } from './routine';

const USUAL_TOLERANCE = 0.02;
const MOST_POINTS = 500;
const SAMPLE_LIFE = 0.3;

/** From the present value, steps up and back, and measures each upward step. */
class StepRun implements Run {
  progress = 0;
  private readonly traces: StepTrace[] = [];
  private origin: { time: number; value: number } | undefined;
  private leg = -1;

  constructor(
    private readonly controller: Controller,
    readonly loop: LoopSpec,
    private readonly plan: FlightCommand<'startStepTest'>,
  ) {}

  update(now: number): StepResult | undefined {
    const { dof, size, count, holdS } = this.plan;
    const { setpoint, handover } = this.controller.loop(dof)!;
    // A loop that has only just closed is still stopping the vehicle.
    if (setpoint.phase !== 'holding') return undefined;
    this.origin ??= { time: now, value: setpoint.target };
    const legs = (now - this.origin.time) / holdS;
    this.progress = legs / (2 * count);
    if (this.progress >= 1)
      return {
        kind: 'step',
        dof,
        law: this.loop.law,
        size,
        steps: this.traces.map((trace) => this.score(trace)),
        handover,
      };

    const upward = Math.floor(legs) % 2 === 0;
    if (Math.floor(legs) > this.leg) {
      this.leg = Math.floor(legs);
      setpoint.moveTo(this.origin.value + (upward ? size : 0), now);
      if (upward) this.traces.push(emptyTrace());
    }
    const trace = this.traces.at(-1)!;
    const time = (legs - this.leg) * holdS;
    if (upward && trace.time.length <= (time / holdS) * MOST_POINTS) {
      trace.time.push(time);
      trace.trajectory.push(setpoint.trajectory(now).value - this.origin.value);
      trace.measured.push(this.measured(now, setpoint.trajectory) - this.origin.value);
    }
    return undefined;
  }

  /** The sensor's own word where there is one, carried along the trajectory for the moments since it spoke. */
  private measured(now: number, trajectory: Trajectory): number {
    const { dof } = this.plan;
    const { value, time } = this.controller.estimator.tracker(dof).latest;
    if (isRate(dof) || now - time > SAMPLE_LIFE) return this.controller.state[dof].value;
    return value + trajectory(now).value - trajectory(time).value;
  }

  private score(trace: StepTrace): StepResult['steps'][number] {
    const { dof, size, tolerance } = this.plan;
    const band = tolerance
      ? tolerance * Math.abs(size)
      : Math.max(USUAL_TOLERANCE * Math.abs(size), tolerancesOf(dof).resolution);
    return { metrics: stepMetrics(trace, size, band), trace };
  }
}

export const STEP_TEST: Test<FlightCommand<'startStepTest'>> = {
  kind: 'step',
  check(craft, { dof, size, mode, law }, now) {
    const { controller, limit } = craft;
    const most = dof === 'yaw' ? Math.PI * 0.999 : isAngle(dof) ? Math.PI / 3 : Infinity;
    if (Math.abs(size) > most)
      throw new UserError(`A step in ${dof} is less than ${Math.round(degrees(most))}°.`);
    if (dof === 'z') limit.refuseBeyond(controller.state.z.value + size);
    refuseLoop(craft, dof, now, mode);
    const objection = law && lawObjection(law, dof, controller.vehicle.driver);
    if (objection) throw new UserError(`That law cannot be used: ${objection}.`);
  },
  begin(craft, plan) {
    const spec = specFor(craft, plan.dof, plan.mode)!;
    return new StepRun(craft.controller, { ...spec, law: plan.law ?? spec.law }, plan);
  },
};
