import type { FlightStatus, PilotHold } from '@shared/contract/flight';
import { DOF_INFO, type Dof, type PerAxis } from '@shared/control/axes';
import type { Controller } from '@shared/control/controller';
import { moveDuration } from '@shared/control/trajectory';
import { UserError } from '@shared/errors';
import { wrapAngle } from '@shared/maths/scalar';
import { HOLD_NAMES, HOLDS, type HoldName } from '@shared/vehicle/vehicle';
import type { Autopilot } from './autopilot';
import { LEAST_ALTITUDE, type BottomFollower } from './bottom-follower';
import type { DepthLimit } from './depth-limit';

/** A vehicle that cannot sway stops inside the first radius, and sets off again outside the second. */
const [ARRIVED, STRAYED] = [0.25, 0.6];
export const FURTHEST_TRIP = 300;
/** Targets that follow a sensor are planned afresh this often. */
const REPLAN_INTERVAL = 0.2;

type Point = NonNullable<FlightStatus['destination']>;

/** The pilot's holds and targets, including those that move other loops' targets: altitude, and going to a point. */
export class Guidance {
  /** Station keeping without sway: turn towards the point and drive. */
  private pursuit: (Point & { arrived: boolean }) | undefined;
  private plannedAt = -Infinity;

  constructor(
    private readonly controller: Controller,
    private readonly autopilot: Autopilot,
    private readonly bottom: BottomFollower,
    private readonly limit: DepthLimit,
  ) {}

  get destination(): Point | undefined {
    const [x, y] = [this.controller.loop('x'), this.controller.loop('y')];
    const fixed =
      x && y && !x.setpoint.rateOnly ? { north: x.setpoint.target, east: y.setpoint.target } : undefined;
    return this.pursuit ? { north: this.pursuit.north, east: this.pursuit.east } : fixed;
  }

  holdStatus(hold: PilotHold, now: number): FlightStatus['holds'][PilotHold] {
    const { autopilot } = this;
    if (hold === 'altitude') {
      const blind = Number.isNaN(this.bottom.altitude(now))
        ? 'needs an echosounder or DVL with bottom lock, or a typed bottom depth'
        : undefined;
      return {
        on: this.bottom.target !== undefined,
        unavailable: blind ?? autopilot.holdObjection('depth', now),
      };
    }
    if (hold === 'station' && this.pursues) {
      return {
        on: this.pursuit !== undefined,
        unavailable: autopilot.holdObjection('cruise', now) ?? autopilot.holdObjection('heading', now),
      };
    }
    const lent =
      (hold === 'cruise' && this.pursuit) || (hold === 'depth' && this.bottom.target !== undefined);
    return { on: autopilot.isHolding(hold) && !lent, unavailable: autopilot.holdObjection(hold, now) };
  }

  setHold(hold: PilotHold, on: boolean, now: number): void {
    const { autopilot, controller } = this;
    const { on: was, unavailable } = this.holdStatus(hold, now);
    if (on === was) return;
    if (on && unavailable) throw new UserError(`The ${hold} hold ${unavailable}.`);
    if (hold === 'altitude' || hold === 'depth') {
      autopilot.setHold('depth', on, now);
      if (on && hold === 'altitude') this.bottom.begin(now);
      else this.bottom.target = undefined;
    } else if (hold === 'station' && this.pursues) {
      if (on) autopilot.setHold('heading', true, now);
      autopilot.setHold('cruise', on, now);
      controller.loop('surge')?.setpoint.moveTo(0, now);
      this.pursuit = on ? { ...this.here, arrived: true } : undefined;
    } else {
      const engaging = on && hold === 'cruise' && !autopilot.isHolding(hold);
      this.pursuit = undefined;
      autopilot.setHold(hold, on, now);
      if (engaging) controller.loop('surge')?.setpoint.moveTo(controller.state.surge.value, now);
    }
    if (on && hold === 'station') {
      for (const other of ['heading', 'depth'] as const)
        if (!autopilot.holdObjection(other, now)) autopilot.setHold(other, true, now);
    }
  }

  /** Engages the hold for `dof` where it has one. */
  setTarget(dof: Dof | 'altitude', value: number, now: number): void {
    if (dof === 'altitude' || dof === 'z') this.refuseHeight(dof === 'z' ? 'depth' : dof, value, now);
    if (dof === 'altitude') {
      this.setHold('altitude', true, now);
      return this.keepHeight(dof, value, now);
    }
    const hold = HOLD_NAMES.find((name: HoldName) => (HOLDS[name] as readonly Dof[]).includes(dof));
    if (hold) this.setHold(hold, true, now);
    const loop = this.controller.loop(dof);
    if (!loop) throw new UserError(`Choose a mode that controls ${DOF_INFO[dof].label.toLowerCase()} first.`);
    loop.setpoint.moveTo(value, now);
  }

  refuseHeight(keeps: 'depth' | 'altitude', value: number, now: number): void {
    if (keeps === 'altitude' && value < LEAST_ALTITUDE)
      throw new UserError(`An altitude target is at least ${LEAST_ALTITUDE} m.`);
    if (value < 0) throw new UserError('A depth target cannot be above the surface.');
    this.limit.refuseBeyond(
      keeps === 'depth' ? value : this.controller.state.z.value + this.bottom.altitude(now) - value,
    );
  }

  /** For a hold that is on. It never aims past the depth limit, whatever it is asked. */
  keepHeight(keeps: 'depth' | 'altitude', value: number, now: number): void {
    const setpoint = this.controller.loop('z')?.setpoint;
    if (keeps === 'depth') {
      const depth = Math.min(value, this.limit.depth);
      if (setpoint?.phase !== 'holding' || setpoint.target !== depth) setpoint?.moveTo(depth, now);
    } else if (this.bottom.target !== value) {
      this.bottom.target = value;
      // A hold that has only just closed would otherwise take its target from wherever it stopped.
      setpoint?.moveTo(this.controller.state.z.value, now);
    }
  }

  goTo({ north, east }: Point, now: number): void {
    const distance = Math.hypot(north - this.here.north, east - this.here.east);
    if (distance > FURTHEST_TRIP) throw new UserError(`That point is more than ${FURTHEST_TRIP} m away.`);
    this.setHold('station', true, now);
    if (this.pursuit) this.pursuit = { north, east, arrived: false };
    // One duration for both keeps the path straight.
    const duration = moveDuration(distance, this.controller.vehicle.trajectory);
    this.controller.loop('x')?.setpoint.moveTo(north, now, duration);
    this.controller.loop('y')?.setpoint.moveTo(east, now, duration);
  }

  nudge(forward: number, starboard: number, down: number, now: number): void {
    const { state } = this.controller;
    if (forward !== 0 || starboard !== 0) {
      const { north, east } = this.destination ?? this.here;
      const [sin, cos] = [Math.sin(state.yaw.value), Math.cos(state.yaw.value)];
      this.goTo(
        { north: north + forward * cos - starboard * sin, east: east + forward * sin + starboard * cos },
        now,
      );
    }
    if (down === 0) return;
    if (this.bottom.target) this.setTarget('altitude', this.bottom.target - down, now);
    else
      this.setTarget(
        'z',
        Math.max(0, (this.controller.loop('z')?.setpoint.target ?? state.z.value) + down),
        now,
      );
  }

  cancel(): void {
    this.bottom.target = this.pursuit = undefined;
  }

  /** Returns an alarm's text when the altitude hold has had to become a depth hold. */
  update(sticks: PerAxis, now: number): string | undefined {
    if (!this.controller.loop('z')) this.bottom.target = undefined;
    if (!this.controller.loop('surge') || !this.controller.loop('yaw')) this.pursuit = undefined;
    if (this.pursuit && (sticks.surge !== 0 || sticks.yaw !== 0))
      this.pursuit = { ...this.here, arrived: true };
    else if (now - this.plannedAt >= REPLAN_INTERVAL) {
      this.plannedAt = now;
      this.pursue(now);
      return this.bottom.follow(now);
    }
    return undefined;
  }

  private get pursues(): boolean {
    return !this.controller.mixer.steerable.includes('sway');
  }

  private get here(): Point {
    return { north: this.controller.state.x.value, east: this.controller.state.y.value };
  }

  private pursue(now: number): void {
    const { pursuit, controller, here } = this;
    if (!pursuit) return;
    const distance = Math.hypot(pursuit.north - here.north, pursuit.east - here.east);
    pursuit.arrived = distance < (pursuit.arrived ? STRAYED : ARRIVED);
    const bearing = Math.atan2(pursuit.east - here.east, pursuit.north - here.north);
    const offCourse = wrapAngle(bearing - controller.state.yaw.value);
    if (!pursuit.arrived) controller.loop('yaw')?.setpoint.moveTo(bearing, now, 0.6 + Math.abs(offCourse));
    const speed =
      Math.min(controller.vehicle.trajectory.speed, distance / 2) * Math.max(0, Math.cos(offCourse)) ** 4;
    controller.loop('surge')?.setpoint.moveTo(pursuit.arrived ? 0 : speed, now);
  }
}
