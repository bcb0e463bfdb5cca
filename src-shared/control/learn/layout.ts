import { sum } from '../../maths/scalar';
import { AXES, DOF_INFO, type Axis } from '../../vehicle/axes';
import { forceRange } from '../../vehicle/thrust-curve';
import type { Thruster } from '../../vehicle/vehicle';
import type { LearnedDof } from './model';

/** A thruster with less than this share of the best one's leverage on an axis is not one of that axis's. */
const LEAST_LEVERAGE = 0.15;

/** One of the thrusters that move an axis. */
export interface Member {
  thruster: Thruster;
  /** Its place among the vehicle's thrusters. */
  index: number;
  /** Full thrust ahead by the vehicle file, in newtons. */
  full: number;
  /** What that gives on the axis, in surge and in sway, as shares of what all the members can give. */
  lever: number;
  surge: number;
  sway: number;
}

/** What the vehicle file says of one learned axis. */
export interface Layout {
  dof: LearnedDof;
  members: Member[];
  /** The places of the vehicle's other thrusters. */
  others: number[];
  /** The effort of all the members at full thrust, in N or N·m. */
  fullEffort: number;
}

export function layoutOf(dof: LearnedDof, thrusters: readonly Thruster[]): Layout {
  const fullOf = ({ curve }: Thruster) => Math.max(forceRange(curve).max, -forceRange(curve).min);
  const effortOf = (thruster: Thruster, axis: Axis) =>
    thruster.contribution[AXES.indexOf(axis)]! * fullOf(thruster);
  const { axis } = DOF_INFO[dof];
  const best = Math.max(...thrusters.map((thruster) => Math.abs(effortOf(thruster, axis))));
  const chosen = thrusters.filter((thruster) => Math.abs(effortOf(thruster, axis)) > LEAST_LEVERAGE * best);
  const total = (along: Axis) => sum(chosen.map((thruster) => Math.abs(effortOf(thruster, along))));
  const travel = Math.max(total('surge'), total('sway'));
  const travelShare = (thruster: Thruster, along: Axis) =>
    dof === 'yaw' && travel > 0 ? effortOf(thruster, along) / travel : 0;
  return {
    dof,
    fullEffort: total(axis),
    others: thrusters.flatMap((thruster, index) => (chosen.includes(thruster) ? [] : [index])),
    members: chosen.map((thruster) => ({
      thruster,
      index: thrusters.indexOf(thruster),
      full: fullOf(thruster),
      lever: effortOf(thruster, axis) / total(axis),
      surge: travelShare(thruster, 'surge'),
      sway: travelShare(thruster, 'sway'),
    })),
  };
}

/** What the members' commands ask for on the axis, and in travel, as shares of full. */
export function commandsOn(
  { members }: Layout,
  commands: ArrayLike<number>,
): { turn: number; travel: number } {
  const along = (key: 'lever' | 'surge' | 'sway') =>
    sum(members.map((member, i) => member[key] * commands[i]!));
  return { turn: along('lever'), travel: Math.hypot(along('surge'), along('sway')) };
}
