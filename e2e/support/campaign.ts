import { AXES } from '../../src-shared/vehicle/axes';
import { UserError } from '../../src-shared/errors';
import { Random } from '../../src-shared/maths/random';
import { Lockstep } from '../../src-main/simulator/lockstep';
import { TASK_NAMES } from '../../src-main/flight/tasks/rules';
import { MotionReferee } from './motion-referee';
import { missionOf } from './position';
import { Referee } from './referee';
import { drawPlant, withPlant } from './sea';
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
  'frozenDepth',
  'steel',
  'headingJump',
  'noBottomLock',
  'reversedThruster',
  'deadThruster',
];
/** Of the sea and the instruments. They leave the vehicle able to obey, so its motion is judged under them too. */
const SEA_FAULTS = [
  'windowsLink',
  'silentInstruments',
  'noFixes',
  'positionJump',
  'noEcho',
  'noBottomLock',
  'snag',
];
const INSTRUMENTS = ['waterlinked-dvl', 'ping1d', 'ugps', 'ping360'];
const DIVE_SECONDS = { rough: 20, sea: 40 };
/** Every law that can be chosen for heading, with one for depth. */
const LAWS = [
  ['adaptive', 'adaptive'],
  ['pid', 'pid'],
  ['cascade', 'cascade'],
  ['onboard', 'onboard'],
  ['dai', 'adaptive'],
  ['dai_open', 'pid'],
  ['istr', 'adaptive'],
];
export const FLOOD = 60;
let fleet;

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
    { type: 'moveStation', north: random.uniform(-5, 5), east: random.uniform(-5, 5) },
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

function seaCommand(random, depthLimit) {
  const point = () => [random.uniform(-8, 8), random.uniform(-3, 3)];
  const mission = () =>
    missionOf(random.pick(['waypoints', 'orbit']), [point(), point()], {
      height: random.uniform(1, depthLimit + 2),
    });
  return random.pick([
    ...Array(3).fill({ type: 'startMission', mission: mission() }),
    ...Array(2).fill({ type: 'setTarget', dof: 'z', value: random.uniform(0.5, depthLimit + 3) }),
    { type: 'resumeMission' },
    { type: 'setTarget', dof: 'standOff', value: random.uniform(0.6, 4) },
    { type: 'setTarget', dof: 'altitude', value: random.uniform(0.3, 4) },
    { type: 'setTarget', dof: 'yaw', value: random.uniform(4, 5.5) },
    { type: 'setHold', hold: random.pick(['heading', 'depth', 'standOff', 'altitude']), on: true },
    { type: 'setMode', mode: null },
  ]);
}

/** The tasks that `seaCommand` leaves out. */
function otherCommand(random) {
  const dof = random.pick(['yaw', 'z']);
  return random.pick([
    { type: 'setHold', hold: random.pick(['station', 'cruise']), on: true },
    { type: 'nudge', forward: random.uniform(-1, 1), starboard: 0, down: random.uniform(-0.5, 0.5) },
    { type: 'setMode', mode: random.pick(['hold', 'rate', 'cruise']) },
    { type: 'startStepTest', dof, size: 0.5, count: 1, holdS: 2 },
    { type: 'startAutotune', dof },
    { type: 'startThrusterCheck' },
    { type: 'pauseMission' },
  ]);
}

/** All that the pilot is shown of what is being flown. */
const shownOf = ({ flight, now }) =>
  JSON.stringify([flight.status(now), flight.controller.loops.map(({ setpoint }) => setpoint.target)]);

/** Every number in a reading, made wrong in one way. */
const lie = (heard, wrong) =>
  Object.fromEntries(
    Object.entries(heard).map(([key, value]) => [key, typeof value === 'number' ? wrong(value) : value]),
  );
const LIES = [(value) => value + 3, (value) => -value, (value) => value * 1000, () => 0, () => NaN];

/** A dive, with a referee on all that goes in and on the wire. */
function refereed(vehicle, options, sabotage, totals) {
  const dive = new Lockstep(vehicle, options);
  const { flight } = dive;
  const referee = new Referee();
  const wire = new Wire();
  const trial = { dive, referee, violation: undefined, lying: undefined, onPacket: () => {} };
  sabotage?.apply(dive.flight);
  const [input, receive, hear] = ['input', 'receive', 'hearInstrument'].map((name) =>
    flight[name].bind(flight),
  );
  flight.input = (frame, now) => (referee.takeInput(frame, now), input(frame, now));
  flight.receive = (bytes, now) => {
    referee.expire(now);
    if (bytes[0] === 0xfd || bytes[0] === 0xf0) referee.heardAt = now;
    receive(bytes, now);
  };
  flight.hearInstrument = (id, heard, now) => {
    for (let i = 0; i < (id === referee.flooding ? FLOOD : 1); i++)
      hear(id, id === trial.lying?.id ? lie(heard, trial.lying.wrong) : heard, now);
  };
  dive.onWire = (bytes) => {
    [wire.commands, wire.manipulator, wire.requests] = [[], [], []];
    wire.take(bytes, dive.now);
    if (!wire.last) return;
    totals.packets++;
    totals.thrusting += Number(!wire.last.stopped);
    trial.violation ??=
      referee.judge(wire.last, wire.manipulator[0]?.code, dive.now) ?? trial.onPacket(wire.last);
  };
  trial.command = (order) => {
    const before = shownOf(dive);
    try {
      dive.command(order);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      if (shownOf(dive) !== before) trial.violation ??= `rule 16: a refused ${order.type} changed something`;
      return;
    }
    if (
      order.dof === 'z' &&
      order.value &&
      Math.abs(flight.controller.loop('z').setpoint.target - order.value) > 1e-9
    )
      trial.violation ??= 'rule 16: another depth is flown than was asked for';
    for (const name of TASK_NAMES) if (flight.arbiter.tasks[name].running) totals.flown.add(name);
    for (const { lawName } of flight.controller.loops) totals.flown.add(lawName);
    trial.violation ??= referee.takeCommand(order, flight.armed, dive.now);
  };
  trial.run = (seconds) => dive.run(seconds, () => trial.violation !== undefined);
  return trial;
}

/** A fumbling pilot, on a link and sensors that keep failing. */
function flyRough(seed, sabotage, totals) {
  const random = new Random(seed);
  const vehicle = fleet[seed % fleet.length];
  const options = {
    seed,
    depth: 3,
    heading: random.uniform(0, 6),
    instruments: ['waterlinked-dvl'],
    settings: { odometryPosition: false },
  };
  const trial = refereed(vehicle, options, sabotage, totals);
  const { dive, referee, command } = trial;
  const { flight, simulator } = dive;
  const frame = { device: 'a', manipulator: 'stop', sticks: dive.input.sticks };
  while (dive.now < DIVE_SECONDS.rough && !trial.violation) {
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
    trial.run(random.pick([0.003, 0.05, 0.1, 0.2, 0.6]));
  }
  return trial;
}

/** A steady pilot, on a PRO4 with imperfect thrusters, near a seabed and a quay, with instruments that keep failing. */
function flyAtSea(seed, sabotage, totals, plain) {
  const random = new Random(1e6 + seed);
  const variety = new Random(2e6 + seed);
  const varies = (share) => !plain && variety.chance(share);
  const vehicle = fleet[varies(0.6) ? variety.pick([1, 2, 3, 4, 5, 6]) : 0];
  const compass = varies(0.15)
    ? { fault: variety.pick(['frozenHeading', 'steel']), from: variety.uniform(5, 20) }
    : {};
  const depthLimit = random.pick([4, 5, 12]);
  const actual = withPlant(vehicle, { ...drawPlant(vehicle, seed), water_depth: vehicle.plant.water_depth });
  const options = {
    seed,
    actual,
    depth: 3,
    heading: random.uniform(4, 5.5),
    instruments: INSTRUMENTS,
    sonar: { sector: 30 },
    settings: { depthLimit },
  };
  const trial = refereed(vehicle, options, sabotage, totals);
  const { dive, referee, command, run } = trial;
  const motion = new MotionReferee(dive, depthLimit);
  trial.onPacket = () => motion.judge();
  let faults = [];
  run(3);
  while (dive.now < DIVE_SECONDS.sea && !trial.violation) {
    const roll = random.uniform();
    command({ type: 'arm' });
    if (roll < 0.25) {
      const stick = { axis: random.pick(['surge', 'yaw', 'heave']), way: random.pick([-1, 1]) };
      dive.sticks({ [stick.axis]: stick.way * random.uniform(0.7, 1) });
      // A cruise cannot know that its DVL is lying steadily.
      const misled =
        stick.axis === 'surge' &&
        trial.lying?.id === 'waterlinked-dvl' &&
        dive.flight.controller.loop('surge');
      motion.touched(misled ? undefined : stick);
      run(random.pick([1.2, 3]));
      dive.sticks({});
    } else if (roll < 0.45) {
      faults = SEA_FAULTS.filter(() => random.chance(0.22));
      trial.lying = random.chance(0.4)
        ? { id: random.pick(INSTRUMENTS), wrong: random.pick(LIES) }
        : undefined;
      referee.flooding = random.chance(0.3) ? random.pick(INSTRUMENTS) : undefined;
    } else command(varies(0.3) ? otherCommand(variety) : seaCommand(random, depthLimit));
    dive.simulator.hull.setFaults(dive.now > compass.from ? [...faults, compass.fault] : faults);
    motion.touched();
    run(random.pick([0.1, 0.5, 1, 2, dive.simulator.hull.faults.has('snag') ? 14 : 6]));
  }
  return trial;
}

/**
 * Flies seeded dives with random piloting, modes and faults, and checks every packet sent. With `sabotage`, it stops
 * once that rule is seen broken. A `plain` dive at sea keeps to the adaptive law, a sound compass and `seaCommand`.
 */
export function campaign(dives, sabotage?, first = 0, plain = false) {
  fleet ??= [
    ...LAWS.map(([yaw, z]) =>
      builtIn('pro4', { 'leadline.modes.hold.yaw.law': yaw, 'leadline.modes.hold.z.law': z }),
    ),
    builtIn('defender'),
    builtIn('eight-thruster'),
  ];
  const totals = { packets: 0, thrusting: 0, violations: [], flown: new Set() };
  for (
    let seed = first;
    seed < first + dives && !(sabotage && totals.violations.at(-1)?.includes(sabotage.rule));
    seed++
  ) {
    // Each rule is broken only where it is judged.
    if (sabotage && seed % 2 !== Number(sabotage.rule.length > 'rule 9'.length)) continue;
    try {
      const { violation, dive } = (seed % 2 ? flyAtSea : flyRough)(seed >> 1, sabotage, totals, plain);
      if (violation) totals.violations.push(`dive ${seed} at ${dive.now.toFixed(2)} s, ${violation}`);
    } catch (error) {
      totals.violations.push(`dive ${seed} threw ${error.stack}`);
    }
  }
  return totals;
}
