import type { RoutineResult } from '@shared/contract/flight';
import type { Controller } from '@shared/control/controller';
import { proposeGains } from '@shared/control/laws/pid-design';
import { Body, RATE, VALUE } from '@shared/control/learn/axis-model';
import type { Learner } from '@shared/control/learn/learner';
import type { LearnedDof } from '@shared/control/learn/model';
import { formatLength } from '@shared/display/units';
import { UserError } from '@shared/errors';
import { radians, rms } from '@shared/maths/scalar';
import type { LoopSpec } from '@shared/vehicle/vehicle';
import { refuseLoop, specFor, type Run, type Test } from './routine';

/** Out and back from where the vehicle is. Depth goes downwards only, away from the surface. */
const MANOEUVRES: Record<
  LearnedDof,
  { size: number; legs: number; legTime: number; moveTime: number; horizon: number }
> = {
  yaw: { size: radians(25), legs: 12, legTime: 2, moveTime: 1.1, horizon: 0.3 },
  z: { size: 0.4, legs: 10, legTime: 3.8, moveTime: 2.4, horizon: 0.8 },
};
const LEAST_DEPTH = 0.5;
/** It gives up if the vehicle strays this many manoeuvre sizes from the middle. */
const BOUND = 2;
const LEAST_FIT = 0.6;
const MOST_GAIN_SPREAD = 0.25;

/** Flies a short manoeuvre under the adaptive law, then designs a PID for the model that was learned. */
class AutotuneRun implements Run {
  readonly loop: LoopSpec;
  progress = 0;
  private origin: { time: number; value: number } | undefined;
  private leg = -1;
  /** The model's forecasts, made one horizon before, and how far each missed; beside those of plain coasting. */
  private readonly misses = { model: [] as number[], coasting: [] as number[] };
  private earlier: { time: number; forecast: Body } | undefined;

  constructor(
    private readonly controller: Controller,
    private readonly dof: LearnedDof,
    spec: LoopSpec,
  ) {
    this.loop = { ...spec, law: 'adaptive' };
  }

  update(now: number): RoutineResult | undefined {
    const { controller, dof } = this;
    const { size, legs, legTime, moveTime } = MANOEUVRES[dof];
    const { setpoint, handover, watch } = controller.loop(dof)!;
    if (watch.held)
      return this.refuse('the vehicle moved too little to measure. Is it free, and are its thrusters sound?');
    if (handover) return this.refuse(`the vehicle could not be identified: ${handover}`);
    if (setpoint.phase !== 'holding') return undefined;
    this.origin ??= { time: now, value: setpoint.target };
    if (Math.abs(controller.state[dof].value - this.origin.value - size / 2) > BOUND * size) {
      return this.refuse(
        'the vehicle strayed out of bounds. Check for a reversed thruster, a current or a taut tether',
      );
    }

    const leg = Math.floor((now - this.origin.time) / legTime);
    this.progress = (now - this.origin.time) / (legs * legTime);
    const learner = controller.learners[dof]!;
    if (leg >= legs) return this.conclude(learner);
    if (leg > this.leg) setpoint.moveTo(this.origin.value + (leg % 2 === 0 ? size : 0), now, moveTime);
    this.leg = leg;
    if (this.progress > 0.4) this.testModel(learner, now);
    return undefined;
  }

  /** Scores the model on motion that it has not yet learned from. */
  private testModel(learner: Learner, now: number): void {
    const { horizon } = MANOEUVRES[this.dof];
    const { earlier } = this;
    if (earlier && now < earlier.time + horizon) return;
    const forecast = new Body(learner.layout.members.length).copyFrom(learner.forecast(now));
    this.earlier = { time: now, forecast };
    if (!earlier) return;
    const { state } = earlier.forecast;
    const reached = forecast.state[VALUE]!;
    this.misses.coasting.push(state[VALUE]! + state[RATE]! * (now - earlier.time) - reached);
    this.misses.model.push(learner.carry(earlier.forecast, earlier.time, now).state[VALUE]! - reached);
  }

  private conclude(learner: Learner): RoutineResult {
    const fit = Math.max(0, 1 - (rms(this.misses.model) / rms(this.misses.coasting)) ** 2) || 0;
    if (fit < LEAST_FIT) {
      return this.refuse(
        `the model explains only ${Math.round(100 * fit)} % of the motion. Try again in still water, with the tether slack`,
      );
    }
    if (learner.gainSpread > MOST_GAIN_SPREAD)
      return this.refuse('the vehicle moved too little to measure. Is it under water, and not overloaded?');
    const model = this.controller.modelForPid(learner);
    return {
      kind: 'autotune',
      dof: this.dof,
      model,
      fit,
      gains: proposeGains(this.dof, model, 1 / this.controller.vehicle.controllerFrequency),
    };
  }

  private refuse(reason: string): RoutineResult {
    return { kind: 'stopped', routine: 'autotune', reason };
  }
}

export const AUTOTUNE: Test<LearnedDof> = {
  kind: 'autotune',
  check(craft, dof, now) {
    const depth = craft.controller.state.z.value;
    refuseLoop(craft, dof, now);
    if (depth < LEAST_DEPTH)
      throw new UserError(
        `Dive below ${formatLength(LEAST_DEPTH, craft.settings().units)} first, clear of the surface and the bottom.`,
      );
    if (dof === 'z') craft.limit.refuseBeyond(depth + MANOEUVRES.z.size);
  },
  begin: (craft, dof) => new AutotuneRun(craft.controller, dof, specFor(craft, dof)!),
};
