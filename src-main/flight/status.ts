import type { FlightStatus } from '@shared/contract/flight';
import { AXES, recordOf } from '@shared/control/axes';
import { round } from '@shared/maths/scalar';
import { HOLD_NAMES } from '@shared/vehicle/vehicle';
import type { Flight } from './flight';

export function statusOf(flight: Flight, now: number): FlightStatus {
  const { safety, autopilot, guidance, controller } = flight;
  const weakened = AXES.map((axis) => [axis, round(controller.propulsion.strength(axis), 2)] as const).filter(
    ([, share]) => share < 0.9,
  );
  const alarms = flight.alarms.list();
  if (weakened.length > 0) {
    const text = `Flying without a thruster. Left: ${weakened.map(([axis, share]) => `${axis} ${Math.round(100 * share)} %`).join(', ')}.`;
    alarms.push({ id: 'weakened', level: 'caution', text });
  }
  return {
    armed: safety.armed,
    link: safety.link,
    identity: flight.driver.identity,
    awaitingCentre: safety.armed && flight.pilot.awaitingCentre,
    gain: flight.gain,
    accessories: flight.accessories,
    mode: autopilot.mode?.name ?? null,
    modes: autopilot.availability(now),
    holds: recordOf([...HOLD_NAMES, 'altitude'], (hold) => guidance.holdStatus(hold, now)),
    loops: controller.loops.map(({ dof, spec, lawName, handover }) => ({
      dof,
      mode: spec.mode,
      law: lawName,
      handover,
    })),
    destination: guidance.destination,
    routine: flight.routines.status,
    weakened: Object.fromEntries(weakened),
    surfacePressureMbar: flight.gauge.surfaceMbar,
    alarms,
  };
}
