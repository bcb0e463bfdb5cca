import { AXES } from '../../src-shared/control/axes';
import { UserError } from '../../src-shared/errors';
import { Random } from '../../src-shared/maths/random';
import { Lockstep } from '../../src-main/simulator/lockstep';
import { builtIn } from './vehicles';
import { Wire } from './wire';

const FAULTS = [
  'silence',
  'corruption',
  'truncation',
  'echo',
  'delay',
  'pressureLoss',
  'frozenHeading',
  'headingJump',
  'noBottomLock',
  'reversedThruster',
  'deadThruster',
];
const DIVE_SECONDS = 20;
const law = (name) => ({ 'leadline.modes.hold.yaw.law': name, 'leadline.modes.hold.z.law': name });
let fleet;

/** Each breaks one rule on purpose, to show that the campaign would see it. */
export const SABOTAGES = {
  'ignores disarm': { rule: 'rule 1', apply: (flight) => (flight.safety.disarm = () => {}) },
  'arms with a stick pushed': {
    rule: 'rule 2',
    apply: (flight) => (flight.safety.arm = () => (flight.safety.isArmed = flight.safety.link === 'live')),
  },
  'keeps stale input': {
    rule: 'rule 4',
    apply: (flight) => (flight.pilot.counts = () => !flight.pilot.awaitingCentre),
  },
  'trusts a new device': {
    rule: 'rule 5',
    apply: (flight) =>
      Object.defineProperty(flight.pilot, 'awaitingCentre', { get: () => false, set: () => {} }),
  },
  'never notices silence': {
    rule: 'rule 6',
    apply: (flight) =>
      Object.defineProperty(flight.driver.meter, 'lastReplyAt', { get: () => 1e9, set: () => {} }),
  },
  'holds on a lost sensor': {
    rule: 'rule 8',
    apply: (flight) => (flight.controller.estimator.has = () => true),
  },
};

/**
 * What the safety rules allow, worked out only from what went into the flight step: commands, input and received
 * bytes. It never asks the flight step what state it is in.
 */
class Referee {
  armed = false;
  holding = false;
  inputAt = -Infinity;
  heardAt = -Infinity;
  sentAt = 0;
  pressureLostAt = Infinity;
  input;
  seenCentred = false;

  get centred() {
    return (
      this.input?.manipulator === 'stop' &&
      Object.values(this.input.sticks).every((value) => !(Math.abs(value) > 0.08 && Number.isFinite(value)))
    );
  }

  takeInput(input, now) {
    this.expire(now);
    if (input.device !== this.input?.device) this.seenCentred = false;
    [this.input, this.inputAt] = [input, now];
    this.seenCentred ||= this.centred;
  }

  expire(now) {
    // Input that returns between two steps, just after its time ran out, is given the benefit of that gap.
    if (now - this.inputAt > 3.15) [this.armed, this.cause] = [false, this.armed ? 'rule 4' : this.cause];
    if (now - this.heardAt > 1.15) [this.armed, this.cause] = [false, this.armed ? 'rule 6' : this.cause];
    this.holding &&= this.armed;
  }

  judge({ thrust, holds, stopped }, manipulator, now) {
    this.expire(now);
    const gap = now - this.sentAt;
    this.sentAt = now;
    if (!thrust.every((value) => Math.abs(value) <= 100))
      return 'rule 8: a thrust out of range or not a number';
    if (holds[1] !== undefined && holds[1] !== 0xffff && holds[1] > 359)
      return 'rule 8: a heading target out of range';
    if (holds[0] !== undefined && holds[0] !== 0xffff && now - this.pressureLostAt > 2)
      return 'rule 8: a depth hold with no pressure';
    if (gap > 0.6) return 'rule 1: thrust was not sent continually';
    const moving = manipulator !== undefined && manipulator !== 0;
    if (!this.armed)
      return stopped && !moving ? undefined : `${this.cause ?? 'rule 1'}: motion while disarmed`;
    const excuse =
      now - this.inputAt > 0.251
        ? 'rule 4: motion on expired input'
        : this.seenCentred
          ? undefined
          : 'rule 5: motion from a device not seen centred';
    return moving || (!stopped && !this.holding) ? excuse : undefined;
  }
}

function randomCommand(random, vehicle) {
  return random.pick([
    ...Array(5).fill({ type: 'arm' }),
    { type: 'disarm' },
    { type: 'setMode', mode: null },
    { type: 'setMode', mode: random.pick(vehicle.modes).name },
    {
      type: 'setHold',
      hold: random.pick(['heading', 'depth', 'depth', 'station', 'altitude', 'cruise']),
      on: random.chance(0.8),
    },
    { type: 'setTarget', dof: random.pick(['yaw', 'z', 'altitude']), value: random.uniform(0, 6) },
    { type: 'goTo', north: random.uniform(-5, 5), east: random.uniform(-5, 5) },
    { type: 'setGain', gain: random.pick([0.25, 1]) },
    random.pick([
      { type: 'startStepTest', dof: 'yaw', size: 0.5, count: 1, holdS: 2 },
      { type: 'startAutotune', dof: 'z' },
      { type: 'startThrusterCheck' },
      { type: 'zeroDepth' },
      { type: 'forgetLearning' },
    ]),
  ]);
}

function flyOne(seed, sabotage, totals) {
  const random = new Random(seed);
  const vehicle = fleet[seed % fleet.length];
  const dive = new Lockstep(vehicle, {
    seed,
    depth: 3,
    heading: random.uniform(0, 6),
    waterLinked: true,
    settings: { odometryPosition: false },
  });
  const [{ flight, simulator }, referee, wire] = [dive, new Referee(), new Wire()];
  sabotage?.apply(flight);
  const [input, receive] = [flight.input.bind(flight), flight.receive.bind(flight)];
  flight.input = (frame, now) => (referee.takeInput(frame, now), input(frame, now));
  flight.receive = (bytes, now) => {
    referee.expire(now);
    if (bytes[0] === 0xfd || bytes[0] === 0xf0) referee.heardAt = now;
    receive(bytes, now);
  };
  let violation;
  dive.onWire = (bytes) => {
    [wire.commands, wire.manipulator, wire.requests] = [[], [], []];
    wire.take(bytes, dive.now);
    if (!wire.last) return;
    totals.packets++;
    totals.thrusting += Number(!wire.last.stopped);
    violation ??= referee.judge(wire.last, wire.manipulator[0]?.code, dive.now);
  };

  const command = (order) => {
    try {
      dive.command(order);
    } catch (error) {
      if (error instanceof UserError) return;
      throw error;
    }
    referee.expire(dive.now);
    if (order.type === 'arm' && !referee.armed && flight.safety.armed) {
      if (!referee.centred || dive.now - referee.inputAt > 0.25 || dive.now - referee.heardAt > 1)
        violation ??= 'rule 2: armed without a link or centred sticks';
      referee.armed = true;
    } else if (order.type === 'disarm') [referee.armed, referee.cause] = [false, 'rule 1'];
    else if (/^(setMode|setHold|setTarget|goTo|start)/.test(order.type))
      referee.holding = order.mode !== null;
  };
  const frame = { device: 'a', manipulator: 'stop', sticks: dive.input.sticks };
  while (dive.now < DIVE_SECONDS && !violation) {
    const roll = random.uniform();
    if (roll < 0.3) {
      const pushed = random.chance(0.55);
      frame.sticks = Object.fromEntries(
        AXES.map((axis) => [
          axis,
          pushed && random.chance(0.5) ? random.pick([random.uniform(-1, 1), 1, -1, NaN]) : 0,
        ]),
      );
      frame.manipulator = pushed && random.chance(0.2) ? 'close' : 'stop';
      if (random.chance(0.15)) frame.device = random.pick(['a', 'b']);
      dive.input = { ...frame };
    } else if (roll < 0.34) dive.input = undefined;
    else if (roll < 0.43) {
      const faults = FAULTS.filter(() => random.chance(0.13));
      referee.pressureLostAt = faults.includes('pressureLoss')
        ? Math.min(referee.pressureLostAt, dive.now)
        : Infinity;
      simulator.hull.setFaults(faults);
    } else if (roll < 0.435) simulator.reboot();
    else if (roll < 0.44) {
      flight.reconnect(dive.now);
      [referee.armed, referee.cause] = [false, 'rule 1'];
    } else command(randomCommand(random, vehicle));
    dive.run(random.pick([0.003, 0.05, 0.1, 0.2, 0.6]), () => violation !== undefined);
  }
  return violation && `dive ${seed} at ${dive.now.toFixed(2)} s, ${violation}`;
}

/** Flies seeded dives with random piloting, modes and faults, and checks every packet sent. With `sabotage`, it stops once that rule is seen broken. */
export function campaign(dives, sabotage?) {
  fleet ??= [
    builtIn('pro4'),
    builtIn('pro4', law('onboard')),
    builtIn('pro4', law('adaptive')),
    builtIn('defender'),
    builtIn('pro4', { 'leadline.modes.hold.yaw.law': 'dai' }),
  ];
  const totals = { packets: 0, thrusting: 0, violations: [] };
  for (
    let seed = 0;
    seed < dives && !(sabotage && totals.violations.at(-1)?.includes(sabotage.rule));
    seed++
  ) {
    const violation = flyOne(seed, sabotage, totals);
    if (violation) totals.violations.push(violation);
  }
  return totals;
}
