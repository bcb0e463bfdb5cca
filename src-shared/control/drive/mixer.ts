import { recordOf } from '../../keyed';
import { eulerRateMatrix, fromEuler, type Vector3 } from '../../maths/rotation';
import { dot, sum } from '../../maths/scalar';
import { AXES, DOF_INFO, DOFS, isRate, isRotation } from '../../vehicle/axes';
import type { Axis, Dof, PerAxis, Range } from '../../vehicle/axes';
import { forceRange } from '../../vehicle/thrust-curve';
import type { Thruster } from '../../vehicle/vehicle';
import { allocate } from './allocation';

/** Where thrusters cannot serve two axes apart, the stick for the earlier one wins. */
const STICK_PRIORITY: readonly Axis[] = ['surge', 'heave', 'yaw', 'sway', 'pitch', 'roll'];
/** A row shorter than this (N or N·m for each newton) is rounding in a URDF, not an ability. */
const LEAST_LEVERAGE = 0.02;
/** Travel on the sticks gives way to turning and to holds, so that a full turn still works at full ahead. */
const YIELDING_WEIGHT = 0.005;
/** So does travel that a loop asks for, but less. */
const HELD_TRAVEL_WEIGHT = 0.03;
/** A thruster with less than this share of the best one's leverage is not turned up to make good a shortfall. */
const GLANCING = 0.4;
const STOPPED: Range = { min: 0, max: 0 };

/** One closed loop's effort, and each thruster's effort on its degree of freedom for one newton. */
export interface Demand {
  dof: Dof;
  row: number[];
  effort: number;
}

export function usableForce({ min, max, curve }: Thruster): Range {
  const reach = forceRange(curve);
  return { min: Math.max(min, reach.min), max: Math.min(max, reach.max) };
}

/** A vehicle's thrusters seen as one actuator: what it can do on each axis, and how to share out a demand. */
export class Mixer {
  readonly limits: Range[];
  /** The axes that can each be moved without the others. */
  readonly steerable: Axis[];
  /** The most effort on each axis that leaves the other axes undisturbed. */
  readonly authority: Record<Axis, Range>;
  private readonly bodyRows: Record<Axis, number[]>;

  /** Thrusters named in `failed` are left out. */
  constructor(thrusters: readonly Thruster[], failed: readonly string[] = []) {
    const works = thrusters.map(({ id }) => !failed.includes(id));
    this.limits = thrusters.map((thruster, j) => (works[j] ? usableForce(thruster) : STOPPED));
    this.bodyRows = recordOf(AXES, (_, i) =>
      thrusters.map(({ contribution }, j) => (works[j] ? contribution[i]! : 0)),
    );
    const steerable = (this.steerable = this.stickAxes([]));
    this.authority = recordOf(AXES, (axis) => {
      const together = steerable.includes(axis) ? steerable : [axis];
      return this.can(axis)
        ? { min: this.reach(axis, together, -1), max: this.reach(axis, together, 1) }
        : STOPPED;
    });
  }

  can(axis: Axis): boolean {
    return Math.hypot(...this.bodyRows[axis]) >= LEAST_LEVERAGE;
  }

  /** The axes that the sticks can still steer, independently, while `controlled` are closed loop. */
  stickAxes(controlled: readonly Dof[]): Axis[] {
    const basis: number[][] = [];
    const addsFreedom = (axis: Axis) => {
      const rest = basis.reduce((row, unit) => {
        const along = dot(row, unit);
        return row.map((value, j) => value - along * unit[j]!);
      }, this.bodyRows[axis]);
      const length = Math.hypot(...rest);
      if (length < Math.max(LEAST_LEVERAGE, 0.1 * Math.hypot(...this.bodyRows[axis]))) return false;
      basis.push(rest.map((value) => value / length));
      return true;
    };
    for (const dof of controlled) addsFreedom(DOF_INFO[dof].axis);
    return STICK_PRIORITY.filter(addsFreedom);
  }

  /** Each thruster's effort on `dof` for one newton. World-frame rows turn with the vehicle. */
  row(dof: Dof, attitude: Vector3): number[] {
    const { axis } = DOF_INFO[dof];
    if (isRate(dof)) return this.bodyRows[axis];
    const { roll, pitch, yaw, surge, sway, heave } = this.bodyRows;
    const [turn, [a, b, c]] = isRotation(axis)
      ? [eulerRateMatrix(attitude), [roll, pitch, yaw] as const]
      : [fromEuler(attitude), [surge, sway, heave] as const];
    const weights = turn[DOFS.indexOf(dof) % 3]!;
    return a.map((value, j) => weights[0] * value + weights[1] * b[j]! + weights[2] * c[j]!);
  }

  /** Forces for the closed loops' demands, together with the sticks' efforts on `stickAxes`. */
  mix(demands: Demand[], stickAxes: readonly Axis[], sticks: PerAxis, limits = this.limits): number[] {
    const weighted = [
      ...demands.map((demand) => {
        const { row, dof } = demand;
        const { axis } = DOF_INFO[demand.dof];
        const effort = dof === 'z' ? this.withinReach(demand, stickAxes, sticks, limits) : demand.effort;
        return { row, effort, weight: axis === 'surge' || axis === 'sway' ? HELD_TRAVEL_WEIGHT : 1 };
      }),
      ...stickAxes.map((axis) => ({
        row: this.bodyRows[axis],
        effort: sticks[axis],
        weight: isRotation(axis) ? 1 : YIELDING_WEIGHT,
      })),
    ];
    return allocate(
      weighted.map(({ row, weight }) => row.map((value) => value * weight)),
      weighted.map(({ effort, weight }) => effort * weight),
      limits,
    );
  }

  /** What the sticks' efforts come to when each thruster's force is changed by `convert`. */
  through(
    stickAxes: readonly Axis[],
    sticks: PerAxis,
    convert: (thruster: number, force: number) => number,
  ): PerAxis {
    const asked = recordOf(AXES, (axis) => (stickAxes.includes(axis) ? sticks[axis] : 0));
    const forces = this.mix([], this.steerable, asked).map((force, j) => force && convert(j, force));
    return recordOf(AXES, (axis) => asked[axis] && dot(this.bodyRows[axis], forces));
  }

  /**
   * As much of a demand as the thrusters that point its way can give, with what the sticks add by the way.
   * For the rest, a vehicle that a wave has pitched would run its horizontal thrusters flat out.
   */
  private withinReach({ row, effort }: Demand, stickAxes: readonly Axis[], sticks: PerAxis, limits: Range[]) {
    const way = Math.sign(effort);
    const best = Math.max(...row.map(Math.abs));
    const glances = (leverage: number) => Math.abs(leverage) < GLANCING * best;
    const most = sum(
      row.map((leverage, j) =>
        glances(leverage) ? 0 : way * leverage * limits[j]![way * leverage > 0 ? 'max' : 'min'],
      ),
    );
    if (way * effort <= most) return effort;
    const glancing = row.map((leverage) => (glances(leverage) ? leverage : 0));
    const added = way * dot(glancing, this.mix([], stickAxes, sticks, limits));
    return way * Math.min(way * effort, most + Math.max(0, added));
  }

  private reach(axis: Axis, together: Axis[], sign: number): number {
    const probe = sign * 1e-3;
    const forces = allocate(
      together.map((other) => this.bodyRows[other]),
      together.map((other) => (other === axis ? probe : 0)),
      this.limits,
    );
    const effort = sum(forces.map(Math.abs));
    const room = forces.map((force, j) =>
      Math.abs(force) > 1e-3 * effort ? this.limits[j]![force > 0 ? 'max' : 'min'] / force : Infinity,
    );
    return effort > 0 ? dot(this.bodyRows[axis], forces) * Math.min(...room) : 0;
  }
}
