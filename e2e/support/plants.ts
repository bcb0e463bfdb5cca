import { Random } from '../../src-shared/maths/random';
import { degrees, percentile, radians } from '../../src-shared/maths/scalar';
import { flySteps } from '../../src-main/simulator/experiments';
import { Lockstep } from '../../src-main/simulator/lockstep';

export const STEPS = {
  yaw: { dof: 'yaw', size: radians(30), count: 3, holdS: 5 },
  z: { dof: 'z', size: 1, count: 3, holdS: 8 },
};

export function changed(vehicle, { inertia = 1, ...rest }) {
  const { plant } = vehicle;
  const times = (values) => values.map((value) => value * inertia);
  return {
    ...vehicle,
    plant: {
      ...plant,
      mass: plant.mass * inertia,
      inertia: times(plant.inertia),
      added_mass: times(plant.added_mass),
      ...rest,
    },
  };
}

/** A PRO4 that the console has not been told about. Every other one starts its steps just west of north. */
export function oddPlant(vehicle, seed) {
  const random = new Random(1000 + seed);
  const actual = changed(vehicle, {
    inertia: random.uniform(0.7, 3),
    thrust_scale: random.uniform(0.4, 1.3),
    thruster_lag: random.uniform(0.05, 0.15),
    delay: random.uniform(0, 0.04),
    tether_torque: random.pick([-0.03, 0.03]),
    net_buoyancy: random.uniform(-3, 3),
    // A heavy one must not sink onto the bottom while it turns.
    water_depth: 40,
  });
  return {
    actual,
    seed,
    depth: 3,
    heading: radians(seed % 2 ? random.uniform(-25, -5) : random.uniform(0, 360)),
  };
}

/** RMS error of the third upward step, in degrees or metres. Infinite when the law did not fly it to the end. */
export function thirdStep(vehicle, dof, law, options = { depth: 3 }) {
  const { steps, failure } = flySteps(new Lockstep(vehicle, options).arm(), { ...STEPS[dof], law });
  if (failure) return Infinity;
  return dof === 'yaw' ? degrees(steps[2].rms) : steps[2].rms;
}

export function survey(vehicle, dof, law, count) {
  const errors = Array.from({ length: count }, (_, seed) =>
    thirdStep(vehicle, dof, law, oddPlant(vehicle, seed)),
  );
  return {
    errors,
    median: percentile(errors, 0.5),
    ninetieth: percentile(errors, 0.9),
    worst: Math.max(...errors),
  };
}

export function withGains(vehicle, dof, gains) {
  const retuned = (loop) => (loop.dof === dof ? { ...loop, gains: { ...loop.gains, ...gains } } : loop);
  return { ...vehicle, modes: vehicle.modes.map((mode) => ({ ...mode, loops: mode.loops.map(retuned) })) };
}

/** The PID with the least error on the nominal plant, by a pattern search from the shipped gains. */
export function bestPid(vehicle, dof) {
  const cost = (gains) =>
    [1, 2].reduce(
      (total, seed) => total + thirdStep(withGains(vehicle, dof, gains), dof, 'pid', { depth: 3, seed }),
      0,
    ) / 2;
  const { p, i, d, feedforward } = vehicle.modes[0].loops.find((loop) => loop.dof === dof).gains;
  let best = { gains: { p, i, d, feedforward }, error: cost({ p, i, d, feedforward }) };
  for (let stride = 1.6; stride > 1.05;) {
    const before = best;
    for (const terms of [['p'], ['i'], ['d'], ['feedforward'], ['p', 'i', 'd']]) {
      for (const factor of [stride, 1 / stride]) {
        const gains = {
          ...best.gains,
          ...Object.fromEntries(terms.map((term) => [term, best.gains[term] * factor])),
        };
        const error = cost(gains);
        if (error < 0.995 * best.error) best = { gains, error };
      }
    }
    if (best === before) stride = Math.sqrt(stride);
  }
  return best;
}
