import { PILOT_HOLDS, type FlightStatus, type RoutineResult } from '@shared/contract/flight';
import type { Failure } from '@shared/control/controller';
import { RUNAWAY } from '@shared/control/hold/loop';
import { UserError } from '@shared/errors';
import { recordOf } from '@shared/keyed';
import type { PerAxis } from '@shared/vehicle/axes';
import { ordersFor, taskFor, type Steering } from './orders';
import { RULES, TASK_NAMES, TESTS, type TaskName } from './rules';
import type { Craft, Task } from './task';
import { createTasks, type Tasks } from './tasks';

/** Targets that follow a sensor are planned afresh this often. */
const REPLAN_INTERVAL = 0.2;
const TAKEN_OVER = 'the pilot took over';
const ENDED_BY_STICK = TASK_NAMES.filter((name) => RULES[name].stick === 'ends');

/** Says who steers, by the table in `rules.ts`. Every task agrees before any is ended, so a refusal changes nothing. */
export class Arbiter {
  readonly tasks: Tasks;
  /** Of the tests that have ended, for the caller to take. */
  readonly results: RoutineResult[] = [];
  private runaway: FlightStatus['runaway'];
  private plannedAt = -Infinity;

  constructor(private readonly craft: Craft) {
    this.tasks = createTasks(
      craft,
      (hold, now) => this.start(hold, undefined, now),
      (result) => this.results.push(result),
    );
  }

  get thrust(): Task['thrust'] {
    return this.tasks.mission.thrust ?? this.tasks.standOff.thrust;
  }

  get powers(): Task['powers'] {
    return this.tasks.thrusterCheck.powers;
  }

  /** Throws a `UserError` that says why, when it refuses. */
  carryOut(command: Steering, now: number): void {
    const { controller, alarms } = this.craft;
    const orders = ordersFor(command, this.craft, this.tasks);
    for (const order of orders) if ('aim' in order) this.check(order.task, order.aim, now);
    for (const order of orders) {
      this.end(RULES[order.task].overrules, TAKEN_OVER, now);
      if ('aim' in order) this.start(order.task, order.aim, now);
      else this.switchOff(order.task, now);
    }
    this.endLapsed(now);
    // The news that a hold was dropped is old once it is on again.
    for (const { dof } of controller.loops) alarms.clear(`loop:${dof}`);
    if (this.tasks.altitude.running) alarms.clear('altitude');
  }

  end(names: readonly TaskName[], reason: string, now: number): void {
    for (const name of names) if (this.task(name).running) this.task(name).stop(reason, now);
  }

  endAll(reason: string, now: number): void {
    this.end(RULES.manual.overrules, reason, now);
    this.start('manual', undefined, now);
  }

  /** Before the loops are run, so that the stick acts in this very exchange. */
  stickMoved(now: number): void {
    this.end(ENDED_BY_STICK, 'a stick moved', now);
  }

  /** Opens a loop that has failed. */
  drop(failure: Failure, now: number): void {
    const { controller, autopilot, alarms } = this.craft;
    const loop = controller.loop(failure.dof);
    if (!loop) return;
    this.end(TESTS, failure.reason, now);
    if (failure.reason === RUNAWAY) this.runaway = { dof: failure.dof, mode: loop.spec.mode, at: now };
    alarms.raise(`loop:${failure.dof}`, 'alarm', autopilot.drop(failure, now));
  }

  /** A task that flies through the loops finds them open, and ends with its own alarm. */
  openLoops(reason: string, now: number): void {
    this.end(TESTS, reason, now);
    this.craft.autopilot.setMode(null, now);
  }

  /** The vehicle has not moved, so nothing may chase the new number. */
  depthDatumMoved(now: number): void {
    const { controller } = this.craft;
    this.end(controller.loop('z') ? ['mission', ...TESTS] : ['mission'], 'the depth datum changed', now);
    controller.loop('z')?.setpoint.brake(controller.state.z, now);
  }

  update(sticks: PerAxis, now: number): void {
    this.endLapsed(now);
    const replans = now - this.plannedAt >= REPLAN_INTERVAL && !this.isSteered('pursuit', sticks);
    if (replans) this.plannedAt = now;
    for (const name of TASK_NAMES) {
      const task = this.task(name);
      if (task.update && task.running) task.update({ now, replans, steered: this.isSteered(name, sticks) });
    }
  }

  status(
    now: number,
  ): Pick<FlightStatus, 'mode' | 'modes' | 'holds' | 'destination' | 'mission' | 'routine' | 'runaway'> {
    const { autopilot } = this.craft;
    const { tasks } = this;
    return {
      mode: autopilot.mode?.name ?? null,
      modes: autopilot.availability(now),
      holds: recordOf(PILOT_HOLDS, (hold) => {
        const name = taskFor(hold, this.craft);
        return { on: this.isOn(name), unavailable: tasks[name].objection(now) };
      }),
      destination: tasks.pursuit.destination ?? tasks.station.destination,
      mission: tasks.mission.status,
      runaway: this.runaway,
      routine: TESTS.map((name) => tasks[name].status).find(Boolean),
    };
  }

  private task(name: TaskName): Task<unknown> {
    return this.tasks[name];
  }

  private isOn(name: TaskName): boolean {
    const borrower = TASK_NAMES.find((other) => RULES[other].borrows === name);
    return this.task(name).running && !(borrower && this.task(borrower).running);
  }

  private isSteered(name: TaskName, sticks: PerAxis): boolean {
    const { stick } = RULES[name];
    return this.task(name).running && stick !== 'ends' && stick.some((axis) => sticks[axis] !== 0);
  }

  private check(name: TaskName, aim: unknown, now: number): void {
    if (RULES[name].waitsFor?.some((other) => this.task(other).running))
      throw new UserError('Another test is running. Stop it first.');
    this.task(name).check(aim, now);
  }

  private start(name: TaskName, aim: unknown, now: number): void {
    this.end(RULES[name].replaces ?? [], TAKEN_OVER, now);
    this.task(name).start(aim, now);
  }

  private switchOff(name: TaskName, now: number): void {
    const { borrows } = RULES[name];
    if (this.isOn(name)) this.end(borrows ? [name, borrows] : [name], TAKEN_OVER, now);
  }

  private endLapsed(now: number): void {
    for (const name of TASK_NAMES)
      if (RULES[name].needs?.some((dof) => !this.craft.controller.loop(dof)))
        this.end([name], 'its loop was opened', now);
  }
}
