import { shapeStick } from '../../src-shared/control/drive/stick-shape';
import { Random } from '../../src-shared/maths/random';
import { degrees, percentile, radians, rms, wrapAngle } from '../../src-shared/maths/scalar';
import { DEFAULT_FLIGHT_SETTINGS } from '../../src-shared/contract/flight-config';
import { Lockstep } from '../../src-main/simulator/lockstep';
import { builtIn } from './vehicles';

export const SEA_VEHICLES = ['pro4', 'defender', 'eight-thruster'];
export const TRIAL_DEPTH = 10;

/** Each measure of a sea trial: its name, its unit, and its targets for the median and the worst vehicle. */
export const MEASURES = {
  held: ['Heading held, RMS', '°', 0.3, 0.8],
  turn: ['30° turn, overshoot', '°', 1, 3],
  yawBounce: ['Bounce back in heading', '°', 1.5, 4],
  depthBounce: ['Bounce back in depth', 'cm', 3, 8],
  step: ['0.5 m step, overshoot', 'cm', 2, 5],
  fullAhead: ['Heading held at full ahead, RMS', '°', 1.5, 4],
  tap: ['1 s of 10 % stick at half ahead, error', '°', 3, 6],
};

export const withLaw = (id, law) =>
  builtIn(id, { 'leadline.modes.hold.yaw.law': law, 'leadline.modes.hold.z.law': law });

/** The simulator's settings for one imperfect vehicle, drawn from the ranges in docs/performance.md. */
export function drawPlant({ plant, thrusters }, seed) {
  const random = new Random(5000 + seed);
  const turning = random.uniform(0.7, 3);
  const horizontal = thrusters.flatMap(({ contribution }, i) => (contribution[3] ? [i] : []));
  const fouled = random.pick(horizontal);
  const health = random.uniform(0.4, 1);
  const deadBand = random.uniform(0, 0.1);
  return {
    dead_band: thrusters.map(() => Math.min(0.1, Math.max(0, deadBand + random.uniform(-0.03, 0.03)))),
    thrust_curve: random.chance(0.2) ? 'steep' : random.uniform(0, 1),
    astern_thrust: random.uniform(0.5, 1),
    slew_rate: random.chance(0.2) ? 0 : 1 / random.uniform(0.1, 1),
    thruster_lag: random.uniform(0.05, 0.15),
    delay: random.uniform(0, 0.04),
    thruster_health: thrusters.map((_, i) => (i === fouled ? health : 1)),
    inertia: plant.inertia.with(2, plant.inertia[2] * turning),
    added_mass: plant.added_mass.with(5, plant.added_mass[5] * turning),
    net_buoyancy: random.uniform(-6, 6),
    munk: random.uniform(0.5, 1),
    tether_drag: random.uniform(2, 8),
    compass_noise: random.uniform(0.05, 0.2),
    compass_swing: random.uniform(0, 5),
    pressure_noise: random.uniform(0.002, 0.005),
    water_depth: 40,
  };
}

export const withPlant = (vehicle, plant) => ({ ...vehicle, plant: { ...vehicle.plant, ...plant } });

// A trial is a script. It yields what the pilot does and for how long, and is given the truth of that time, so that
// the same script flies in lockstep and in real time.

export function* handFlying(seed, seconds = 60, depth = TRIAL_DEPTH) {
  const random = new Random(9000 + seed);
  const push = (share, most) => (random.chance(share) ? random.pick([-1, 1]) * random.uniform(0.2, most) : 0);
  let last = { depth };
  for (let flown = 0; flown < seconds;) {
    const time = random.uniform(0.6, 2.4);
    const astray = last.depth - depth;
    const sticks = {
      yaw: push(0.6, 0.9),
      surge: random.chance(0.5) ? random.uniform(-0.5, 1) : 0,
      heave: Math.abs(astray) > 1 ? -Math.sign(astray) : push(0.6, 1),
    };
    // A pilot turns the gain up for a vehicle that is badly trimmed.
    const command = { type: 'setGain', gain: Math.abs(astray) > 2 ? 1 : 0.5 };
    last = (yield { sticks, command, seconds: time }).at(-1) ?? last;
    flown += time;
  }
  yield { sticks: {}, command: { type: 'setGain', gain: 0.5 }, seconds: 0 };
}

const beyond = (samples, key, target, direction) =>
  Math.max(0, ...samples.map((sample) => (sample[key] - target) * direction));
const mean = (samples, key) => samples.reduce((total, sample) => total + sample[key], 0) / samples.length;
const lastOf = (samples, key) => mean(samples.slice(-Math.ceil(samples.length / 6)), key);

/** The furthest that the vehicle comes back from the furthest that it has been. */
function bounce(samples, key, direction) {
  let furthest = -Infinity;
  let back = 0;
  for (const sample of samples) {
    furthest = Math.max(furthest, sample[key] * direction);
    back = Math.max(back, furthest - sample[key] * direction);
  }
  return back;
}

const headingRms = (samples) =>
  degrees(rms(samples.map(({ heading, target }) => wrapAngle(heading - target))));

/** Every measure, in its own unit, after a minute of hand flying. Overshoot is past where the vehicle comes to rest. */
export function* seaTrial(vehicle, seed) {
  const way = seed % 2 ? 1 : -1;
  const score = {};
  yield* handFlying(seed);
  yield { sticks: {}, command: { type: 'setHold', hold: 'heading', on: true }, seconds: 0 };
  yield { command: { type: 'setHold', hold: 'depth', on: true }, seconds: 8 };
  let samples = yield { seconds: 20 };
  score.held = headingRms(samples);

  samples = yield {
    command: { type: 'setTarget', dof: 'yaw', value: samples.at(-1).target + way * radians(30) },
    seconds: 8,
  };
  score.turn = degrees(beyond(samples, 'heading', lastOf(samples, 'heading'), way));
  const depth = samples.at(-1).depthTarget + way * 0.5;
  samples = yield { command: { type: 'setTarget', dof: 'z', value: depth }, seconds: 10 };
  score.step = 100 * beyond(samples, 'depth', depth, way);

  yield { sticks: { yaw: -way }, seconds: 2 };
  score.yawBounce = degrees(bounce(yield { sticks: {}, seconds: 6 }, 'heading', -way));
  yield { sticks: { heave: -way }, seconds: 3 };
  score.depthBounce = 100 * bounce(yield { sticks: {}, seconds: 8 }, 'depth', -way);

  samples = yield { sticks: { surge: 1 }, seconds: 8 };
  // A tenth of the stick's travel past its dead band, at the gain of one half that the trial has flown with so far.
  const { deadBand } = DEFAULT_FLIGHT_SETTINGS;
  const tap = way * (deadBand + 0.1 * (1 - deadBand));
  const asked = 0.5 * shapeStick(tap, DEFAULT_FLIGHT_SETTINGS) * vehicle.sticks.maxRate.yaw;
  const before = lastOf(samples, 'heading');
  yield { sticks: { surge: 1, yaw: tap }, seconds: 1 };
  samples = yield { sticks: { surge: 1 }, seconds: 6 };
  score.tap = Math.abs(degrees(lastOf(samples, 'heading') - before - asked));

  yield { sticks: {}, command: { type: 'setGain', gain: 1 }, seconds: 4 };
  samples = yield { sticks: { surge: 1 }, seconds: 20 };
  score.fullAhead = headingRms(samples);
  score.speed = mean(samples, 'speed');
  yield { sticks: {}, seconds: 0 };
  return score;
}

/** Flies a script in lockstep, and returns its result with the alarms that came up. */
export function fly(dive, script) {
  const alarms = new Set();
  let step = script.next();
  while (!step.done) {
    const { sticks, command, seconds } = step.value;
    const samples = [];
    if (sticks) dive.sticks(sticks);
    if (command && Number.isFinite(command.value ?? 0)) dive.command(command);
    dive.run(seconds, () => {
      const { truth, flight } = dive;
      const [target, depthTarget] = ['yaw', 'z'].map(
        (dof) => flight.controller.loop(dof)?.setpoint.target ?? NaN,
      );
      samples.push({
        heading: truth.attitude[2],
        depth: truth.position[2],
        speed: truth.velocity[0],
        target,
        depthTarget,
      });
      for (const { id } of flight.alarms.list()) alarms.add(id);
    });
    step = script.next(samples);
  }
  return { ...step.value, alarms: [...alarms] };
}

/** Armed, on the Windows link. */
export function atSea(vehicle, plant = {}, options = {}) {
  const dive = new Lockstep(vehicle, { depth: TRIAL_DEPTH, actual: withPlant(vehicle, plant), ...options });
  dive.simulator.hull.setFaults(['windowsLink']);
  return dive.arm();
}

export const alarmsOf = (dive) =>
  dive.flight
    .status(dive.now)
    .alarms.map(({ text }) => text)
    .join(' ');

export function seaTrials(vehicle, count, first = 0) {
  const trials = Array.from({ length: count }, (_, i) => {
    const seed = first + i;
    return fly(atSea(vehicle, drawPlant(vehicle, seed), { seed, heading: seed }), seaTrial(vehicle, seed));
  });
  // A hold that was dropped has no score, which counts as the worst there is.
  const column = (key) => trials.map((trial) => (Number.isNaN(trial[key]) ? Infinity : trial[key]));
  const figures = (key) => [key, { median: percentile(column(key), 0.5), worst: Math.max(...column(key)) }];
  return { trials, ...Object.fromEntries([...Object.keys(MEASURES), 'speed'].map(figures)) };
}

/** Thrusters that are just as the vehicle file says. Fixed gains suit no others. */
export const AS_IN_THE_FILE = { dead_band: 0, thrust_curve: 'file', astern_thrust: 1 };

/**
 * Each vehicle fresh as it ships, and with drawn faults after hand flying; and the PRO4 under PID.
 * `LEADLINE_SEA_SEEDS` sets how many vehicles are drawn.
 */
export function seaCases() {
  const seeds = Array.from({ length: Number(process.env.LEADLINE_SEA_SEEDS ?? 1) }, (_, seed) => seed);
  return SEA_VEHICLES.flatMap((id) =>
    (id === 'pro4' ? ['adaptive', 'pid'] : ['adaptive']).flatMap((law) =>
      [undefined, ...(law === 'adaptive' ? seeds : [])].map((seed) => {
        const launch = (plant = {}, options = {}) => {
          const vehicle = withLaw(id, law);
          const thrusters = law === 'pid' ? AS_IN_THE_FILE : {};
          if (seed === undefined) return atSea(vehicle, { water_depth: 40, ...thrusters, ...plant }, options);
          const drawn = drawPlant(vehicle, seed);
          const dive = atSea(vehicle, drawn, { seed, ...options, depth: TRIAL_DEPTH });
          fly(dive, handFlying(seed, 30));
          return moved(dive, options.depth ?? TRIAL_DEPTH, plant);
        };
        return [
          `${id}, ${law}${seed === undefined ? '' : `, drawn vehicle ${seed}`}`,
          launch,
          { id, law, seed },
        ];
      }),
    ),
  );
}

export function changePlant(dive, changes) {
  dive.truth.setPlant({ ...dive.truth.plant, ...changes });
  return dive;
}

/** Recovers the vehicle, and launches it again at rest, at another depth and in other water. */
function moved(dive, depth, plant) {
  const { truth } = changePlant(dive.command({ type: 'disarm' }), plant);
  [truth.attitude[0], truth.attitude[1], truth.rates] = [0, 0, [0, 0, 0]];
  truth.restraint = { depth, heading: truth.attitude[2] };
  dive.run(3);
  truth.restraint = undefined;
  return dive.command({ type: 'arm' });
}

/** What `read` gave at each exchange. */
export function watch(dive, seconds, read) {
  const values = [];
  dive.run(seconds, () => void values.push(read()));
  return values;
}

/** What the thrusters of an axis are really giving, as a share of full thrust. */
export function thrustOn(dive, dof) {
  const { members } = dive.flight.controller.learners[dof].layout;
  return members.reduce(
    (total, { index, full, lever }) => total + (lever * dive.simulator.hull.thrust[index]) / full,
    0,
  );
}

export const holding = (dive, ...holds) =>
  holds.reduce((flown, hold) => flown.command({ type: 'setHold', hold, on: true }), dive);
