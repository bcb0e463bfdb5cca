import type { RoutineResult } from '@shared/contract/flight';
import { Altitude } from './altitude';
import { AUTOTUNE } from './autotune';
import { Hold } from './holds';
import { MissionRunner } from './mission';
import { Adjustment, Manual, VehicleMode } from './modes';
import { Routine } from './routine';
import type { TaskName } from './rules';
import { StandOff } from './stand-off';
import { Pursuit, StationKeeping } from './station-keeping';
import { STEP_TEST } from './step-test';
import type { Craft, Task } from './task';
import { THRUSTER_CHECK } from './thruster-check';

/** `switchOn` starts a hold that another task flies through. */
export function createTasks(
  craft: Craft,
  switchOn: (hold: TaskName, now: number) => void,
  report: (result: RoutineResult) => void,
) {
  const holds = {
    heading: new Hold(craft, 'heading'),
    depth: new Hold(craft, 'depth'),
    altitude: new Altitude(craft),
  };
  return {
    ...holds,
    manual: new Manual(craft),
    mode: new VehicleMode(craft),
    adjustment: new Adjustment(craft),
    cruise: new Hold(craft, 'cruise'),
    station: new StationKeeping(craft, 'station'),
    pursuit: new Pursuit(craft),
    standOff: new StandOff(craft),
    mission: new MissionRunner(craft, holds, switchOn),
    step: new Routine(craft, STEP_TEST, report),
    autotune: new Routine(craft, AUTOTUNE, report),
    thrusterCheck: new Routine(craft, THRUSTER_CHECK, report),
  } satisfies Record<TaskName, Task<never>>;
}

export type Tasks = ReturnType<typeof createTasks>;
