import type { FlightSettings } from '@shared/contract/flight-config';
import type { Controller } from '@shared/control/controller';
import { formatLength } from '@shared/display/units';
import { UserError } from '@shared/errors';
import { clamp } from '@shared/maths/scalar';
import type { PerAxis } from '@shared/vehicle/axes';
import type { DepthGauge } from '../sense/depth-gauge';
import type { Alarms } from './alarms';

/** The caution comes this far above the limit: a share of it, and at most so many metres. */
const NEAR = { share: 0.1, most: 15 };
/** A hold that rests on the limit wanders about it by less than this. */
const SLACK = 0.1;
/** The stick's rate is cut to what would reach the limit in this many seconds. */
const APPROACH = 1;
const ARRIVED = 0.01;

/** The shallower of the vehicle's rating and the job's limit. No hold aims beyond it; flight by hand only alarms. */
export class DepthLimit {
  /** The deepest that the present hold may aim: the limit, or where the hold found the vehicle if that is deeper. */
  private floor = Infinity;
  private wasHolding = false;

  constructor(
    private readonly controller: Controller,
    private readonly gauge: DepthGauge,
    private readonly settings: () => FlightSettings,
  ) {}

  get depth(): number {
    return Math.min(this.rated, this.settings().depthLimit ?? Infinity);
  }

  refuseTarget(depth: number): void {
    if (depth < 0) throw new UserError('A depth target cannot be above the surface.');
    this.refuseBeyond(depth);
  }

  /** A target on the way back up from beyond the limit is allowed. */
  refuseBeyond(target: number): void {
    if (target > Math.max(this.depth, this.controller.loop('z')?.setpoint.target ?? this.present) + 1e-9)
      throw new UserError(`That would go to ${this.shown(target)}, beyond ${this.name}.`);
  }

  /** Depths are about to be counted from another surface. */
  forget(): void {
    this.floor = Infinity;
  }

  /** Returns the sticks as a closed loop may follow them. */
  restrain(sticks: PerAxis, now: number): PerAxis {
    const { controller, depth } = this;
    const setpoint = controller.loop('z')?.setpoint;
    if (setpoint && !this.wasHolding) this.floor = this.present;
    this.wasHolding = setpoint !== undefined;
    this.floor = Math.max(depth, this.floor);
    // A target that is being braked follows the vehicle, and would follow it past the limit.
    if (setpoint && setpoint.phase !== 'steering' && setpoint.target > this.floor + 1e-9)
      setpoint.moveTo(this.floor, now);
    if (setpoint?.phase === 'holding') this.floor = Math.max(depth, Math.min(this.floor, setpoint.target));
    if (sticks.heave <= 0 || !controller.loopOn('heave')) return sticks;
    const room = depth - (setpoint?.target ?? this.present);
    const most = room < ARRIVED ? 0 : room / (APPROACH * controller.vehicle.sticks.maxRate.heave);
    return most < sticks.heave ? { ...sticks, heave: clamp(most, 0, 1) } : sticks;
  }

  /** `depth` is NaN when unknown. */
  announce(depth: number, alarms: Alarms): void {
    const limit = this.depth;
    const beyond = depth > limit + SLACK;
    const near = depth > limit - Math.min(NEAR.most, NEAR.share * limit);
    alarms.set('depth-limit', 'alarm', beyond && `Beyond ${this.name}. Come up.`);
    alarms.set(
      'depth-near',
      'caution',
      near && !beyond && `Near ${this.name}. No hold goes deeper. Take care by hand.`,
    );
  }

  private get present(): number {
    return this.controller.state.z.value;
  }

  /** The hull's rating goes by pressure, so it is nearer to a zero that was taken under water. */
  private get rated(): number {
    return (
      (this.controller.vehicle.maxDepth ?? Infinity) - this.gauge.zeroDepth(this.settings().waterDensity)
    );
  }

  private get name(): string {
    const { depth, rated, controller } = this;
    if (depth < rated) return `the job's depth limit of ${this.shown(depth)}`;
    const rating = controller.vehicle.maxDepth ?? Infinity;
    const fromZero = rated < rating ? `, which is ${this.shown(rated)} below where the depth was zeroed` : '';
    return `the vehicle's rated depth of ${this.shown(rating)}${fromZero}`;
  }

  private shown(depth: number): string {
    return formatLength(depth, this.settings().units);
  }
}
