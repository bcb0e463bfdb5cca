import { recordOf } from '../../keyed';
import type { Vector3 } from '../../maths/rotation';
import { dot } from '../../maths/scalar';
import { AXES, CENTRED, DOF_INFO, type Axis, type Dof, type PerAxis } from '../../vehicle/axes';
import type { Vehicle } from '../../vehicle/vehicle';
import type { State } from '../estimate/estimator';
import type { Saturation } from '../laws/pid';
import type { Learner } from '../learn/learner';
import { LEARNED_DOFS, type LearnedDof } from '../learn/model';
import { Drive, type Driving } from './drive';
import { Governor } from './governor';
import { levelled } from './leveller';
import { Mixer } from './mixer';
import { boundStick, onAxisOf } from './stick-shape';
import { TravelRamp } from './travel-ramp';

/** A closed loop, as the drive meets it: an effort to give, and a place for what became of it. */
interface Demand {
  readonly dof: Dof;
  readonly effort: number;
  readonly driving: Driving;
  readonly setpoint: { readonly style: string };
  applied: number;
  saturation: Saturation;
}

/** What the thrusters are driven from, besides the sticks. */
export interface Helm {
  loops: readonly Demand[];
  state: State;
  learners: Partial<Record<LearnedDof, Learner>>;
  loopOn(axis: Axis): Demand | undefined;
}

const attitudeOf = ({ roll, pitch, yaw }: State): Vector3 => [roll.value, pitch.value, yaw.value];

/** From the loops' efforts and the sticks to a power for each thruster. */
export class Propulsion {
  readonly governor = new Governor();
  mixer!: Mixer;
  /** The mixer with no thruster failed. */
  intact!: Mixer;
  drive!: Drive;
  /** The axes that the sticks steer directly, and the efforts that they last gave. */
  stickAxes: Axis[] = [];
  stickEfforts: PerAxis = CENTRED;

  private readonly ramp = new TravelRamp();
  private closed: readonly Dof[] = [];
  private failed: readonly string[] = [];

  constructor(private vehicle: Vehicle) {
    this.refit(vehicle);
  }

  refit(vehicle: Vehicle): void {
    this.vehicle = vehicle;
    this.intact = new Mixer(vehicle.thrusters);
    this.drive = new Drive(vehicle.thrusters);
    this.setFailed(this.failed);
  }

  setFailed(ids: readonly string[]): void {
    this.failed = ids;
    this.mixer = new Mixer(this.vehicle.thrusters, ids);
    this.setClosed(this.closed);
  }

  setClosed(dofs: readonly Dof[]): void {
    this.closed = dofs;
    this.stickAxes = this.mixer.stickAxes(dofs);
  }

  /** The share of its thrust that an axis still has. One that can no longer be steered alone has none. */
  strength(axis: Axis): number {
    const span = (mixer: Mixer) =>
      mixer.steerable.includes(axis) ? mixer.authority[axis].max - mixer.authority[axis].min : 0;
    return span(this.intact) > 0 ? span(this.mixer) / span(this.intact) : 1;
  }

  authorityOver(dof: Dof): number {
    const { min, max } = this.mixer.authority[DOF_INFO[dof].axis];
    return Math.max(-min, max);
  }

  /** The efforts that the sticks give in manual flight. */
  byHand(sticks: PerAxis): PerAxis {
    const { vehicle, mixer } = this;
    return recordOf(AXES, (axis) => {
      const stick = boundStick(sticks, axis, vehicle.sticks);
      return Math.abs(stick) * vehicle.sticks.effort[axis] * mixer.authority[axis][stick < 0 ? 'min' : 'max'];
    });
  }

  /**
   * Runs for every exchange, so that no stick waits for a control tick. Without `live` input nothing is eased out.
   * A `surge` or `sway` in newtons is a mission's or a hold's, and stands in place of the stick's.
   */
  powers(
    helm: Helm,
    sticks: PerAxis,
    live: boolean,
    now: number,
    [surge, sway]: readonly (number | undefined)[] = [],
  ): number[] {
    const { mixer, drive, stickAxes } = this;
    const { loops, state, learners } = helm;
    drive.forget();
    for (const dof of LEARNED_DOFS) {
      const learner = learners[dof];
      if (learner) drive.follow(learner, helm.loopOn(DOF_INFO[dof].axis)?.driving ?? 'file');
    }
    const eases = live && helm.loopOn('yaw')?.driving === 'learned' && learners.yaw?.informed;
    this.stickEfforts = this.byHand(this.ramp.ease(sticks, eases ? learners.yaw : undefined, now));
    const asSteered = drive.usesLearned
      ? mixer.through(stickAxes, this.stickEfforts, (i, force) => drive.asDriven(i, force))
      : this.stickEfforts;
    const byHand = { ...asSteered, surge: surge ?? asSteered.surge, sway: sway ?? asSteered.sway };
    const holds = loops.filter(({ dof }) => dof === 'yaw' || dof === 'z');
    const levels = holds.length > 0 && holds.every(({ driving }) => driving !== 'held');
    const direct = levels ? levelled(byHand, this.vehicle, state, mixer) : { ...byHand };

    const demands = loops.map(({ dof, setpoint, effort }) => ({
      dof,
      row: mixer.row(dof, attitudeOf(state)),
      effort: setpoint.style === 'takeover' ? onAxisOf(dof, this.stickEfforts, state.yaw.value) : effort,
    }));
    const wanted = demands.map(({ effort }) => effort);
    const full = mixer.authority.surge.max || 1;
    const govern = (effort: number) => full * this.governor.limit(effort / full, now);
    const cruise = demands.find(({ dof }) => dof === 'surge');
    if (cruise) cruise.effort = govern(cruise.effort);
    else direct.surge = govern(stickAxes.includes('surge') ? direct.surge : 0);

    const forces = mixer.mix(demands, stickAxes, direct, drive.limits(mixer.limits));
    loops.forEach((loop, i) => {
      const shortfall = wanted[i]! - dot(demands[i]!.row, forces);
      loop.saturation = Math.abs(shortfall) > 0.01 * this.authorityOver(loop.dof) ? Math.sign(shortfall) : 0;
    });
    return forces.map((force, i) => drive.power(i, force));
  }

  /** The surge and sway that these powers give, by the curves in use. */
  travelThrust(powers: readonly number[]): [number, number] {
    const forces = powers.map((power, i) => this.drive.force(i, power));
    const total = (axis: Axis) =>
      dot(
        forces,
        this.vehicle.thrusters.map(({ contribution }) => contribution[AXES.indexOf(axis)]!),
      );
    return [total('surge'), total('sway')];
  }

  /** Tells the laws and learners what was really sent, after the driver's rounding. */
  applied({ loops, state, learners }: Helm, powers: readonly number[], now: number): void {
    const forces = powers.map((power, i) => this.drive.force(i, power));
    for (const loop of loops) loop.applied = dot(this.mixer.row(loop.dof, attitudeOf(state)), forces);
    for (const dof of LEARNED_DOFS) learners[dof]?.command(powers, now);
  }
}
