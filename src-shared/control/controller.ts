import { recordOf } from '../keyed';
import { clamp, wrapAngle } from '../maths/scalar';
import { AXES, DOF_INFO, isRate, isRotation, type Axis, type Dof, type PerAxis } from '../vehicle/axes';
import type { LearnedModel } from '../vehicle/tuning';
import type { LoopSpec, Mode, Vehicle } from '../vehicle/vehicle';
import { SENSOR_NAMES } from './drive/availability';
import type { Mixer } from './drive/mixer';
import { Propulsion } from './drive/propulsion';
import { boundStick, onAxisOf } from './drive/stick-shape';
import { Estimator, OVERDUE, type Sample, type State } from './estimate/estimator';
import { AxisWatch, SURFACE_DEPTH, WIDEST_DEAD_BAND } from './hold/axis-watch';
import { Loop, weaveOf } from './hold/loop';
import { Reversal, UPRIGHT } from './hold/reversal';
import { Setpoint, stickStyle } from './hold/setpoint';
import { commandsOn, layoutOf } from './learn/layout';
import { Learner } from './learn/learner';
import { LEARNED_DOFS, type LearnedDof } from './learn/model';

/** Above this depth the surface, or a person, may be holding the vehicle. */
const SUBMERGED: Record<LearnedDof, number> = { yaw: 0.05, z: SURFACE_DEPTH };
/** Seconds at rest after which only a confirmed model under its own hold learns: it may be on deck, or snagged. */
const RESTING = { surface: 1, submerged: 5 };
/** Exchanges do not fall exactly on control ticks, so a tick may be taken this share of a period early. */
const TICK_SLACK = 0.25;
/** A hold coasts for this long without readings, and is then dropped. A silent link has disarmed by then. */
const LONGEST_COAST = 1.2;

/** Seconds for which a source may have been unfit before that is noticed. */
const UNNOTICED = 8;
/** A heading error that no working hold has, in radians, so many seconds after it was last given a target. */
const UNEXPLAINED = 0.12;
const SETTLING = 7;
/** A share of top speed. */
const FAST = 0.25;

export interface Failure {
  dof: Dof;
  reason: string;
}

/** The estimate and the closed loops: from fixes and sticks to an effort on each axis. */
export class Controller {
  readonly estimator: Estimator;
  readonly learners: Partial<Record<LearnedDof, Learner>> = {};
  /** These two outlast any loop, since a vehicle can be landed by hand. */
  readonly watches = {} as Record<LearnedDof, AxisWatch>;
  readonly reversals = recordOf(AXES, () => new Reversal());
  readonly propulsion: Propulsion;
  state: State;
  /** When `state` was last updated. */
  tickedAt = -Infinity;
  loops: Loop[] = [];
  /** Efforts teach nothing unless they reach the thrusters. */
  learning = false;

  private sticksOver = '';
  private nextTickAt = -Infinity;
  /** When it was last under water with no thrust to learn from. */
  private idleAt = -Infinity;
  private blindAt = -Infinity;
  /** How far each rate loop's axis has moved, where no sensor says. */
  private readonly distances = new Map<Dof, number>();

  constructor(public vehicle: Vehicle) {
    this.estimator = new Estimator(vehicle.estimator, vehicle.filters);
    this.propulsion = new Propulsion(vehicle);
    this.state = this.estimator.update(0);
    for (const dof of LEARNED_DOFS) this.resetLearner(dof, true);
    this.estimator.onSample = (dof, sample) => this.teach(dof, sample);
  }

  /** For the same vehicle with other settings. Follow it with `engage`, to apply new gains and laws. */
  retune(vehicle: Vehicle): void {
    const refitted = JSON.stringify(vehicle.thrusters) !== JSON.stringify(this.vehicle.thrusters);
    this.vehicle = vehicle;
    this.estimator.configure(vehicle.estimator, vehicle.filters);
    this.propulsion.refit(vehicle);
    if (refitted) for (const dof of LEARNED_DOFS) this.resetLearner(dof, true);
  }

  get mixer(): Mixer {
    return this.propulsion.mixer;
  }

  get isHeldFast(): boolean {
    return this.watches.z.held || this.watches.yaw.held;
  }

  /** A hold at rest in calm conditions has lost its heading by more than a confirmed model can account for. */
  get isHeadingUnexplained(): boolean {
    const { tickedAt, loops, propulsion } = this;
    const loop = this.loop('yaw');
    if (loop?.driving !== 'learned' || Math.abs(loop.error - loop.lean) < UNEXPLAINED) return false;
    const { learner, contact } = loop.watch;
    const rests = loops.every(({ setpoint }) => tickedAt - setpoint.plannedAt > SETTLING);
    const calm =
      propulsion.stickEfforts.surge === 0 &&
      tickedAt - this.watches.z.contact.anchor.at > SETTLING &&
      !this.isUnsettled(tickedAt);
    return rests && calm && learner?.informed === true && contact.state === 'free';
  }

  resetLearner(dof: LearnedDof, fromStored: boolean): void {
    const { thrusters, learned } = this.vehicle;
    const learner = this.propulsion.intact.can(DOF_INFO[dof].axis)
      ? new Learner(layoutOf(dof, thrusters), fromStored ? learned[dof] : undefined)
      : undefined;
    this.learners[dof] = learner;
    this.watches[dof] = new AxisWatch(dof, () => this.propulsion.drive, learner);
  }

  /** The reading or its datum has jumped, and the vehicle has not. */
  interrupt(dof: LearnedDof): void {
    this.learners[dof]?.interrupt();
    this.watches[dof].contact.forget();
    this.reversals[DOF_INFO[dof].axis].forget();
  }

  loop(dof: Dof): Loop | undefined {
    return this.loops.find((loop) => loop.dof === dof);
  }

  /** Whether this stick does anything. */
  answers(axis: Axis): boolean {
    return this.propulsion.stickAxes.includes(axis) || this.loopOn(axis) !== undefined;
  }

  /** Makes these the closed loops. One that stays keeps its target; a new one inherits its axis's effort. */
  engage(specs: readonly LoopSpec[], setpoints: Mode['setpoints'], now: number): void {
    this.loops = specs.map((spec) => {
      const { dof } = spec;
      const { axis } = DOF_INFO[dof];
      const style = stickStyle(spec, setpoints);
      const kept = this.loop(dof);
      const lasting = axis === 'yaw' ? this.watches.yaw : axis === 'heave' ? this.watches.z : undefined;
      const watch = lasting ?? kept?.watch ?? new AxisWatch(dof, () => this.propulsion.drive);
      if (kept?.setpoint.style === style) {
        kept.setpoint.vehicle = this.vehicle;
        kept.retune(spec, watch);
        return kept;
      }
      // North and east are other directions than surge and sway, so nothing carries between those.
      const earlier = kept ?? (axis === 'surge' || axis === 'sway' ? undefined : this.loopOn(axis));
      if (!lasting) this.reversals[axis] = new Reversal();
      const setpoint = new Setpoint(dof, style, this.vehicle, this.state[dof], now);
      if (kept?.setpoint.phase === 'holding' && lasting) setpoint.moveTo(kept.setpoint.target, now);
      return new Loop(
        spec,
        setpoint,
        watch,
        earlier ?? { effort: onAxisOf(dof, this.propulsion.stickEfforts, this.state.yaw.value), balance: 0 },
      );
    });
    this.propulsion.setClosed(specs.map(({ dof }) => dof));
  }

  /** Runs the estimate and the laws if a control tick is due, and returns the loops that must be dropped. */
  tick(now: number, sticks: PerAxis): Failure[] {
    const period = 1 / this.vehicle.controllerFrequency;
    const over = this.loops.length > 0 ? AXES.map((axis) => Math.sign(sticks[axis])).join() : this.sticksOver;
    if (now < this.nextTickAt - TICK_SLACK * period && over === this.sticksOver) return [];
    const dt = clamp(now - this.tickedAt, 1e-4, Math.max(0.1, 5 * period));
    this.sticksOver = over;
    this.nextTickAt = clamp(this.nextTickAt + period, now + period / 2, now + 1.5 * period);
    this.state = this.estimator.update(now);
    const previousTick = this.tickedAt;
    this.tickedAt = now;
    if (this.estimator.isOverdue('attitude', now)) this.blindAt = now;

    for (const dof of LEARNED_DOFS) this.observe(this.watches[dof], this.loopOn(DOF_INFO[dof].axis), now, dt);
    const leans = sticks.roll !== 0 || sticks.pitch !== 0 || this.loopOn('pitch') !== undefined;
    this.propulsion.governor.update(
      this.learners.yaw,
      weaveOf(this.loopOn('yaw')),
      leans ? 0 : this.tilt,
      now,
      dt,
    );
    this.witnessCompass(now, dt);
    const unsettled = this.loops.length > 0 && this.isUnsettled(now);
    return this.loops.flatMap((loop) => {
      const reason =
        this.sensorFault(loop.dof, previousTick, now) ?? this.fly(loop, sticks, unsettled, now, dt);
      return reason ? [{ dof: loop.dof, reason }] : [];
    });
  }

  /** A learned axis as PID meets it: through the vehicle file's curves, at the thrust that a hold's moves take. */
  modelForPid(learner: Learner): LearnedModel {
    const model = learner.model();
    const share = learner.profile.usualPush;
    const { drive } = this.propulsion;
    const span = drive.fileEffort(learner, share) - drive.fileEffort(learner, -share);
    const gain = (2 * share * learner.physics.fullAcceleration) / span;
    return { ...model, gain, lag: model.lag + share * learner.physics.slewTime };
  }

  /** Does a little learning. It is kept apart, to run while nothing waits for it. */
  study(now: number): void {
    for (const dof of LEARNED_DOFS) this.learners[dof]?.study(now);
  }

  loopOn(axis: Axis): Loop | undefined {
    return this.loops.find((loop) => DOF_INFO[loop.dof].axis === axis);
  }

  /** A sample teaches only if water alone holds the vehicle, as far as can be told. */
  private teach(dof: LearnedDof, sample: Sample): void {
    const { time } = sample;
    const { learner, contact, held } = this.watches[dof];
    const unfit = this.estimator.unfitness(dof) !== undefined;
    const submerged = this.state.z.value > SUBMERGED[dof];
    if (this.estimator.tracker(dof).judge.jumpedAt === time) this.interrupt(dof);
    if (unfit) learner?.disregard(time - UNNOTICED);
    if (!this.learning && submerged) this.idleAt = time;
    const stillFor = time - Math.max(contact.noHeadwaySince(1), contact.noHeadwaySince(-1), this.idleAt);
    const refines = learner?.informed && this.loop(dof)?.driving === 'learned';
    const moves = submerged
      ? refines || stillFor < RESTING.submerged
      : dof === 'yaw' && stillFor < RESTING.surface;
    learner?.sample(sample, this.learning && moves && this.tilt < UPRIGHT && !held && !unfit);
  }

  private sensorFault(dof: Dof, previousTick: number, now: number): string | undefined {
    const { estimator } = this;
    const { sensor } = DOF_INFO[dof];
    const unfit = estimator.unfitness(dof);
    if (unfit) return unfit;
    const coasts = sensor === 'attitude' || sensor === 'depth' || now - this.blindAt < 2 * OVERDUE;
    if (!estimator.has(sensor, now) && !(coasts && estimator.silence(sensor, now) < LONGEST_COAST))
      return `it needs ${SENSOR_NAMES[sensor]}, and that is lost`;
    return Math.max(estimator.tracker(dof).judge.jumpedAt, estimator.judgeOf(sensor).jumpedAt) >
      previousTick - 0.1
      ? 'its sensor jumped to another reading'
      : undefined;
  }

  /** A depth sensor is coarse enough to read the same for minutes on the bottom. A compass under thrust is not. */
  private witnessCompass(now: number, dt: number): void {
    const { learner, held } = this.watches.yaw;
    const turn = learner ? Math.abs(commandsOn(learner.layout, learner.forecast(now).commands).turn) : 0;
    const tried = held || this.loop('yaw')?.leansInVain;
    this.estimator.tracker('yaw').judge.witness +=
      dt * (tried ? 1 : Math.max(0, 2 * (turn / WIDEST_DEAD_BAND - 1)));
  }

  private isUnsettled(now: number): boolean {
    const { yaw, z } = this.learners;
    return Math.abs(yaw?.forecast(now).speed ?? 0) > FAST || (z?.waves.height ?? 0) > 0;
  }

  private fly(loop: Loop, sticks: PerAxis, unsettled: boolean, now: number, dt: number): string | undefined {
    const { estimator, state, propulsion } = this;
    const { dof, watch } = loop;
    const { sensor, axis } = DOF_INFO[dof];
    const tracker = estimator.tracker(dof);
    const authority = this.propulsion.authorityOver(dof);
    if (axis !== 'yaw' && axis !== 'heave') this.observe(watch, loop, now, dt);
    const { maxAngle, maxRate } = this.vehicle.sticks;
    const sets = loop.setpoint.style === 'value' && !isRate(dof);
    // Either horizontal stick frees both north and east.
    const over = dof === 'x' || dof === 'y' ? sticks.surge !== 0 || sticks.sway !== 0 : sticks[axis] !== 0;
    const asked = (each: Axis) =>
      boundStick(sticks, each, this.vehicle.sticks) * (sets ? maxAngle : maxRate[each]);
    return loop.update({
      now,
      dt,
      state,
      drive: propulsion.drive,
      authority,
      stick: over ? onAxisOf(dof, recordOf(AXES, asked), state.yaw.value) : undefined,
      byHand: over ? onAxisOf(dof, propulsion.byHand(sticks), state.yaw.value) / authority : 0,
      travel: Math.abs(propulsion.stickEfforts.surge) / (propulsion.authorityOver('surge') || 1),
      // A dead-reckoned value has no samples of its own to freeze.
      quietFor: now - tracker.heardAt < 1 ? now - tracker.judge.changedAt : 0,
      suspect: tracker.judge.isSuspect(now),
      reversed: this.reversals[axis].noticed,
      blind: estimator.isOverdue(sensor, now),
      unsettled,
    });
  }

  private observe(watch: AxisWatch, loop: Loop | undefined, now: number, dt: number): void {
    const { dof } = watch;
    const { sensor, axis } = DOF_INFO[dof];
    if (!this.estimator.has(sensor, now) || now === this.blindAt) {
      this.reversals[axis].forget();
      return watch.contact.forget();
    }
    let { value, rate } = this.state[dof];
    if (isRate(dof)) {
      rate = value;
      value = (this.distances.get(dof) ?? 0) + value * dt;
      this.distances.set(dof, value);
    } else if (dof === 'yaw' || dof === 'z') value = this.estimator.tracker(dof).latest.value;
    const authority = this.propulsion.authorityOver(dof);
    // Roll and pitch that the stick sets are leaning on the hull's own righting moment.
    const leans = isRotation(axis) && axis !== 'yaw' && loop?.setpoint.phase === 'steering';
    watch.update({
      now,
      dt,
      value,
      depth: this.state.z.value,
      loop: loop && {
        lead: leans ? 0 : loop.lead,
        steered: loop.setpoint.phase !== 'holding',
        saturated: loop.saturated || loop.lawName === 'onboard',
        fixed: loop.lawName !== 'adaptive',
        onboard: loop.lawName === 'onboard',
        effort: loop.effort / authority,
        balance: loop.balance / authority,
      },
    });
    this.reversals[axis].update(watch, { value, rate }, this.tilt, now, dt);
  }

  private get tilt(): number {
    return Math.hypot(wrapAngle(this.state.roll.value), this.state.pitch.value);
  }
}
