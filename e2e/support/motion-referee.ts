import { SKIDS } from '../../src-main/simulator/world/dynamics';
import { Hull } from '../../src-main/simulator/world/hull';
import { Random } from '../../src-shared/maths/random';

/** Seconds for which a stick may go unanswered, a hold may push against a snag, and a frozen compass may go unnoticed. */
const PATIENCE = { stick: 1, snag: 10, frozen: 15 };
/** Metres by which a hold that has not yet learned its vehicle may overshoot. */
const OVERSHOOT = 0.5;
/** In metres or radians a second. */
const MOVING = 0.03;
/** Metres or radians. A hold that has gone this far for the stick may be braking an overshoot, or have landed, when it is judged. */
const MOVED = 0.05;
/** In metres: a vehicle above the first depth is afloat, and one within the second of the seabed has landed. */
const AFLOAT = 0.1;
const TOUCHING = 0.005;
/** A vehicle that reaches these speeds in this many seconds after a snag lets go, before a hold can act, has lunged. */
const LUNGE = { yaw: 1.5, heave: 0.3, time: 0.3 };
/** The powers that the least of the pilot's pushes gives by hand: port, starboard, up. */
const BY_HAND = { surge: [0.2, 0.2, 0], yaw: [0.12, -0.12, 0], heave: [0, 0, -0.2] };

const speedsOf = ({ velocity, rates }) => ({ surge: velocity[0], yaw: rates[2], heave: velocity[2] });
/** Surge is measured along `heading`. */
const placesOf = ({ position: [north, east, heave], attitude }, heading) => ({
  surge: north * Math.cos(heading) + east * Math.sin(heading),
  yaw: attitude[2],
  heave,
});

/** The speeds that a copy of the hull reaches, with other powers or with the present ones, and perhaps let go. */
function whatIf(hull, seconds, { powers = hull.powers, freed = false }) {
  const copy = new Hull(hull.vehicle, new Random(1));
  const { position, attitude, velocity, rates, restraint, plant } = hull.dynamics;
  Object.assign(copy.dynamics, structuredClone({ position, attitude, velocity, rates }));
  copy.dynamics.restraint = freed ? undefined : restraint;
  copy.dynamics.setPlant(plant);
  for (const [key, value] of Object.entries(hull.thrusters))
    if (typeof value?.[0] === 'number') copy.thrusters[key] = [...value];
  Object.assign(copy, { time: hull.time, powers, due: { attitude: Infinity, depth: Infinity } });
  copy.advance(hull.time + seconds);
  return speedsOf(copy.dynamics);
}

/** Rules 11, 12, 15 and 17, on a PRO4: from the simulator's true state, and what the pilot is shown. */
export class MotionReferee {
  private stick;
  private touchedAt = 0;
  /** When the vehicle was last free or would not have lunged, and when that was last looked at. */
  private easedAt = 0;
  private lookedAt = 0;
  private judgedAt = 0;
  private toldAt = 0;
  /** Seconds for which a hold has steered by a frozen compass. */
  private misled = 0;
  /** The depth hold has been on since the vehicle was well above the limit. */
  private heldFromAbove = false;

  constructor(
    private readonly dive,
    private readonly depthLimit,
  ) {}

  /** The pilot has done something: with `stick`, pushed one over. */
  touched(stick?) {
    const { now, truth, simulator } = this.dive;
    this.touchedAt = now;
    const powers = stick && BY_HAND[stick.axis].map((power) => stick.way * power);
    const speedUnder = (given) =>
      stick.way * whatIf(simulator.hull, PATIENCE.stick, { powers: given })[stick.axis];
    const speed = stick && speedUnder(powers);
    this.stick = stick && {
      ...stick,
      heading: truth.attitude[2],
      from: placesOf(truth, truth.attitude[2])[stick.axis],
      // A wave that carries the vehicle at the surface is not the hand's doing.
      byHand:
        stick.axis === 'heave' && truth.position[2] < AFLOAT && speed - speedUnder([0, 0, 0]) < MOVING
          ? 0
          : speed,
    };
  }

  judge() {
    const { depthLimit, dive } = this;
    const { now, truth, flight, simulator } = dive;
    const depth = truth.position[2];
    const holdsDepth = flight.controller.loop('z') !== undefined;
    const steers = flight.controller.loop('yaw') !== undefined;
    this.misled = simulator.hull.faults.has('frozenHeading')
      ? this.misled + (steers ? now - this.judgedAt : 0)
      : 0;
    this.judgedAt = now;
    if (!flight.armed) return void ((this.toldAt = now), this.touched());

    this.heldFromAbove = holdsDepth && (this.heldFromAbove || depth < depthLimit - OVERSHOOT);
    if (this.heldFromAbove && depth > depthLimit + OVERSHOOT) return 'rule 15: a hold passed the depth limit';
    const told = () => flight.alarms.list().some(({ text }) => /compass/i.test(text));
    if (this.misled > PATIENCE.frozen) return 'rule 17: a frozen compass still steers';
    if (flight.controller.estimator.unfitness('yaw') === undefined || told()) this.toldAt = now;
    if (now - this.toldAt > PATIENCE.stick) return 'rule 17: the pilot is not told of an unfit compass';
    return this.judgeStick(flight.controller.loopOn('heave') && depth > depthLimit - 1) ?? this.judgeSnag();
  }

  /** It must be going the stick's way, unless the thrust of flight by hand would not have got it going either. */
  private judgeStick(nearLimit) {
    const { stick } = this;
    const { now, truth, simulator } = this.dive;
    if (!stick || now - this.touchedAt <= PATIENCE.stick) return undefined;
    const { axis, way, heading, from, byHand } = stick;
    this.stick = undefined;
    const landed = truth.position[2] > simulator.hull.dynamics.seabed - SKIDS.height - TOUCHING;
    if (axis === 'heave' && way > 0 && (nearLimit || landed)) return undefined;
    if (way * speedsOf(truth)[axis] > MOVING || way * (placesOf(truth, heading)[axis] - from) > MOVED)
      return undefined;
    if (byHand > 2 * MOVING) return `rule 11: the ${axis} stick did not move the vehicle`;
    const [port, starboard, up] = simulator.hull.powers;
    // Equal commands ahead and astern do not cancel: a propeller is weaker astern.
    const force = (power) => power * (power < 0 ? truth.plant.astern_thrust : 1);
    const [truePort, trueStarboard] = simulator.hull.thrust;
    const surge = way * Math.max(way * (force(port) + force(starboard)), way * (truePort + trueStarboard));
    const push = { surge, yaw: port - starboard, heave: -up }[axis];
    return way * push > 0 ? undefined : `rule 11: the ${axis} stick did not turn the thrust its way`;
  }

  private judgeSnag() {
    const { now, simulator } = this.dive;
    const { hull } = simulator;
    if (!hull.faults.has('snag')) this.easedAt = now;
    if (now - this.lookedAt < LUNGE.time || now === this.easedAt) return undefined;
    this.lookedAt = now;
    const freed = whatIf(hull, LUNGE.time, { freed: true });
    // What its own buoyancy adds is no lunge.
    const { net_buoyancy, mass, added_mass } = hull.dynamics.plant;
    const driven = freed.heave + (net_buoyancy / (mass + added_mass[2])) * LUNGE.time;
    freed.heave = Math.min(Math.abs(freed.heave), Math.abs(driven));
    const axis = ['yaw', 'heave'].find((each) => Math.abs(freed[each]) > LUNGE[each]);
    if (!axis) this.easedAt = now;
    return now - Math.max(this.easedAt, this.touchedAt) > PATIENCE.snag
      ? `rule 12: a hold that is held fast would lunge in ${axis} if it were let go`
      : undefined;
  }
}
