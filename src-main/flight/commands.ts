import type { FlightCommand } from '@shared/contract/flight';
import { AXES } from '@shared/control/axes';
import { LEARNED_DOFS } from '@shared/control/controller';
import { UserError } from '@shared/errors';
import type { Flight } from './flight';

/** Commands that make the vehicle move by itself. */
type Steering =
  | 'setMode'
  | 'setHold'
  | 'setTarget'
  | 'goTo'
  | 'nudge'
  | 'startStepTest'
  | 'startAutotune'
  | 'startThrusterCheck';

export function carryOut(flight: Flight, command: FlightCommand, now: number): void {
  switch (command.type) {
    case 'arm':
      return arm(flight, now);
    case 'disarm':
      return flight.disarm(now);
    case 'setGain':
      flight.gain = command.gain;
      return;
    case 'setAccessories': {
      const present = flight.accessories;
      const {
        lights = present.lights,
        tilt = present.tilt,
        focus = present.focus,
        otherCamera = present.otherCamera,
      } = command;
      if (!Number.isFinite(lights + tilt + focus))
        throw new UserError('Lights, tilt and focus take finite numbers.');
      flight.accessories = { lights, tilt, focus, otherCamera };
      return;
    }
    case 'zeroDepth':
      return zeroDepth(flight, now);
    case 'undoZeroDepth':
      if (!flight.gauge.canUndo) throw new UserError('The depth has not been zeroed.');
      flight.gauge.undoZero();
      return flight.moveDepthDatum(now);
    case 'zeroTurns':
      flight.untwistedHeading = undefined;
      return;
    case 'acknowledgeAlarms':
      return flight.alarms.acknowledge();
    case 'stopRoutine':
      return flight.routines.stop('it was stopped', now);
    case 'forgetLearning':
      for (const dof of LEARNED_DOFS) flight.controller.resetLearner(dof, false);
      return flight.autopilot.sync(now);
    default:
      return steer(flight, command, now);
  }
}

function arm({ safety, alarms, autopilot, controller }: Flight, now: number): void {
  if (safety.armed) return;
  safety.arm(now);
  alarms.acknowledge();
  if (!controller.vehicle.enabled) return;
  const first = controller.vehicle.modes.find(
    ({ loops }) => loops.length > 0 && !autopilot.objection(loops, now),
  );
  if (first) autopilot.setMode(first.name, now);
}

function zeroDepth(flight: Flight, now: number): void {
  const { pressureMbar } = flight.driver.registers;
  if (!pressureMbar || flight.safety.link !== 'live')
    throw new UserError('Cannot zero the depth: there is no pressure reading.');
  flight.gauge.zero(pressureMbar);
  flight.moveDepthDatum(now);
}

function steer(
  { safety, autopilot, guidance, routines, pilot, controller }: Flight,
  command: FlightCommand<Steering>,
  now: number,
): void {
  const switchesOff =
    (command.type === 'setMode' && command.mode === null) || (command.type === 'setHold' && !command.on);
  if (!safety.armed && !switchesOff) throw new UserError('Arm the vehicle first.');
  const idle = AXES.filter((axis) => autopilot.killed || !controller.answers(axis));
  direct({ autopilot, guidance, routines }, command, now);
  // A stick that did nothing a moment ago must not start thrust now.
  if (!autopilot.killed && idle.some((axis) => pilot.sticks(now)[axis] !== 0 && controller.answers(axis)))
    pilot.awaitingCentre = true;
}

function direct(
  { autopilot, guidance, routines }: Pick<Flight, 'autopilot' | 'guidance' | 'routines'>,
  command: FlightCommand<Steering>,
  now: number,
): void {
  if (
    command.type === 'startStepTest' ||
    command.type === 'startAutotune' ||
    command.type === 'startThrusterCheck'
  ) {
    guidance.cancel();
    return routines.start(command, now);
  }
  routines.stop('the pilot took over', now);
  switch (command.type) {
    case 'setMode':
      autopilot.setMode(command.mode, now);
      return guidance.cancel();
    case 'setHold':
      return guidance.setHold(command.hold, command.on, now);
    case 'setTarget':
      return guidance.setTarget(command.dof, command.value, now);
    case 'goTo':
      return guidance.goTo(command, now);
    case 'nudge':
      return guidance.nudge(command.forward, command.starboard, command.down, now);
  }
}
