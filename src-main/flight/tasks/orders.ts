import type { MotionName } from '@shared/contract/commands';
import type { FlightCommand, PilotHold } from '@shared/contract/flight';
import type { Dof } from '@shared/vehicle/axes';
import { HOLD_NAMES, HOLDS } from '@shared/vehicle/vehicle';
import type { TaskName } from './rules';
import { spotOf } from './station-keeping';
import type { Craft } from './task';
import type { Tasks } from './tasks';

export type Steering = FlightCommand<MotionName>;

export type Order =
  | { [Name in TaskName]: { task: Name; aim: Parameters<Tasks[Name]['start']>[0] } }[TaskName]
  | { task: TaskName; off: true };

/** The task behind a hold's button. */
export const taskFor = <Name extends PilotHold>(hold: Name, { controller }: Craft): Name | 'pursuit' =>
  hold === 'station' && !controller.mixer.steerable.includes('sway') ? 'pursuit' : hold;

export function ordersFor(command: Steering, craft: Craft, tasks: Tasks): Order[] {
  switch (command.type) {
    case 'setMode':
      return [
        command.mode === null ? { task: 'manual', aim: undefined } : { task: 'mode', aim: command.mode },
      ];
    case 'setHold': {
      const task = taskFor(command.hold, craft);
      return [command.on ? { task, aim: undefined } : { task, off: true }];
    }
    case 'setTarget':
      return [targetOrder(command, craft)];
    case 'moveStation':
      return [{ task: taskFor('station', craft), aim: { north: command.north, east: command.east } }];
    case 'nudge':
      return nudgeOrders(command, craft, tasks);
    case 'startMission':
    case 'resumeMission':
      return [{ task: 'mission', aim: command }];
    case 'startStepTest':
      return [{ task: 'step', aim: command }];
    case 'startAutotune':
      return [{ task: 'autotune', aim: command.dof }];
    case 'startThrusterCheck':
      return [{ task: 'thrusterCheck', aim: undefined }];
  }
}

/** A target switches its hold on, where it has one. */
function targetOrder({ dof, value }: FlightCommand<'setTarget'>, craft: Craft): Order {
  if (dof === 'altitude' || dof === 'standOff') return { task: dof, aim: value };
  const hold = HOLD_NAMES.find((name) => HOLDS[name].some((held) => held === dof));
  const task = hold && taskFor(hold, craft);
  return { task: !task || task === 'pursuit' ? 'adjustment' : task, aim: { dof, value } };
}

/** A nudge counts from the pilot's own target. What a mission or a test was aiming at is not that. */
function nudgeOrders(
  { forward, starboard, down }: FlightCommand<'nudge'>,
  craft: Craft,
  { mission, altitude, pursuit, station }: Tasks,
): Order[] {
  const { controller, autopilot } = craft;
  const isPilots = (...dofs: Dof[]) => !mission.running && !dofs.some((dof) => autopilot.isLent(dof));
  const orders: Order[] = [{ task: 'adjustment', aim: undefined }];
  if (forward !== 0 || starboard !== 0) {
    const from = (isPilots('x', 'y') && (pursuit.destination ?? station.destination)) || spotOf(controller);
    const sin = Math.sin(controller.state.yaw.value);
    const cos = Math.cos(controller.state.yaw.value);
    const north = from.north + forward * cos - starboard * sin;
    const east = from.east + forward * sin + starboard * cos;
    orders.push({ task: taskFor('station', craft), aim: { north, east } });
  }
  if (down === 0) return orders;
  if (isPilots('z') && altitude.target) return [...orders, { task: 'altitude', aim: altitude.target - down }];
  const depth =
    (isPilots('z') ? controller.loop('z')?.setpoint.target : undefined) ?? controller.state.z.value;
  return [...orders, { task: 'depth', aim: { dof: 'z', value: Math.max(0, depth + down) } }];
}
