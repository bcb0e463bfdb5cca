import type { FlightCommand } from '@shared/contract/flight';
import { tolerancesOf } from '@shared/control/hold/tolerances';
import { emptyTrace, stepMetrics } from '@shared/control/laws/step-response';
import type { StepMetrics, StepTrace } from '@shared/control/laws/step-response';
import { degrees, radians, TURN } from '@shared/maths/scalar';
import type { LawName, Vehicle } from '@shared/vehicle/vehicle';
import { Lockstep } from './lockstep';

export type StepPlan = Omit<FlightCommand<'startStepTest'>, 'type'> & { dof: 'yaw' | 'z' };

export interface TrueSteps {
  steps: StepMetrics[];
  /** Why the law did not fly to the end, if it did not. */
  failure?: string;
}

/** Flies a step test, and scores it on where the simulated vehicle really was, not on the console's estimate. */
export function flySteps(dive: Lockstep, plan: StepPlan): TrueSteps {
  const { dof, size, holdS, tolerance } = plan;
  const traces: StepTrace[] = [];
  let origin = NaN;
  let target = NaN;
  let startedAt = -Infinity;
  let turns = 0;
  const result = dive.routine({ type: 'startStepTest', ...plan }, () => {
    const setpoint = dive.flight.controller.loop(dof)?.setpoint;
    if (setpoint?.phase !== 'holding') return;
    const truth = dof === 'yaw' ? dive.truth.attitude[2] : dive.truth.position[2];
    const reference = setpoint.trajectory(dive.now).value;
    if (Number.isNaN(origin)) {
      origin = reference;
      // The console counts turns from its own first sample.
      turns = dof === 'yaw' ? TURN * Math.round((truth - reference) / TURN) : 0;
    }
    if (setpoint.target !== target && Math.abs(setpoint.target - origin - size) < 1e-9) {
      traces.push(emptyTrace());
      startedAt = dive.now;
    }
    target = setpoint.target;
    if (dive.now - startedAt >= holdS) return;
    const trace = traces.at(-1)!;
    trace.time.push(dive.now - startedAt);
    trace.trajectory.push(reference - origin);
    trace.measured.push(truth - turns - origin);
  });
  const band = tolerance ? tolerance * Math.abs(size) : tolerancesOf(dof).resolution;
  const failure =
    result.kind === 'stopped' ? result.reason : result.kind === 'step' ? result.handover : undefined;
  return { steps: traces.map((trace) => stepMetrics(trace, size, band)), failure };
}

/** Osler and Sands' results for the first and third upward steps, in seconds and degrees. */
export const PAPER_TABLE: Record<'first' | 'third', StepMetrics> = {
  first: { riseS: 2.362, settleS: 2.608, overshoot: 0.104, rms: 0.0426 },
  third: { riseS: 2.413, settleS: 2.425, overshoot: 0.083, rms: 0.0164 },
};

export const inDegrees = (metrics: StepMetrics): StepMetrics => ({
  ...metrics,
  overshoot: degrees(metrics.overshoot),
  rms: degrees(metrics.rms),
});

/** The paper's experiment: a 30° square wave of 10 s period, with rise to 99.9 % and settling within 0.1 %. */
export function paperExperiment(
  vehicle: Vehicle,
  law: LawName,
): Partial<typeof PAPER_TABLE> & { failure?: string } {
  const dive = new Lockstep(vehicle, { depth: 4 }).arm();
  const { steps, failure } = flySteps(dive, {
    dof: 'yaw',
    size: radians(30),
    count: 3,
    holdS: 5,
    law,
    tolerance: 0.001,
  });
  const [first, , third] = steps.map(inDegrees);
  return { first, third, failure };
}
