import { AXES, type Axis, type Dof } from '@shared/vehicle/axes';
import { HOLD_NAMES, type HoldName } from '@shared/vehicle/vehicle';

export const TESTS = ['step', 'autotune', 'thrusterCheck'] as const;
/** In the order in which they are updated. */
export const TASK_NAMES = [
  'manual',
  'mode',
  'adjustment',
  'heading',
  'depth',
  'cruise',
  'station',
  'pursuit',
  'altitude',
  'mission',
  'standOff',
  ...TESTS,
] as const;
export type TaskName = (typeof TASK_NAMES)[number];

/** Two tasks run together unless a rule names one for the other. */
export interface Rule {
  /** Any order to this task ends these, even an order to switch it off. */
  overrules: readonly TaskName[];
  /** These end as it starts. */
  replaces?: readonly TaskName[];
  /** It is refused while one of these runs. */
  waitsFor?: readonly TaskName[];
  /** It moves this hold's target. The hold shows as off meanwhile, and is switched off with it. */
  borrows?: HoldName;
  /** It ends, with no word of its own, when one of these loops is opened. */
  needs?: readonly Dof[];
  /** Any stick ends it; or these sticks steer it, and it then holds what it finds. */
  stick: 'ends' | readonly Axis[];
}

const MANOEUVRES = ['mission', ...TESTS] as const;
/** Whatever turns the vehicle or drives it ends the stand-off hold. Going up or down a wall does not. */
const TRAVEL = [...MANOEUVRES, 'standOff'] as const;
const SURGE = ['pursuit', 'station', 'cruise'] as const;
const FOLLOWERS = ['altitude', 'pursuit'] as const;
const ALL_HOLDS = [...FOLLOWERS, 'mode', ...HOLD_NAMES] as const;
const TEST = { overrules: ['mission', 'standOff'], waitsFor: TESTS, stick: 'ends' } as const;

// prettier-ignore
export const RULES: Record<TaskName, Rule> = {
  manual:        { overrules: TRAVEL, replaces: ALL_HOLDS, stick: AXES },
  // A mode takes the holds' loops over without a stop, so that a loop which both have keeps its target.
  mode:          { overrules: TRAVEL, replaces: FOLLOWERS, stick: AXES },
  adjustment:    { overrules: TRAVEL, stick: [] },
  heading:       { overrules: TRAVEL, stick: ['yaw'] },
  depth:         { overrules: MANOEUVRES, replaces: ['altitude'], stick: ['heave'] },
  altitude:      { overrules: MANOEUVRES, borrows: 'depth', needs: ['z'], stick: ['heave'] },
  cruise:        { overrules: TRAVEL, replaces: ['pursuit'], stick: ['surge'] },
  station:       { overrules: TRAVEL, replaces: ['pursuit'], stick: ['surge', 'sway'] },
  pursuit:       { overrules: TRAVEL, borrows: 'cruise', needs: ['surge', 'yaw'], stick: ['surge', 'yaw'] },
  // Turning shows the sonar another part of the wall, so that too gives the distance back to the pilot.
  standOff:      { overrules: MANOEUVRES, replaces: SURGE, stick: ['surge', 'yaw'] },
  mission:       { overrules: [...TESTS, 'standOff'], replaces: SURGE, stick: 'ends' },
  step:          { ...TEST, replaces: FOLLOWERS },
  autotune:      { ...TEST, replaces: FOLLOWERS },
  thrusterCheck: { ...TEST, replaces: ALL_HOLDS },
};
