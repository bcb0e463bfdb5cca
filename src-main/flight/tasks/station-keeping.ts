import type { FlightStatus } from '@shared/contract/flight';
import type { Controller } from '@shared/control/controller';
import { moveDuration } from '@shared/control/laws/trajectory';
import { formatLength } from '@shared/display/units';
import { UserError } from '@shared/errors';
import { wrapAngle } from '@shared/maths/scalar';
import { Hold, refuseHold, type PilotsHold } from './holds';
import { FURTHEST_TRIP, type Craft, type Target, type Tick } from './task';

/** In the metres of the DVL's or the odometry's own reckoning. */
export type Spot = NonNullable<FlightStatus['destination']>;

/** A vehicle that cannot sway stops within this many metres of its spot, and sets off again beyond the next. */
const ARRIVED = 0.25;
const STRAYED = 0.6;

export const spotOf = ({ state }: Controller): Spot => ({ north: state.x.value, east: state.y.value });

function distanceTo({ north, east }: Spot, controller: Controller): number {
  const here = spotOf(controller);
  return Math.hypot(north - here.north, east - here.east);
}

function refuseFar(spot: Spot, { controller, settings }: Craft): void {
  if (distanceTo(spot, controller) > FURTHEST_TRIP)
    throw new UserError(`That point is more than ${formatLength(FURTHEST_TRIP, settings().units)} away.`);
}

/** Station keeping, by the loops for north and east. */
export class StationKeeping extends Hold {
  get destination(): Spot | undefined {
    const x = this.craft.controller.loop('x')?.setpoint;
    const y = this.craft.controller.loop('y')?.setpoint;
    return x && y && !x.rateOnly ? { north: x.target, east: y.target } : undefined;
  }

  override check(aim: Spot | Target | undefined, now: number): void {
    if (aim && 'north' in aim) refuseFar(aim, this.craft);
    super.check(undefined, now);
  }

  override start(aim: Spot | Target | undefined, now: number): void {
    const { autopilot, controller } = this.craft;
    if (!this.running) {
      autopilot.setHold('station', true, now);
      autopilot.holdHeadingAndDepth(now);
    }
    if (!aim || 'dof' in aim) return super.start(aim, now);
    // One duration for both keeps the path straight.
    const duration = moveDuration(distanceTo(aim, controller), controller.vehicle.trajectory);
    controller.loop('x')?.setpoint.moveTo(aim.north, now, duration);
    controller.loop('y')?.setpoint.moveTo(aim.east, now, duration);
  }
}

/** Station keeping for a vehicle that cannot sway: it turns towards the spot, and drives. */
export class Pursuit implements PilotsHold<Spot | undefined> {
  destination: Spot | undefined;
  private arrived = true;

  constructor(private readonly craft: Craft) {}

  get running(): boolean {
    return this.destination !== undefined;
  }

  objection(now: number): string | undefined {
    const { autopilot } = this.craft;
    return autopilot.holdObjection('cruise', now) ?? autopilot.holdObjection('heading', now);
  }

  check(spot: Spot | undefined, now: number): void {
    if (spot) refuseFar(spot, this.craft);
    if (!this.running) refuseHold(this.craft, 'station', this.objection(now));
  }

  start(spot: Spot | undefined, now: number): void {
    const { autopilot, controller } = this.craft;
    if (!this.running) {
      autopilot.setHold('heading', true, now);
      autopilot.setHold('cruise', true, now);
      controller.loop('surge')?.setpoint.moveTo(0, now);
      autopilot.holdHeadingAndDepth(now);
      this.stayHere();
    }
    if (!spot) return;
    this.destination = spot;
    this.arrived = false;
  }

  update({ now, steered, replans }: Tick): void {
    if (steered) this.stayHere();
    else if (replans) this.pursue(this.destination!, now);
  }

  stop(): void {
    this.destination = undefined;
  }

  private stayHere(): void {
    this.destination = spotOf(this.craft.controller);
    this.arrived = true;
  }

  private pursue(spot: Spot, now: number): void {
    const { controller } = this.craft;
    const here = spotOf(controller);
    const distance = distanceTo(spot, controller);
    this.arrived = distance < (this.arrived ? STRAYED : ARRIVED);
    const bearing = Math.atan2(spot.east - here.east, spot.north - here.north);
    const offCourse = wrapAngle(bearing - controller.state.yaw.value);
    if (!this.arrived) controller.loop('yaw')?.setpoint.moveTo(bearing, now, 0.6 + Math.abs(offCourse));
    const speed =
      Math.min(controller.vehicle.trajectory.speed, distance / 2) * Math.max(0, Math.cos(offCourse)) ** 4;
    controller.loop('surge')?.setpoint.moveTo(this.arrived ? 0 : speed, now);
  }
}
