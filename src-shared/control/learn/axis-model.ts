import { clamp, lagShare } from '../../maths/scalar';
import { dragSlope, resistance } from '../estimate/force-balance';
import type { Layout } from './layout';
import { commandAt, thrustAt, type ThrusterShape } from './thruster-shape';

/** The model's time step, in seconds. */
export const CELL = 0.025;
export const VALUE = 0;
export const RATE = 1;
export const BIAS = 2;
export const SLIP = 3;
export const WAVE = 4;
export const WAVE_RATE = 5;
export const STATES = 6;
/** Even with no slew limit, a large change of thrust is not to be had at once. */
const LEAST_SLEW_TIME = 0.15;
const NEAR_DEAD_BAND = 0.04;

/** One axis at one instant. Thrusts are shares of full; the last stands for all the vehicle's other thrusters. */
export class Body {
  readonly commands: Float64Array;
  readonly thrusts: Float64Array;
  /** Through the water, as a share of top speed. The slip sideways is in the same unit. */
  speed = 0;
  acceleration = 0;

  constructor(
    members: number,
    readonly state: Float64Array = new Float64Array(STATES),
  ) {
    this.commands = new Float64Array(members + 1);
    this.thrusts = new Float64Array(members + 1);
  }

  copyFrom(other: Body): this {
    this.state.set(other.state);
    this.commands.set(other.commands);
    this.thrusts.set(other.thrusts);
    this.speed = other.speed;
    this.acceleration = other.acceleration;
    return this;
  }
}

/** The physics of one axis for one set of parameters: from the commands on the wire to what the sensor reads. */
export class AxisModel {
  readonly fullAcceleration: number;
  readonly linearDrag: number;
  readonly quadraticDrag: number;
  readonly lag: number;
  readonly delay: number;
  readonly slewTime: number;
  readonly shapes: ThrusterShape[];
  private readonly travel: Record<
    'broach' | 'tail' | 'turnDrag' | 'surgeTime' | 'slipDrag' | 'slipQuadraticDrag' | 'slipSpeedDrag',
    number
  >;
  private readonly swing: { thrust: number; command: number };
  private readonly cellShare: number;

  constructor(
    readonly layout: Layout,
    readonly values: Record<string, number>,
  ) {
    const get = (name: string, otherwise = 0) => values[name] ?? otherwise;
    const shape = (id: string): ThrusterShape => ({
      deadBand: get('deadBand') + get(`deadBand.${id}`),
      square: get('square'),
      steepness: get('steepness'),
      astern: get('astern'),
      strength: get(`strength.${id}`, 1),
    });
    this.fullAcceleration = get('fullAcceleration');
    this.linearDrag = get('damping') / this.fullAcceleration;
    this.quadraticDrag = get('quadraticDrag');
    this.lag = get('lag');
    this.delay = get('delay');
    this.slewTime = get('slewTime');
    this.shapes = [...layout.members.map(({ thruster }) => shape(thruster.id)), shape('')];
    this.travel = {
      broach: get('broach'),
      tail: get('tail'),
      turnDrag: get('turnDrag'),
      surgeTime: get('surgeTime', 1),
      slipDrag: get('slipDrag'),
      slipQuadraticDrag: get('slipQuadraticDrag'),
      slipSpeedDrag: get('slipSpeedDrag'),
    };
    this.swing = { thrust: get('swing'), command: get('commandSwing') };
    this.cellShare = lagShare(CELL, this.lag);
  }

  /** Moves `body` on under the commands that start at `powers[offset]`. */
  step(body: Body, powers: ArrayLike<number>, offset: number, dt: number): void {
    const { state, commands, thrusts } = body;
    const { members } = this.layout;
    const share = dt === CELL ? this.cellShare : lagShare(dt, this.lag);
    const stride = dt / this.slewTime;
    const lingering = (this.lag * share) / dt;
    let push = 0;
    let surge = 0;
    let sway = 0;
    for (let i = 0; i < commands.length; i++) {
      const move = clamp(powers[offset + i]! - commands[i]!, -stride, stride);
      commands[i]! += move;
      const steady = thrustAt(this.shapes[i]!, commands[i]! - (move * Math.abs(move)) / (2 * stride));
      const mean = steady + (thrusts[i]! - steady) * lingering;
      thrusts[i]! += (steady - thrusts[i]!) * share;
      if (i === members.length) break;
      const member = members[i]!;
      push += member.lever * mean;
      surge += member.surge * mean;
      sway += member.sway * mean;
    }

    // Drag is taken half implicitly, so that it cannot make the step unstable.
    const rate = state[RATE]!;
    body.acceleration =
      (this.fullAcceleration * push + this.unforced(body)) / (1 + (this.damping(body) * dt) / 2);
    const meanRate = rate + (body.acceleration * dt) / 2;
    state[VALUE]! += meanRate * dt;
    state[RATE] = rate + body.acceleration * dt;
    if (this.layout.dof !== 'yaw') return;

    const { speed } = body;
    const slip = state[SLIP]!;
    const pace = dt / this.travel.surgeTime;
    body.speed +=
      ((surge - speed * Math.abs(speed)) * pace + slip * meanRate * dt) / (1 + Math.abs(speed) * pace);
    const slipDamping = this.slipDamping(body) * dt;
    state[SLIP] =
      slip + (sway * pace - body.speed * meanRate * dt - slipDamping * slip) / (1 + slipDamping / 2);
  }

  /** The thrusters' effort on the axis, as a share of full. */
  push({ thrusts }: Body): number {
    return this.layout.members.reduce((total, { lever }, i) => total + lever * thrusts[i]!, 0);
  }

  /** How hard they work, whichever way, as a share of full. */
  strain({ thrusts }: Body): number {
    return this.layout.members.reduce((total, { lever }, i) => total + Math.abs(lever * thrusts[i]!), 0);
  }

  /** How far the push may be out, for thrusters that are near a dead band that is known only this well. */
  edgeError({ commands }: Body, doubts: readonly number[]): number {
    let total = 0;
    this.layout.members.forEach(({ lever }, i) => {
      const shape = this.shapes[i]!;
      const size = Math.abs(commands[i]!);
      const doubt = Math.min(doubts[i]!, 0.01);
      if (size < shape.deadBand + NEAR_DEAD_BAND)
        total += (lever * (thrustAt(shape, size + doubt) - thrustAt(shape, size))) ** 2;
    });
    return Math.sqrt(total);
  }

  /** The acceleration that there would be with no thrust. */
  unforced(body: Body): number {
    const { state, speed } = body;
    const rate = state[RATE]!;
    const drag = resistance(this, rate) + this.travel.turnDrag * Math.abs(speed);
    return state[BIAS]! + this.slipGain(speed) * state[SLIP]! - this.fullAcceleration * drag * rate;
  }

  /** How quickly that changes, at this acceleration. */
  unforcedSlope(body: Body, acceleration: number): number {
    const { state, speed } = body;
    const slipRate = -speed * state[RATE]! - this.slipDamping(body) * state[SLIP]!;
    return this.slipGain(speed) * slipRate - this.damping(body) * acceleration;
  }

  /** The deceleration that a little more rate would add. */
  damping({ state, speed }: Body): number {
    return this.fullAcceleration * (dragSlope(this, state[RATE]!) + this.travel.turnDrag * Math.abs(speed));
  }

  slipGain(speed: number): number {
    return this.fullAcceleration * (this.travel.tail * Math.abs(speed) - this.travel.broach * speed);
  }

  slipDamping({ state, speed }: Body): number {
    const { slipDrag, slipQuadraticDrag, slipSpeedDrag } = this.travel;
    return slipDrag + slipQuadraticDrag * Math.abs(state[SLIP]!) + slipSpeedDrag * Math.abs(speed);
  }

  /** What the motors' current adds to the sensor's reading. */
  sensorError({ commands, thrusts }: Body): number {
    const members = this.layout.members.length;
    const others = this.layout.others.length;
    let total = 0;
    for (let i = 0; i <= members; i++) {
      const error = this.swing.thrust * Math.abs(thrusts[i]!) + this.swing.command * Math.abs(commands[i]!);
      total += i < members ? error : others * error;
    }
    return total / (members + others);
  }

  /** Seconds for the thrusters to swing from one push to another, each counted from the present one. */
  swingTime(body: Body, from: number, to: number): number {
    let widest = 0;
    this.layout.members.forEach(({ lever }, i) => {
      const shape = this.shapes[i]!;
      const thrust = body.thrusts[i]!;
      const sign = Math.sign(lever);
      if (shape.strength < 0.1) return;
      widest = Math.max(
        widest,
        Math.abs(commandAt(shape, thrust + sign * to) - commandAt(shape, thrust + sign * from)),
      );
    });
    return widest * Math.max(this.slewTime, LEAST_SLEW_TIME);
  }
}
