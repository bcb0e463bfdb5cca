import { clamp, finiteOr, lagShare, wrapAngle } from '../maths/scalar';
import type { LawName, LoopSpec } from '../vehicle/vehicle';
import type { Learner } from './adaptive/learner';
import { isAngle, type Dof } from './axes';
import type { State } from './estimator';
import { createLaw } from './laws/create-law';
import type { Law } from './laws/law';
import { bounded, type Saturation } from './pid';
import { RunawayGuard } from './runaway-guard';
import type { Setpoint } from './setpoint';
import { Supervisor } from './supervisor';
import { tolerancesOf } from './tolerances';

/** The step between an old law's effort and a new one's fades with this time constant. */
const BLEND_TIME = 0.3;
/** A balancing effort is handed on as its recent mean, in case the law that found it was thrashing. */
const BALANCE_MEMORY = 0.5;

/** A handover blends from the failed law's effort, but only this share of the authority: more was the fault itself. */
const MOST_CARRIED = 0.1;

export interface LoopInput {
  now: number;
  dt: number;
  state: State;
  stick: number;
  authority: number;
  sensorChangedAt: number;
}

/** What a loop inherits from whatever flew its axis before. */
export interface Inheritance {
  effort: number;
  balance: number;
}

/** One closed degree of freedom: its setpoint, its law, and the two watchers over that law. */
export class Loop {
  readonly dof: Dof;
  law!: Law;
  effort: number;
  /** The effort that keeps the vehicle still. It stays on while the pilot steers. */
  balance: number;
  error = 0;
  /** Set from the allocation, after each mix. */
  applied = 0;
  saturation: Saturation = 0;
  /** Why the supervisor replaced the chosen law with PID. */
  handover: string | undefined;

  private readonly guard: RunawayGuard;
  private supervisor: Supervisor | undefined;
  private blend = 0;
  private blendPending = false;
  private meanBalance: number;

  constructor(
    public spec: LoopSpec,
    readonly setpoint: Setpoint,
    private learner: Learner | undefined,
    { effort, balance }: Inheritance,
  ) {
    this.dof = spec.dof;
    this.effort = effort;
    this.balance = this.meanBalance = balance;
    this.guard = new RunawayGuard(tolerancesOf(spec.dof));
    this.installLaw();
  }

  get lawName(): LawName {
    return this.handover ? 'pid' : this.spec.law;
  }

  /** Changes gains or law without a bump. A learning law that stays chosen keeps what it has learned. */
  retune(spec: LoopSpec, learner: Learner | undefined): void {
    const sameLaw = spec.law === this.spec.law && learner === this.learner;
    const unchanged =
      sameLaw && (this.supervisor !== undefined || JSON.stringify(spec) === JSON.stringify(this.spec));
    this.spec = spec;
    this.learner = learner;
    if (!sameLaw) this.handover = undefined;
    if (!unchanged) this.installLaw();
  }

  /** Returns the reason to drop the loop altogether, if there is one. */
  update(input: LoopInput): string | undefined {
    const { now, dt, state, stick, authority, sensorChangedAt } = input;
    const { dof, setpoint } = this;
    const measured = state[dof];
    setpoint.update(stick, measured, now, dt);
    const offset = setpoint.rateOnly ? 0 : setpoint.trajectory(now).value - measured.value;
    this.error = isAngle(dof) ? wrapAngle(offset) : offset;

    let wanted = this.runLaw(input);
    const watched = setpoint.byHand ? 0 : wanted / authority;
    const complaint = this.supervisor?.check(now, this.error, watched, this.law.implausibility?.());
    if (complaint) {
      this.handover = complaint;
      this.balance = this.meanBalance;
      const carried = MOST_CARRIED * authority;
      this.effort = clamp(this.effort, this.balance - carried, this.balance + carried);
      this.guard.reset();
      this.installLaw();
      wanted = this.runLaw(input);
    }
    if (!Number.isFinite(wanted)) return 'its output stopped being a number';

    this.balance = finiteOr(this.law.terms.i, 0);
    this.meanBalance += (this.balance - this.meanBalance) * lagShare(dt, BALANCE_MEMORY);
    this.blend = this.blendPending ? this.effort - wanted : this.blend * (1 - lagShare(dt, BLEND_TIME));
    this.blendPending = false;
    this.effort = setpoint.byHand ? this.balance : bounded(wanted + this.blend, this.spec.gains);

    if (setpoint.rateOnly) return void this.guard.reset();
    const saturated =
      this.saturation !== 0 ||
      this.effort === this.spec.gains.outMin ||
      this.effort === this.spec.gains.outMax;
    const { value, rate } = measured;
    return this.guard.check({
      now,
      error: offset,
      value,
      rate,
      effort: this.effort / authority,
      saturated,
      sensorChangedAt,
    });
  }

  private runLaw({ now, dt, state }: LoopInput): number {
    const {
      setpoint: { trajectory, rateOnly },
      error,
      applied,
    } = this;
    // Integrating while the vehicle is steered or braked would store the motion as a false balance.
    const pausesIntegral = this.setpoint.byHand || this.setpoint.phase === 'braking';
    const measured = state[this.dof];
    const saturation = pausesIntegral ? Math.sign(trajectory(now).rate - measured.rate) : this.saturation;
    return this.law.update({ now, dt, trajectory, rateOnly, error, measured, state, applied, saturation });
  }

  private installLaw(): void {
    this.law = createLaw({ ...this.spec, law: this.lawName }, this.learner);
    this.law.preload?.(this.balance);
    this.supervisor = this.law.implausibility ? new Supervisor(tolerancesOf(this.dof)) : undefined;
    this.blendPending = this.lawName !== 'onboard';
    this.blend = 0;
  }
}
