import { DOF_INFO, type Axis, type Dof, type Sensor } from '../../vehicle/axes';
import type { LoopSpec } from '../../vehicle/vehicle';
import type { Mixer } from './mixer';

export const SENSOR_NAMES: Record<Sensor, string> = {
  attitude: 'a heading and attitude reading',
  depth: 'a depth reading',
  velocity: 'a speed reading from a DVL or odometry',
  position: 'a position from a DVL or odometry',
};

/** North and east each need both horizontal axes, since the vehicle may face any way. */
const axesFor = (dof: Dof): Axis[] => (dof === 'x' || dof === 'y' ? ['surge', 'sway'] : [DOF_INFO[dof].axis]);

/** Why these loops cannot be flown, if they cannot. */
export function whyUnavailable(
  loops: readonly LoopSpec[],
  mixer: Mixer,
  has: (sensor: Sensor) => boolean,
): string | undefined {
  const axes = new Set(loops.flatMap(({ dof }) => axesFor(dof)).filter((axis) => !mixer.can(axis)));
  const sensors = new Set(loops.map(({ dof }) => DOF_INFO[dof].sensor).filter((sensor) => !has(sensor)));
  const needs = [
    ...[...axes].map((axis) => `${axis} thrust`),
    ...[...sensors].map((sensor) => SENSOR_NAMES[sensor]),
  ];
  return needs.length > 0 ? `needs ${needs.join(' and ')}` : undefined;
}
