import { degrees } from '../../src-shared/maths/scalar';
import { Lockstep } from '../../src-main/simulator/lockstep';
import { atSea, holding, TRIAL_DEPTH, watch, withPlant } from './sea';

const headingOf = ({ truth }) => degrees(truth.attitude[2]);
const depthOf = ({ truth }) => truth.position[2];
const furthest = (values, from) => Math.max(...values.map((value) => Math.abs(value - from)));

/** Worn thrusters on a light vehicle, which has never been flown. */
export const WORN = {
  dead_band: [0.07, 0.04, 0.06],
  slew_rate: 1.6,
  net_buoyancy: 2,
  compass_noise: 0.2,
  compass_swing: 5,
  water_depth: 40,
};

/** Degrees and centimetres by which it strays, with both holds on from the moment of arming. */
export function firstHold(vehicle, seed, { plant = WORN, drifting = false } = {}) {
  const options = { seed, heading: seed, depth: TRIAL_DEPTH, actual: withPlant(vehicle, plant) };
  const dive = new Lockstep(vehicle, options);
  dive.simulator.hull.setFaults(['windowsLink']);
  if (!drifting) dive.truth.restraint = { heading: seed, depth: TRIAL_DEPTH };
  holding(dive.arm(), 'heading', 'depth').truth.restraint = undefined;
  const heading = headingOf(dive);
  const depth = depthOf(dive);
  const path = watch(dive, 15, () => [headingOf(dive), depthOf(dive)]);
  const strayed = (i, from) =>
    furthest(
      path.map((point) => point[i]),
      from,
    );
  return { heading: strayed(0, heading), depth: 100 * strayed(1, depth) };
}

/** The quickest rate and the swing back of a turn in a hold, after the stick was wiggled for `seconds` on a snag. */
export function turnAfterSnag(vehicle, seed, seconds, { size = 0.7, period = 1 } = {}) {
  const dive = atSea(vehicle, { compass_noise: 0.2, compass_swing: 5, water_depth: 40 }, { seed });
  dive.truth.restraint = { heading: dive.truth.attitude[2], depth: depthOf(dive) };
  for (let half = 0; half < (2 * seconds) / period; half++)
    dive.sticks({ yaw: half % 2 ? size : -size }).run(period / 2);
  dive.sticks({}).run(0.3).truth.restraint = undefined;
  holding(dive, 'heading', 'depth').run(1).sticks({ yaw: 0.5 });
  const rate = Math.max(...watch(dive, 3, () => degrees(dive.truth.rates[2])));
  let most = -Infinity;
  const back = watch(dive.sticks({}), 5, () => (most = Math.max(most, headingOf(dive))) - headingOf(dive));
  return { rate, back: Math.max(...back) };
}

/** Centimetres that a depth hold moves, on the dive after one that pressed on the bottom by hand. */
export function holdAfterPressing(vehicle, seed) {
  const first = atSea(vehicle, { water_depth: 4 }, { seed, depth: 3 });
  first.sticks({ heave: 1 }).run(24).sticks({ heave: -0.6 }).run(2).sticks({}).run(2);
  const next = { ...vehicle, learned: first.flight.learned() };
  const dive = holding(atSea(next, { water_depth: 40 }, { seed }), 'depth');
  const depth = depthOf(dive);
  return (
    100 *
    furthest(
      watch(dive, 20, () => depthOf(dive)),
      depth,
    )
  );
}
