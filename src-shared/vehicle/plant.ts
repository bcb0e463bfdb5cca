import * as z from 'zod';
import { between, expected, flag, list, nonNegative, number, positive, section, vector } from './fields';

const forEachThruster = (min: number, max: number) =>
  z.union(
    [between(min, max), list(between(min, max), 1, 64)],
    expected(`a number from ${min} to ${max}, or a list with one for each thruster`),
  );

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
  /** The share of the Munk moment that acts in yaw. Where it is given, `weathervane` acts in roll and pitch alone. */
  munk: between(0, 2).optional(),
  /** The tether's drag in N for each (m/s)², and the metres aft at which it acts. */
  tether_drag: nonNegative.default(0),
  tether_arm: number.default(0.18),
  /** Real thrust as a multiple of the thrust curves. */
  thrust_scale: positive.default(1),
  /** The share of full command that gives no thrust. */
  dead_band: forEachThruster(0, 0.5).default(0),
  /** Past the dead band: the file's own curve, the M5's measured one, or the share of thrust that goes as the square. */
  thrust_curve: z
    .union([z.enum(['file', 'steep']), between(0, 1)], expected('file, steep or a number from 0 to 1'))
    .default('file'),
  /** Thrust astern as a share of that curve's. */
  astern_thrust: between(0, 1).default(1),
  /** The share of its thrust that a fouled thruster keeps. A negative one is reversed. */
  thruster_health: forEachThruster(-1, 1).default(1),
  /** Full commands a second. Zero is no limit. */
  slew_rate: nonNegative.default(0),
  /** The mean command, over all thrusters, above which the power manager clamps them. */
  power_limit: between(0.1, 1).default(1),
  thruster_lag: between(0, 2).default(0.1),
  delay: between(0, 1).default(0.02),
  /** N·m, swinging by half over 12 s. */
  tether_torque: number.default(0.03),
  /** North and east, in m/s. */
  current: vector(2).default([0, 0]),
  /** Metres and seconds. */
  wave_amplitude: between(0, 5).default(0),
  wave_period: between(1, 30).default(6),
  /** A flat bottom at this depth, in place of the practice ground's. */
  water_depth: between(0.5, 11_000).optional(),
  /** In degrees: a sample's noise, and the error with every thruster at full. */
  compass_noise: between(0, 10).default(0.05),
  compass_swing: between(-45, 45).default(0),
  /** Wild samples a minute. */
  compass_glitches: between(0, 120).default(0),
  /** In metres. */
  pressure_noise: between(0, 1).default(0.002),
  /** Sensors without noise, rounding or holding, and with exact rates. */
  ideal_sensors: flag.default(false),
});

export type Plant = z.output<typeof plantSchema>;
