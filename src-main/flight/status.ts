import type { FlightStatus, LearnedAxis } from '@shared/contract/flight';
import type { Learner } from '@shared/control/adaptive/learner';
import { LEARNED_DOFS } from '@shared/control/adaptive/model';
import { AXES, recordOf } from '@shared/control/axes';
import { round } from '@shared/maths/scalar';
import { HOLD_NAMES } from '@shared/vehicle/vehicle';
import type { FlightParts } from './parts';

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

export function statusOf(parts: FlightParts, now: number): FlightStatus {
  const { safety, autopilot, guidance, controller } = parts;
  const weakened = AXES.map((axis) => [axis, round(controller.propulsion.strength(axis), 2)] as const).filter(
    ([, share]) => share < 0.9,
  );
  const alarms = parts.alarms.list();
  if (weakened.length > 0) {
    const text = `Flying without a thruster. Left: ${weakened.map(([axis, share]) => `${axis} ${Math.round(100 * share)} %`).join(', ')}.`;
    alarms.push({ id: 'weakened', level: 'caution', text });
  }
  return {
    armed: safety.armed,
    link: safety.link,
    identity: parts.driver.identity,
    awaitingCentre: safety.armed && parts.pilot.awaitingCentre,
    gain: parts.gain,
    accessories: parts.accessories,
    mode: autopilot.mode?.name ?? null,
    modes: autopilot.availability(now),
    holds: {
      ...recordOf([...HOLD_NAMES, 'altitude'], (hold) => guidance.holdStatus(hold, now)),
      standOff: parts.standOff.status(now),
    },
    loops: controller.loops.map(({ dof, spec, lawName, handover }) => ({
      dof,
      mode: spec.mode,
      law: lawName,
      handover,
    })),
    destination: guidance.destination,
    mission: parts.missions.status,
    routine: parts.routines.status,
    weakened: Object.fromEntries(weakened),
    learned: recordOf(LEARNED_DOFS, (dof) => controller.learners[dof] && learnedOf(controller.learners[dof])),
    surfacePressureMbar: parts.gauge.datum?.mbar,
    datum: parts.gauge.datum,
    canUndoZero: parts.gauge.canUndo,
    references: parts.datums.references,
    alarms,
  };
}
