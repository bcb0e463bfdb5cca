import { fromEuler, rotate, type Vector3 } from '../maths/rotation';
import { clamp, dot } from '../maths/scalar';
import type { LoopSpec, Mode, Vehicle } from '../vehicle/vehicle';
import { Learner } from './adaptive/learner';
import type { LearnedDof } from './adaptive/model';
import { SENSOR_NAMES } from './availability';
import { AXES, CENTRED, DOF_INFO, recordOf, type Axis, type Dof, type PerAxis } from './axes';
import { Estimator, type State } from './estimator';
import { Loop } from './loop';
import { Mixer } from './mixer';
import { Setpoint, stickStyle } from './setpoint';

export const LEARNED_DOFS: readonly LearnedDof[] = ['yaw', 'z'];
/** Above this depth the surface, or a person, may be holding the vehicle. */
const SUBMERGED: Record<LearnedDof, number> = { yaw: 0.05, z: 0.3 };
/** Exchanges do not fall exactly on control ticks, so a tick may be taken this share of a period early. */
const TICK_SLACK = 0.25;

export interface Failure {
  dof: Dof;
  reason: string;
}

/** Estimate, laws and allocation: from fixes and sticks to a force for each thruster. */
export class Controller {
  readonly estimator: Estimator;
  readonly learners: Partial<Record<LearnedDof, Learner>> = {};
  mixer: Mixer;
  state: State;
  /** When `state` was last updated. */
  tickedAt = -Infinity;
  loops: Loop[] = [];
  /** Efforts teach nothing unless they reach the thrusters. */
  learning = false;

  private stickAxes: Axis[];
  private stickEfforts: PerAxis = CENTRED;
  private intact: Mixer;
  private nextTickAt = -Infinity;
  private failedThrusters: readonly string[] = [];

  constructor(public vehicle: Vehicle) {
    this.estimator = new Estimator(vehicle.estimator, vehicle.filters);
    this.mixer = this.intact = new Mixer(vehicle.thrusters);
    this.stickAxes = this.mixer.stickAxes([]);
    this.state = this.estimator.update(0);
    for (const dof of LEARNED_DOFS) this.resetLearner(dof, true);
    this.estimator.onSample = (dof, sample) => {
      if (this.estimator.tracker(dof).jumpedAt === sample.time) this.learners[dof]?.interrupt();
      this.learners[dof]?.sample(sample, this.learning && this.state.z.value > SUBMERGED[dof]);
    };
  }

  /** For the same vehicle with other settings. Follow it with `engage`, to apply new gains and laws. */
  retune(vehicle: Vehicle): void {
    this.vehicle = vehicle;
    this.estimator.configure(vehicle.estimator, vehicle.filters);
    this.intact = new Mixer(vehicle.thrusters);
    this.setFailedThrusters(this.failedThrusters);
  }

  setFailedThrusters(ids: readonly string[]): void {
    this.failedThrusters = ids;
    this.mixer = new Mixer(this.vehicle.thrusters, ids);
    this.stickAxes = this.mixer.stickAxes(this.loops.map(({ dof }) => dof));
  }

  resetLearner(dof: LearnedDof, fromStored: boolean): void {
    const authority = this.authorityOver(dof);
    this.learners[dof] =
      authority > 0
        ? new Learner(dof, authority, fromStored ? this.vehicle.learned[dof] : undefined)
        : undefined;
  }

  loop(dof: Dof): Loop | undefined {
    return this.loops.find((loop) => loop.dof === dof);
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

  /** Makes these the closed loops. One that stays keeps its target; a new one inherits its axis's effort. */
  engage(specs: readonly LoopSpec[], setpoints: Mode['setpoints'], now: number): void {
    this.loops = specs.map((spec) => {
      const { dof } = spec;
      const { axis } = DOF_INFO[dof];
      const style = stickStyle(dof, setpoints);
      const learner = this.learners[dof as LearnedDof];
      const kept = this.loop(dof);
      if (kept?.setpoint.style === style) {
        kept.setpoint.vehicle = this.vehicle;
        kept.retune(spec, learner);
        return kept;
      }
      // North and east are other directions than surge and sway, so nothing carries between those.
      const earlier =
        kept ??
        (axis === 'surge' || axis === 'sway'
          ? undefined
          : this.loops.find((loop) => DOF_INFO[loop.dof].axis === axis));
      const setpoint = new Setpoint(dof, style, this.vehicle, this.state[dof], now);
      return new Loop(
        spec,
        setpoint,
        learner,
        earlier ?? { effort: this.onAxisOf(dof, this.stickEfforts), balance: 0 },
      );
    });
    this.stickAxes = this.mixer.stickAxes(specs.map(({ dof }) => dof));
  }

  /** Runs the estimate and the laws if a control tick is due, and returns the loops that must be dropped. */
  tick(now: number, sticks: PerAxis): Failure[] {
    const period = 1 / this.vehicle.controllerFrequency;
    if (now < this.nextTickAt - TICK_SLACK * period) return [];
    const dt = Math.min(now - this.tickedAt, 5 * period);
    this.nextTickAt = Math.max(this.nextTickAt + period, now + period / 2);
    this.state = this.estimator.update(now);
    const previousTick = this.tickedAt;
    this.tickedAt = now;

    return this.loops.flatMap((loop) => {
      const { dof } = loop;
      const { sensor } = DOF_INFO[dof];
      const tracker = this.estimator.tracker(dof);
      if (!this.estimator.has(sensor, now))
        return [{ dof, reason: `it needs ${SENSOR_NAMES[sensor]}, and that is lost` }];
      if (tracker.jumpedAt > previousTick - 0.1)
        return [{ dof, reason: 'its sensor jumped to another reading' }];
      // A dead-reckoned value has no samples of its own to freeze.
      const sensorChangedAt = now - tracker.heardAt < 1 ? tracker.changedAt : now;
      const stick = this.stickFor(dof, sticks);
      const reason = loop.update({
        now,
        dt,
        state: this.state,
        stick,
        authority: this.authorityOver(dof),
        sensorChangedAt,
      });
      return reason ? [{ dof, reason }] : [];
    });
  }

  /** Runs for every exchange, so that the sticks never wait for a control tick. */
  forces(sticks: PerAxis): number[] {
    const { mixer, loops } = this;
    const { effort, throttle } = this.vehicle.sticks;
    this.stickEfforts = recordOf(AXES, (axis) => {
      const stick = axis === 'heave' ? clamp(sticks.heave, throttle.min, throttle.max) : sticks[axis];
      return Math.abs(stick) * effort[axis] * mixer.authority[axis][stick < 0 ? 'min' : 'max'];
    });
    const rows = loops.map(({ dof }) => mixer.row(dof, this.attitude));
    const efforts = loops.map(({ dof, setpoint, balance, effort: held }) =>
      setpoint.style === 'takeover' && this.stickFor(dof, sticks) !== 0
        ? balance + this.onAxisOf(dof, this.stickEfforts)
        : held,
    );
    const forces = mixer.mix(rows, efforts, this.stickAxes, this.stickEfforts);
    loops.forEach((loop, i) => {
      const shortfall = efforts[i]! - dot(rows[i]!, forces);
      loop.saturation = Math.abs(shortfall) > 0.01 * this.authorityOver(loop.dof) ? Math.sign(shortfall) : 0;
    });
    return forces;
  }

  /** Tells the laws and learners what was really sent, after the driver's rounding. */
  applied(forces: readonly number[], now: number): void {
    const effortOn = (dof: Dof) => dot(this.mixer.row(dof, this.attitude), forces);
    for (const loop of this.loops) loop.applied = effortOn(loop.dof);
    for (const dof of LEARNED_DOFS) this.learners[dof]?.command(effortOn(dof), now);
  }

  private get attitude(): Vector3 {
    const { roll, pitch, yaw } = this.state;
    return [roll.value, pitch.value, yaw.value];
  }

  /** Either horizontal stick frees both north and east. */
  private stickFor(dof: Dof, sticks: PerAxis): number {
    return dof === 'x' || dof === 'y' ? Math.hypot(sticks.surge, sticks.sway) : sticks[DOF_INFO[dof].axis];
  }

  private onAxisOf(dof: Dof, efforts: PerAxis): number {
    if (dof !== 'x' && dof !== 'y') return efforts[DOF_INFO[dof].axis];
    return rotate(fromEuler([0, 0, this.state.yaw.value]), [efforts.surge, efforts.sway, 0])[
      dof === 'x' ? 0 : 1
    ];
  }
}
