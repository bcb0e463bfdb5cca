import type { ThrusterCheckResult } from '@shared/contract/flight';
import type { Controller } from '@shared/control/controller';
import { SURFACE_DEPTH } from '@shared/control/hold/axis-watch';
import { UserError } from '@shared/errors';
import type { Run, Test } from './routine';

/** A vertical thruster at a corner would turn the frame over at the power that a lone one needs. */
const POWER = { usual: 0.22, loneVertical: 0.45 };
/** The change of rate that counts as a response. */
const RESPONSE = { yaw: 0.1, z: 0.03 };
/** Before a vertical thruster's turn, they all take the vehicle this deep. They try each way for so many seconds. */
const DIVE = { depth: 0.8, time: 4 };
const REST = 1.5;
const PULSE = 1.2;
const TURN = REST + 2 * PULSE;

/** Pulses each thruster forwards and then backwards. The difference cancels buoyancy and the tether's pull. */
class CheckRun implements Run {
  progress = 0;
  powers: number[];
  private startedAt: number | undefined;
  /** Seconds spent in diving, during which the check waits. */
  private diving = { all: 0, index: -1, time: 0 };
  /** For each thruster, the rate before its first pulse, after it, and after the second. */
  private readonly rates: number[][];
  private readonly tooShallow = new Set<number>();

  constructor(private readonly controller: Controller) {
    this.powers = controller.vehicle.thrusters.map(() => 0);
    this.rates = this.powers.map(() => []);
  }

  update(now: number): ThrusterCheckResult | undefined {
    const { thrusters } = this.controller.vehicle;
    const elapsed = now - (this.startedAt ??= now) - this.diving.all;
    const index = Math.floor(elapsed / TURN);
    this.progress = elapsed / (TURN * thrusters.length);
    if (index >= thrusters.length) {
      return {
        kind: 'thrusterCheck',
        verdicts: Object.fromEntries(thrusters.map(({ id }, i) => [id, this.verdict(i)])),
      };
    }
    const time = elapsed - index * TURN;
    const stage = time < REST ? 0 : time < REST + PULSE ? 1 : 2;
    const { dof } = this.witness(index);
    const depth = this.controller.state.z.value;
    const downs = thrusters.map((_, i) => this.witness(i)).map((each) => (each.dof === 'z' ? each.sign : 0));
    const power = dof === 'z' && downs.filter(Boolean).length === 1 ? POWER.loneVertical : POWER.usual;
    const dived = this.diving.index === index ? this.diving.time : 0;
    if (dof === 'z' && time < REST / 10 && depth < DIVE.depth && dived < 2 * DIVE.time) {
      this.diving = { all: this.diving.all + time, index, time: dived + time };
      this.powers = downs.map((down) => down * power * Math.sign(DIVE.time - dived));
      return undefined;
    }
    // The waves and the surface itself move the vehicle more than a thruster does.
    if (dof === 'z' && stage > 0 && !(depth > SURFACE_DEPTH)) this.tooShallow.add(index);
    this.rates[index]![stage] = this.controller.state[dof].rate;
    this.powers = thrusters.map((_, i) => (i === index ? [0, 1, -1][stage]! * power : 0));
    return undefined;
  }

  /** Heading or depth, whichever this thruster moves, and which way. */
  private witness(index: number): { dof: 'yaw' | 'z'; sign: number } {
    const [, , yaw = 0, , , heave = 0] = this.controller.vehicle.thrusters[index]!.contribution;
    return Math.abs(heave) > 0.5
      ? { dof: 'z', sign: Math.sign(heave) }
      : { dof: 'yaw', sign: Math.abs(yaw) > 0.02 ? Math.sign(yaw) : 0 };
  }

  private verdict(index: number): ThrusterCheckResult['verdicts'][string] {
    if (this.tooShallow.has(index)) return 'too shallow';
    const [before = 0, forward = 0, back = 0] = this.rates[index]!;
    const { dof, sign } = this.witness(index);
    const response = (forward - before - (back - forward)) * sign;
    return Math.abs(response) < RESPONSE[dof] ? 'no response' : response > 0 ? 'correct' : 'reversed';
  }
}

export const THRUSTER_CHECK: Test<undefined> = {
  kind: 'thrusterCheck',
  check({ controller }, _, now) {
    if (!controller.estimator.has('attitude', now))
      throw new UserError('The thruster check needs a heading reading.');
  },
  begin: ({ controller }) => new CheckRun(controller),
};
