import type { FlightCommand, MissionStatus } from '@shared/contract/flight';
import { formatLength } from '@shared/display/units';
import { UserError } from '@shared/errors';
import { clamp, TURN, wrapAngle } from '@shared/maths/scalar';
import { distanceBetween, offsetBetween, type Place } from '@shared/navigation/geodesy';
import { MISSION_LIMITS, routeOf, unwinding, type Mission, type Waypoint } from '@shared/navigation/mission';
import { bearingOf, lengthOf, plus, type Offset } from '@shared/navigation/offset';
import type { Altitude } from './altitude';
import type { Hold } from './holds';
import { alongLeg, headingFor, progressOn, thrustFor, toSpot, type Leg } from './mission-steering';
import { FURTHEST_TRIP, type Craft, type Task, type Tick } from './task';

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

/** The holds that a mission flies through. */
type Holds = Record<'heading' | 'depth', Hold> & { altitude: Altitude };

type Aim = FlightCommand<'startMission' | 'resumeMission'>;

interface Plan {
  mission: Mission;
  /** Where the vehicle was at the start, which is where an orbit is joined. */
  from: Place | undefined;
  route: Waypoint[];
  next: number;
}

/** Flies a mission by giving targets to the heading and depth holds, and asking for surge and sway. */
export class MissionRunner implements Task<Aim> {
  /** In newtons, while it steers. */
  thrust: Offset | undefined;
  /** Metres to starboard of the leg. */
  across: number | undefined;

  private flown: (Plan & { phase: MissionStatus['phase'] }) | undefined;
  private leg: Leg | undefined;
  private spot: Offset | undefined;
  private began = -Infinity;
  private steeredAt = -Infinity;
  private headway = { left: Infinity, at: 0 };

  constructor(
    private readonly craft: Craft,
    private readonly holds: Holds,
    private readonly switchOn: (hold: keyof Holds, now: number) => void,
  ) {}

  /** It has the vehicle: on its way, or holding a spot. */
  get running(): boolean {
    return this.thrust !== undefined;
  }

  get status(): MissionStatus | undefined {
    if (!this.flown) return undefined;
    const { mission, route, next, phase } = this.flown;
    return { name: mission.name, phase, next, points: route.length, holdsSpot: this.spot !== undefined };
  }

  check(aim: Aim, now: number): void {
    if (this.craft.autopilot.killed) throw new UserError('Switch the kill mode off first.');
    const { mission, route, next } = this.planFor(aim);
    if (next >= route.length)
      throw new UserError('The mission has no point left to go to. Add one, or run it again.');
    this.refuseIfUnfit(mission, route.slice(next), now);
  }

  start(aim: Aim, now: number): void {
    const { alarms, senses } = this.craft;
    const { locator } = senses;
    this.flown = { ...this.planFor(aim), phase: 'running' };
    const { mission, route, next } = this.flown;
    this.switchOn('heading', now);
    this.switchOn(mission.keeps, now);
    alarms.clear('mission');
    this.thrust ??= [0, 0];
    this.spot = undefined;
    this.began = now;
    // After a pause it goes back to the line that it left.
    this.beginLeg(next > 0 ? offsetBetween(locator.origin!, route[next - 1]!) : locator.filter.position, now);
  }

  update({ now }: Tick): void {
    if (now - this.steeredAt < STEER_INTERVAL) return;
    const { mission } = this.flown!;
    const dt = Math.min(now - this.steeredAt, 2 * STEER_INTERVAL);
    this.steeredAt = now;
    const trouble = this.doubt(now) ?? this.fault(mission) ?? this.advance(now);
    if (!trouble) return this.steer(mission, dt, now);
    const what = this.leg ? 'The mission is paused' : 'It no longer holds its spot';
    this.craft.alarms.raise(
      'mission',
      'alarm',
      `${what}: ${trouble}. The vehicle will drift. Take the sticks.`,
    );
    this.stop(trouble, now);
  }

  /** A mission that was on its way can be resumed. */
  stop(_: string, now: number): void {
    const { controller } = this.craft;
    if (this.flown?.phase === 'running') this.flown.phase = 'paused';
    this.thrust = this.leg = this.spot = this.across = undefined;
    controller.loop('yaw')?.setpoint.brake(controller.state.yaw, now);
    controller.loop('z')?.setpoint.brake(controller.state.z, now);
    this.holds.altitude.settle();
  }

  /** At the pilot's word, it waits on the spot. */
  pause(): void {
    if (this.flown?.phase === 'running') this.wait('paused', this.craft.senses.locator.filter.position);
  }

  /** For one that has been stopped. It can no longer be resumed. */
  forget(): void {
    this.flown = undefined;
  }

  private planFor(aim: Aim): Plan {
    const { place } = this.craft.senses.locator;
    if (aim.type === 'startMission')
      return { mission: aim.mission, from: place, route: routeOf(aim.mission, place), next: 0 };
    if (this.flown?.phase !== 'paused') throw new UserError('No mission is paused.');
    const mission = aim.mission ?? this.flown.mission;
    return { ...this.flown, mission, route: routeOf(mission, this.flown.from) };
  }

  private wait(phase: 'paused' | 'finished', spot: Offset): void {
    this.flown!.phase = phase;
    this.spot = spot;
    this.leg = this.across = undefined;
  }

  private doubt(now: number): string | undefined {
    const { locator } = this.craft.senses;
    if (!locator.origin) return 'there is no position';
    if (locator.lag > DOUBT.lag || (this.running && locator.jumpedAt > this.began))
      return 'the position jumped';
    if (!locator.hasDvl(now) && now - locator.fixedAt > DOUBT.blind)
      return 'there is no position fix, and no DVL';
    return locator.radius > DOUBT.radius
      ? `the position is uncertain by more than ${this.lengthText(DOUBT.radius)}`
      : undefined;
  }

  private lengthText(metres: number): string {
    return formatLength(metres, this.craft.settings().units);
  }

  private get twisted(): string | undefined {
    return Math.abs(this.craft.senses.twist) > MISSION_LIMITS.turns * TURN
      ? `the tether has ${MISSION_LIMITS.turns} turns in it`
      : undefined;
  }

  private fault({ keeps }: Mission): string | undefined {
    if (this.craft.controller.isHeldFast) return 'the vehicle is held fast';
    const lost = (['heading', keeps] as const).find((hold) => !this.holds[hold].running);
    return lost ? `the ${lost} hold is off` : this.twisted;
  }

  private refuseIfUnfit({ keeps }: Mission, route: readonly Waypoint[], now: number): void {
    const { senses, limit } = this.craft;
    const doubt = this.doubt(now) ?? this.twisted;
    if (doubt) throw new UserError(`The mission cannot run: ${doubt}.`);
    for (const hold of ['heading', keeps] as const) {
      const objection = this.holds[hold].objection(now);
      if (objection) throw new UserError(`The mission's ${hold} hold ${objection}.`);
    }
    if (distanceBetween(senses.locator.place!, route[0]!) > FURTHEST_TRIP)
      throw new UserError(`The mission is more than ${this.lengthText(FURTHEST_TRIP)} away.`);
    const heights = route.map(({ height }) => height);
    if (keeps === 'altitude') this.holds.altitude.check(Math.min(...heights), now);
    else for (const depth of heights) limit.refuseTarget(depth);
  }

  /** It never aims past the depth limit, whatever it is asked. */
  private keepDepth(wanted: number, now: number): void {
    const setpoint = this.craft.controller.loop('z')?.setpoint;
    const depth = Math.min(wanted, this.craft.limit.depth);
    if (setpoint?.phase !== 'holding' || setpoint.target !== depth) setpoint?.moveTo(depth, now);
  }

  private beginLeg(from: Offset, now: number): void {
    const { locator } = this.craft.senses;
    const { mission, route, next } = this.flown!;
    const { speed, height } = route[next]!;
    const after = route[next + 1];
    const to = offsetBetween(locator.origin!, route[next]!);
    const turn =
      after && wrapAngle(bearingOf(offsetBetween(route[next]!, after)) - bearingOf(plus(to, from, -1)));
    this.leg = { from, to, speed, slows: turn === undefined || Math.abs(turn) > SHARP_TURN };
    this.headway = { left: Infinity, at: now };
    if (mission.keeps === 'depth') this.keepDepth(height, now);
    else this.holds.altitude.keep(height, now);
  }

  /** Goes on to the next leg where one has ended. Returns the trouble, if it is getting nowhere. */
  private advance(now: number): string | undefined {
    const { flown, leg, craft } = this;
    if (!flown || !leg) return undefined;
    const { position } = craft.senses.locator.filter;
    const { left, across } = progressOn(leg, position);
    const distance = Math.max(0, left) + Math.abs(across);
    this.across = across;
    if (distance < this.headway.left - HEADWAY.metres) this.headway = { left: distance, at: now };
    if (left > ARRIVED)
      return now - this.headway.at > HEADWAY.seconds ? 'the vehicle makes no headway' : undefined;
    // Being abeam of a point is not being at it.
    if (Math.abs(across) > DOUBT.lag) this.beginLeg(position, now);
    else if (++flown.next < flown.route.length) this.beginLeg(leg.to, now);
    else this.wait('finished', leg.to);
    return undefined;
  }

  private steer(mission: Mission, dt: number, now: number): void {
    const { controller } = this.craft;
    const { locator, twist } = this.craft.senses;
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
