import { lagShare } from '../../maths/scalar';
import { atRest } from '../../vehicle/axes';
import type { Gains, LearnedModel, TrackerTuning } from '../../vehicle/tuning';
import { resistance } from '../estimate/force-balance';
import { Tracker } from '../estimate/tracker';
import { PROFILES, type LearnedDof } from '../learn/model';
import { EffortHistory } from './effort-history';
import { PidLaw } from './pid-law';
import { emptyTrace, type StepTrace } from './step-response';
import type { Trajectory } from './trajectory';

/** Seconds by which the estimator's rate trails the vehicle's, holding between samples included. */
const SENSING_LAG: Record<LearnedDof, number> = { yaw: 0.06, z: 0.14 };
const SAMPLE_INTERVAL: Record<LearnedDof, number> = { yaw: 0.06, z: 0.09 };

export type ProposedGains = Required<Pick<Gains, 'p' | 'i' | 'd' | 'feedforward'>>;

/**
 * PID gains for a learned axis. The rate loop crosses over where lag and delay have cost about 30° of phase, and
 * the proportional and integral corners stand below that.
 */
export function proposeGains(dof: LearnedDof, model: LearnedModel, controlPeriod: number): ProposedGains {
  const slowness = model.lag + model.delay + SENSING_LAG[dof] + controlPeriod / 2;
  const crossover = Math.min(0.7 / slowness, PROFILES[dof].maxBandwidth);
  const d = crossover / model.gain;
  const p = ((crossover + model.linearDrag) * d) / 1.5;
  const tidy = (value: number) => Number(value.toPrecision(3));
  return { p: tidy(p), i: tidy((p * crossover) / 8), d: tidy(d), feedforward: tidy(1 / model.gain) };
}

export interface Rehearsal {
  dof: LearnedDof;
  model: LearnedModel;
  gains: Gains;
  tracker: TrackerTuning;
  authority: number;
  trajectory: Trajectory;
  duration: number;
}

function integrate(
  motion: LearnedModel & { value: number; rate: number; thrust: number },
  effort: number,
  dt: number,
) {
  const share = lagShare(dt, motion.lag);
  const meanThrust = effort + ((motion.thrust - effort) * motion.lag * share) / dt;
  const drag = resistance(motion, motion.rate);
  // Half implicit, so that heavy drag cannot make the step unstable.
  const acceleration = (motion.gain * meanThrust - drag * motion.rate) / (1 + (drag * dt) / 2);
  motion.value += (motion.rate + (acceleration * dt) / 2) * dt;
  motion.rate += acceleration * dt;
  motion.thrust += (effort - motion.thrust) * share;
}

/** How the learned axis would follow a trajectory under these gains, through the real estimator and PID. */
export function predictResponse(rehearsal: Rehearsal): StepTrace {
  const { dof, model, gains, tracker: tuning, authority, trajectory, duration } = rehearsal;
  const dt = 0.01;
  const motion = { ...model, ...atRest(0), thrust: 0 };
  const tracker = new Tracker(tuning, { angular: false, jump: Infinity });
  const pid = new PidLaw(gains);
  const history = new EffortHistory();
  const trace = emptyTrace();
  let sampledAt = -Infinity;
  let saturation = 0;
  for (let time = 0; time < duration; time += dt) {
    if (time - sampledAt >= SAMPLE_INTERVAL[dof]) tracker.measure(motion.value, (sampledAt = time));
    const reference = trajectory(time);
    const estimate = tracker.at(time);
    const error = reference.value - estimate.value;
    const effort = pid.update({ now: time, dt, trajectory, error, measured: estimate, saturation });
    saturation = Math.abs(effort) > authority ? Math.sign(effort) : 0;
    history.add(saturation ? saturation * authority : effort, time);
    history.replay(time - model.delay, time - model.delay + dt, (sent, span) =>
      integrate(motion, sent, span),
    );
    trace.time.push(time);
    trace.trajectory.push(reference.value);
    trace.measured.push(motion.value);
  }
  return trace;
}
