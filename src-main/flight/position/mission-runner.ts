import type { MissionStatus } from '@shared/contract/flight';
import { formatValue, unitOf, type UnitSystem } from '@shared/contract/units';
import type { Controller } from '@shared/control/controller';
import { UserError } from '@shared/errors';
import { clamp, TURN, wrapAngle } from '@shared/maths/scalar';
import {
  bearingOf,
  distanceBetween,
  lengthOf,
  offsetBetween,
  plus,
  type Offset,
} from '@shared/navigation/geodesy';
import { MISSION_LIMITS, routeOf, unwinding, type Mission, type Waypoint } from '@shared/navigation/mission';
import type { Alarms } from '../alarms';
import type { BottomFollower } from '../bottom-follower';
import type { DepthLimit } from '../depth-limit';
import { FURTHEST_TRIP, type Guidance } from '../guidance';
import type { Locator } from './locator';
import { alongLeg, headingFor, progressOn, thrustFor, toSpot, type Leg } from './steering';

const STEER_INTERVAL = 0.1;
const ARRIVED = 0.15;
const SHARP_TURN = 0.5;
/** The heading's target stays within this of the vehicle, so that it turns the way that was chosen. */
const TURN_LEAD = 1.2;
/** A position is doubtful beyond this radius or this lag in metres, or after so many seconds with no fix and no DVL. */
const DOUBT = { radius: 10, lag: 1.5, blind: 10 };
/** It must gain this many metres in this many seconds. */
const HEADWAY = { metres: 0.5, seconds: 30 };
/** The share of full thrust that a mission may use, and the seconds in which it may get there. */
const THRUST = { share: 0.6, ramp: 3 };

interface Surroundings {
  controller: Controller;
  guidance: Guidance;
  bottom: BottomFollower;
  limit: DepthLimit;
  locator: Locator;
  alarms: Alarms;
  settings: { units: UnitSystem };
  /** Of the tether, in radians. */
  twist: number;
}

/** Flies a mission by giving targets to the heading and depth holds, and asking for surge and sway. */
export class MissionRunner {
  /** In newtons, while it steers. */
  thrust: Offset | undefined;
  /** Metres to starboard of the leg. */
  across = NaN;

  private flown:
    { mission: Mission; route: Waypoint[]; next: number; phase: MissionStatus['phase'] } | undefined;
  private leg: Leg | undefined;
  private spot: Offset | undefined;
  private began = -Infinity;
  private steeredAt = -Infinity;
  private headway = { left: Infinity, at: 0 };

  constructor(private readonly around: Surroundings) {}

  get status(): MissionStatus | undefined {
    if (!this.flown) return undefined;
    const { mission, route, next, phase } = this.flown;
    return { name: mission.name, phase, next, points: route.length, holdsSpot: this.spot !== undefined };
  }

  start(mission: Mission, now: number): void {
    const route = routeOf(mission, this.around.locator.place);
    this.refuseIfUnfit(mission, route, now);
    this.flown = { mission, route, next: 0, phase: 'running' };
    this.setOff(now);
  }

  resume(now: number): void {
    const { flown } = this;
    if (flown?.phase !== 'paused') throw new UserError('No mission is paused.');
    this.refuseIfUnfit(flown.mission, flown.route.slice(flown.next), now);
    flown.phase = 'running';
    this.setOff(now);
  }

  /** At the pilot's word, it waits on the spot. */
  pause(): void {
    if (this.flown?.phase !== 'running') return;
    [this.flown.phase, this.leg, this.across] = ['paused', undefined, NaN];
    this.spot = this.around.locator.filter.position;
  }

  /** Lets go of the vehicle, which is left in its heading and depth holds. A mission that was running can be resumed. */
  release(now: number): void {
    const { controller, bottom } = this.around;
    if (!this.thrust) return;
    if (this.flown?.phase === 'running') this.flown.phase = 'paused';
    this.thrust = this.leg = this.spot = undefined;
    this.across = NaN;
    controller.loop('yaw')?.setpoint.brake(controller.state.yaw, now);
    controller.loop('z')?.setpoint.brake(controller.state.z, now);
    if (bottom.target !== undefined) bottom.target = NaN;
  }

  stop(now: number): void {
    this.release(now);
    this.flown = undefined;
  }

  update(now: number): void {
    const { flown, around } = this;
    if (!flown || !this.thrust || now - this.steeredAt < STEER_INTERVAL) return;
    const dt = Math.min(now - this.steeredAt, 2 * STEER_INTERVAL);
    this.steeredAt = now;
    const trouble = this.doubt(now) ?? this.fault(flown.mission, now) ?? this.advance(now);
    if (!trouble) return this.steer(flown.mission, dt, now);
    const what = this.leg ? 'The mission is paused' : 'It no longer holds its spot';
    around.alarms.raise('mission', 'alarm', `${what}: ${trouble}. The vehicle will drift.`);
    this.release(now);
  }

  private doubt(now: number): string | undefined {
    const { locator, settings } = this.around;
    if (!locator.origin) return 'there is no position';
    if (locator.lag > DOUBT.lag || (this.thrust && locator.jumpedAt > this.began))
      return 'the position jumped';
    if (!locator.hasDvl(now) && now - locator.fixedAt > DOUBT.blind)
      return 'there is no position fix, and no DVL';
    return locator.radius > DOUBT.radius
      ? `the position is uncertain by more than ${formatValue(DOUBT.radius, unitOf('length', settings.units), 0)}`
      : undefined;
  }

  private get twisted(): string | undefined {
    return Math.abs(this.around.twist) > MISSION_LIMITS.turns * TURN
      ? `the tether has ${MISSION_LIMITS.turns} turns in it`
      : undefined;
  }

  private fault({ keeps }: Mission, now: number): string | undefined {
    const { guidance, controller } = this.around;
    if (controller.watches.z.held || controller.watches.yaw.held) return 'the vehicle is held fast';
    const lost = (['heading', keeps] as const).find((hold) => !guidance.holdStatus(hold, now).on);
    return lost ? `the ${lost} hold is off` : this.twisted;
  }

  private refuseIfUnfit({ keeps }: Mission, route: readonly Waypoint[], now: number): void {
    const { guidance, locator, limit } = this.around;
    const doubt = this.doubt(now) ?? this.twisted;
    if (doubt) throw new UserError(`The mission cannot run: ${doubt}.`);
    for (const hold of ['heading', keeps] as const) {
      const { unavailable } = guidance.holdStatus(hold, now);
      if (unavailable) throw new UserError(`The mission's ${hold} hold ${unavailable}.`);
    }
    if (distanceBetween(locator.place!, route[0]!) > FURTHEST_TRIP)
      throw new UserError(`The mission is more than ${FURTHEST_TRIP} m away.`);
    for (const { height } of keeps === 'depth' ? route : []) limit.refuseBeyond(height);
    guidance.refuseHeight(
      keeps,
      keeps === 'depth' ? route[0]!.height : Math.min(...route.map(({ height }) => height)),
      now,
    );
  }

  private setOff(now: number): void {
    const { guidance, alarms, locator } = this.around;
    const { mission, route, next } = this.flown!;
    for (const hold of ['station', 'cruise'] as const) guidance.setHold(hold, false, now);
    for (const hold of ['heading', mission.keeps] as const) guidance.setHold(hold, true, now);
    alarms.clear('mission');
    [this.thrust, this.spot, this.began] = [this.thrust ?? [0, 0], undefined, now];
    // After a pause it goes back to the line that it left.
    this.beginLeg(next > 0 ? offsetBetween(locator.origin!, route[next - 1]!) : locator.filter.position, now);
  }

  private beginLeg(from: Offset, now: number): void {
    const { guidance, locator } = this.around;
    const { mission, route, next } = this.flown!;
    const [{ speed, height }, after] = [route[next]!, route[next + 1]];
    const to = offsetBetween(locator.origin!, route[next]!);
    const turn =
      after && wrapAngle(bearingOf(offsetBetween(route[next]!, after)) - bearingOf(plus(to, from, -1)));
    this.leg = { from, to, speed, slows: turn === undefined || Math.abs(turn) > SHARP_TURN };
    this.headway = { left: Infinity, at: now };
    guidance.keepHeight(mission.keeps, height, now);
  }

  /** Goes on to the next leg where one has ended. Returns the trouble, if it is getting nowhere. */
  private advance(now: number): string | undefined {
    const { flown, leg, around } = this;
    if (!flown || !leg) return undefined;
    const { position } = around.locator.filter;
    const { left, across } = progressOn(leg, position);
    const distance = Math.max(0, left) + Math.abs(across);
    this.across = across;
    if (distance < this.headway.left - HEADWAY.metres) this.headway = { left: distance, at: now };
    if (left > ARRIVED)
      return now - this.headway.at > HEADWAY.seconds ? 'the vehicle makes no headway' : undefined;
    // Being abeam of a point is not being at it.
    if (Math.abs(across) > DOUBT.lag) this.beginLeg(position, now);
    else if (++flown.next < flown.route.length) this.beginLeg(leg.to, now);
    else {
      [flown.phase, this.spot, this.leg, this.across] = ['finished', leg.to, undefined, NaN];
      around.alarms.raise(
        'mission',
        'caution',
        'The mission is finished. The vehicle holds its spot until you move a stick.',
      );
    }
    return undefined;
  }

  private steer(mission: Mission, dt: number, now: number): void {
    const { controller, locator, twist } = this.around;
    const { leg, spot } = this;
    const { filter } = locator;
    const { position } = filter;
    const compass = controller.state.yaw.value;
    const heading = compass + locator.declination(now) + filter.compassError;
    const velocity = leg ? alongLeg(leg, position) : toSpot(spot!, position);
    const sways = controller.mixer.steerable.includes('sway');
    const lookedAt =
      mission.kind === 'orbit'
        ? plus(offsetBetween(locator.origin!, mission.points[0]!), position, -1)
        : leg && plus(leg.to, leg.from, -1);
    const wanted = sways
      ? leg && bearingOf(lookedAt!)
      : headingFor(velocity, filter, heading, spot && lengthOf(plus(spot, position, -1)));
    if (wanted !== undefined) {
      const turn = clamp(unwinding(wanted - heading, twist), -TURN_LEAD, TURN_LEAD);
      controller.loop('yaw')?.setpoint.moveTo(compass + turn, now, 0.6 + Math.abs(turn));
    }
    const asked = thrustFor(velocity, filter, heading, sways, spot !== undefined);
    const eased = (axis: 'surge' | 'sway', i: 0 | 1) => {
      const { min, max } = controller.mixer.authority[axis];
      const step = (THRUST.share * Math.max(max, -min) * dt) / THRUST.ramp;
      return clamp(
        clamp(asked[i], this.thrust![i] - step, this.thrust![i] + step),
        THRUST.share * min,
        THRUST.share * max,
      );
    };
    this.thrust = [eased('surge', 0), eased('sway', 1)];
  }
}
