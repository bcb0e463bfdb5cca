import type { FlightStatus, LearnedAxis } from '@shared/contract/flight';
import type { Learner } from '@shared/control/learn/learner';
import { LEARNED_DOFS } from '@shared/control/learn/model';
import { recordOf } from '@shared/keyed';
import { round } from '@shared/maths/scalar';
import { AXES } from '@shared/vehicle/axes';
import type { Shown } from './telemetry';

/** Rounded, so that the status changes only when there is something to see. */
function learnedOf(learner: Learner): LearnedAxis {
  const thrusters = learner
    .thrusters()
    .map(({ id, deadBand, square, steepness, astern, strength, slewTime }) => ({
      id,
      deadBand: round(Math.max(0, deadBand), 2),
      square: round(square, 1),
      steepness: round(steepness, 1),
      astern: round(astern / 5, 2) * 5,
      strength: round(strength / 5, 2) * 5,
      slewTime: round(slewTime, 1),
    }));
  return { confirmed: learner.informed, thrusters };
}

export function statusOf(flight: Shown, now: number): FlightStatus {
  const { safety, actuator, controller, senses } = flight;
  const weakened = AXES.map((axis) => [axis, round(controller.propulsion.strength(axis), 2)] as const).filter(
    ([, share]) => share < 0.9,
  );
  const alarms = flight.alarms.list();
  if (weakened.length > 0) {
    const text = `Flying without a thruster. Left: ${weakened.map(([axis, share]) => `${axis} ${Math.round(100 * share)} %`).join(', ')}. Fly gently, and recover the vehicle.`;
    alarms.push({ id: 'weakened', level: 'caution', text });
  }
  return {
    armed: safety.armed,
    link: safety.link,
    identity: flight.driver.identity,
    awaitingCentre: safety.armed && flight.pilot.awaitingCentre,
    gain: actuator.gain,
    accessories: actuator.accessories,
    ...flight.arbiter.status(now),
    loops: controller.loops.map(({ dof, spec, lawName, handover }) => ({
      dof,
      mode: spec.mode,
      law: lawName,
      handover,
    })),
    weakened: Object.fromEntries(weakened),
    learned: recordOf(LEARNED_DOFS, (dof) => controller.learners[dof] && learnedOf(controller.learners[dof])),
    datum: senses.gauge.datum,
    canUndoZero: senses.gauge.canUndo,
    references: senses.datums.references,
    alarms,
    news: controller.propulsion.governor.isSlowing(now) ? ['Slowed to keep the heading.'] : [],
  };
}
