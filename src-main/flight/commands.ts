import type { FlightCommand } from '@shared/contract/flight';
import { AXES } from '@shared/control/axes';
import { LEARNED_DOFS } from '@shared/control/controller';
import { UserError } from '@shared/errors';
import type { FlightParts } from './parts';
import { LEAST_STAND_OFF } from './stand-off';

/** Commands that make the vehicle move by itself. */
type Steering =
  | 'setMode'
  | 'setHold'
  | 'setTarget'
  | 'goTo'
  | 'nudge'
  | 'startMission'
  | 'resumeMission'
  | 'startStepTest'
  | 'startAutotune'
  | 'startThrusterCheck';

export function carryOut(parts: FlightParts, command: FlightCommand, now: number): void {
  switch (command.type) {
    case 'arm':
      return arm(parts, now);
    case 'disarm':
      return parts.disarm(now);
    case 'setGain':
      parts.gain = command.gain;
      return;
    case 'setAccessories': {
      const present = parts.accessories;
      const {
        lights = present.lights,
        tilt = present.tilt,
        focus = present.focus,
        otherCamera = present.otherCamera,
      } = command;
      if (!Number.isFinite(lights + tilt + focus))
        throw new UserError('Lights, tilt and focus take finite numbers.');
      parts.accessories = { lights, tilt, focus, otherCamera };
      return;
    }
    case 'cameraMenu':
      if (parts.controller.vehicle.driver !== 'pro4' || parts.safety.link !== 'live')
        throw new UserError('The menu keys need a live link to a PRO4.');
      return parts.menuKeys.press(command.key);
    case 'zeroDepth':
      return zeroDepth(parts, now);
    case 'undoZeroDepth':
      if (!parts.gauge.canUndo) throw new UserError('The depth has not been zeroed.');
      parts.gauge.undoZero();
      return parts.moveDepthDatum(now);
    case 'zeroTurns':
      parts.untwistedHeading = undefined;
      return;
    case 'zeroHeading': {
      const { estimator } = parts.controller;
      if (command.on && !estimator.has('attitude', now)) throw new UserError('There is no heading to zero.');
      return parts.datums.set({ heading: command.on ? estimator.tracker('yaw').latest.value : undefined });
    }
    case 'zeroDiveTime':
      return parts.datums.set({ diveBeganAt: now });
    case 'setBottomDepth':
      return parts.datums.set({ bottomDepth: command.depth ?? undefined });
    case 'acknowledgeAlarms':
      return parts.alarms.acknowledge();
    case 'stopRoutine':
      return parts.routines.stop('it was stopped', now);
    case 'setPosition':
      parts.missions.release(now);
      return parts.locator.put({ lat: command.lat, lon: command.lon }, now);
    case 'pauseMission':
      return parts.missions.pause();
    case 'stopMission':
      return parts.missions.stop(now);
    case 'forgetLearning':
      for (const dof of LEARNED_DOFS) parts.controller.resetLearner(dof, false);
      return parts.autopilot.sync(now);
    default:
      return steer(parts, command, now);
  }
}

function arm({ safety, alarms, autopilot, controller }: FlightParts, now: number): void {
  if (safety.armed) return;
  safety.arm(now);
  alarms.acknowledge();
  if (!controller.vehicle.enabled) return;
  const first = controller.vehicle.modes.find(
    ({ loops }) => loops.length > 0 && !autopilot.objection(loops, now),
  );
  if (first) autopilot.setMode(first.name, now);
}

function zeroDepth(parts: FlightParts, now: number): void {
  const { pressureMbar } = parts.driver.registers;
  if (!pressureMbar || parts.safety.link !== 'live')
    throw new UserError('Cannot zero the depth: there is no pressure reading.');
  parts.gauge.zero(pressureMbar);
  parts.moveDepthDatum(now);
}

function steer(
  {
    safety,
    autopilot,
    guidance,
    routines,
    pilot,
    controller,
    alarms,
    bottom,
    missions,
    standOff,
  }: FlightParts,
  command: FlightCommand<Steering>,
  now: number,
): void {
  const switchesOff =
    (command.type === 'setMode' && command.mode === null) || (command.type === 'setHold' && !command.on);
  if (!safety.armed && !switchesOff) throw new UserError('Arm the vehicle first.');
  const idle = AXES.filter((axis) => autopilot.killed || !controller.answers(axis));
  if (command.type === 'startMission' || command.type === 'resumeMission') {
    if (!pilot.centred) throw new UserError('Centre the sticks first.');
    if (autopilot.killed) throw new UserError('Switch the kill mode off first.');
    routines.stop('the pilot took over', now);
    if (command.type === 'startMission') missions.start(command.mission, now);
    else missions.resume(now);
    standOff.release();
  } else {
    missions.release(now);
    direct({ autopilot, guidance, routines, standOff }, command, now);
  }
  // The news that a hold was dropped is old once it is on again.
  for (const { dof } of controller.loops) alarms.clear(`loop:${dof}`);
  if (bottom.target !== undefined) alarms.clear('altitude');
  // A stick that did nothing a moment ago must not start thrust now.
  if (!autopilot.killed && idle.some((axis) => pilot.sticks(now)[axis] !== 0 && controller.answers(axis)))
    pilot.awaitingCentre = true;
}

/** Whatever turns the vehicle or drives it ends the stand-off hold. Going up or down a wall does not. */
const sparesStandOff = (command: FlightCommand): boolean =>
  (command.type === 'setHold' && ['depth', 'altitude', 'standOff'].includes(command.hold)) ||
  (command.type === 'setTarget' && ['z', 'altitude', 'standOff'].includes(command.dof));

function direct(
  {
    autopilot,
    guidance,
    routines,
    standOff,
  }: Pick<FlightParts, 'autopilot' | 'guidance' | 'routines' | 'standOff'>,
  command: FlightCommand<Exclude<Steering, 'startMission' | 'resumeMission'>>,
  now: number,
): void {
  if (!sparesStandOff(command)) standOff.release();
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
      if (command.hold === 'standOff')
        return command.on ? standOff.engage(undefined, now) : standOff.release();
      return guidance.setHold(command.hold, command.on, now);
    case 'setTarget':
      if (command.dof === 'standOff') {
        if (command.value < LEAST_STAND_OFF)
          throw new UserError(`A stand-off is at least ${LEAST_STAND_OFF} m.`);
        return standOff.engage(command.value, now);
      }
      return guidance.setTarget(command.dof, command.value, now);
    case 'goTo':
      return guidance.goTo(command, now);
    case 'nudge':
      return guidance.nudge(command.forward, command.starboard, command.down, now);
  }
}
