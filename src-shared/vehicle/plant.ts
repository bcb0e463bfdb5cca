import type { z } from 'zod';
import { between, flag, nonNegative, number, positive, section, vector } from './fields';

/**
 * The `leadline.simulator` section: the physics that the simulator gives a vehicle. Six-vectors run surge, sway,
 * heave, roll, pitch, yaw. The defaults are a guess at a 30 kg vehicle, for files that bring no model.
 */
export const plantSchema = section({
  mass: positive.default(30),
  inertia: vector(3, positive).default([0.8, 3, 3]),
  added_mass: vector(6, nonNegative).default([5, 15, 15, 0.2, 1.5, 1.5]),
  linear_drag: vector(6, nonNegative).default([8, 15, 15, 1.5, 4, 3]),
  quadratic_drag: vector(6, nonNegative).default([20, 80, 80, 1, 6, 6]),
  /** Newtons by which the vehicle floats. */
  net_buoyancy: number.default(0.3),
  /** Metres from the centre of gravity up to the centre of buoyancy. */
  buoyancy_height: number.default(0.01),
  /** The share of the hull's tendency to broach that its tail and tether cancel. */
  weathervane: between(0, 2).default(1),
  /** Real thrust as a multiple of the thrust curves. */
  thrust_scale: positive.default(1),
  thruster_lag: between(0, 2).default(0.1),
  delay: between(0, 1).default(0.02),
  /** N·m, swinging by half over 12 s. */
  tether_torque: number.default(0.03),
  /** North and east, in m/s. */
  current: vector(2).default([0, 0]),
  /** Sensors without noise, rounding or holding, and with exact rates. */
  ideal_sensors: flag.default(false),
});

export type Plant = z.output<typeof plantSchema>;
