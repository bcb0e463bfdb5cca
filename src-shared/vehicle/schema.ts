import * as z from 'zod';
import { recordOf } from '../keyed';
import { isStable, steadyGain } from '../maths/digital-filter';
import { AXES, DOFS } from './axes';
import {
  between,
  choice,
  expected,
  flag,
  list,
  looseBoolean,
  named,
  nonNegative,
  number,
  ordered,
  positive,
  range,
  section,
  text,
  vector,
  whole,
} from './fields';
import { plantSchema } from './plant';
import { HOLD_NAMES, LAWS, PRO4_OUTPUTS } from './vehicle';

export const VEHICLE_FORMAT_VERSION = 1;
export const MAX_THRUSTERS = 32;

/** Other spellings that real files use, and the documented key for each. */
export const DOF_ALIASES = {
  u: 'surge',
  v: 'sway',
  w: 'heave',
  p: 'roll_rate',
  q: 'pitch_rate',
  r: 'yaw_rate',
} as const;

const each = <const K extends string, T extends z.ZodType>(keys: readonly K[], item: T) =>
  recordOf(keys, () => item.optional());

const gains = section({
  p: number.default(0),
  i: number.default(0),
  d: number.default(0),
  ...each(['i_min', 'i_max', 'pid_min', 'pid_max'], number),
}).check(ordered('i_min', 'i_max'), ordered('pid_min', 'pid_max'));

export type GainsEntry = z.output<typeof gains>;

/** `kill: false` is a mode that controls nothing. */
const mode = z.preprocess(
  (value) => (value === null || looseBoolean(value) === false ? {} : value),
  section(each([...DOFS, ...(Object.keys(DOF_ALIASES) as (keyof typeof DOF_ALIASES)[])], gains)),
);

// Coefficients over a PWM range can be huge.
const polynomial = list(z.number(expected('a finite number')), 2, 16, 'coefficients');
const limits = section({ min: number, max: number }).check(ordered('min', 'max'));

const ros2Thruster = section({
  ...each(['control_tf', 'command_topic', 'force_topic'], text),
  limits: range.optional(),
  polynomials: polynomial.optional(),
});

const filter = section({ numerator: list(number, 1, 64), denominator: list(number, 1, 64) })
  .refine(({ denominator }) => denominator[0] !== 0 && isStable(denominator), {
    path: ['denominator'],
    error:
      'expected a stable filter, with a first coefficient other than zero and every pole inside the unit circle',
    abort: true,
  })
  .refine((entry) => Math.abs(steadyGain(entry) - 1) < 0.05, {
    path: ['numerator'],
    error: 'expected a filter that passes a steady reading unchanged: the two lists should have the same sum',
  });

const tracker = (noise: number, rateNoise: number, jerk: number) =>
  section({
    noise: positive.default(noise),
    rate_noise: positive.default(rateNoise),
    jerk: positive.default(jerk),
    step_variance: vector(3, positive).optional(),
  }).prefault({});

const loop = section({
  law: choice(LAWS).default('pid'),
  derivative_filter: between(0, 5).default(0.02),
  feedforward: nonNegative.default(0),
  outer: gains.optional(),
  inner: gains.optional(),
});

const leadline = section({
  version: number
    .refine(
      (version) => version === VEHICLE_FORMAT_VERSION,
      expected(`${VEHICLE_FORMAT_VERSION}; a later version needs a newer Leadline`),
    )
    .optional(),
  name: text.optional(),
  driver: choice(['pro4', 'm5']).optional(),
  thrusters: named(
    section({
      output: choice(PRO4_OUTPUTS).optional(),
      node: whole(1, 127).optional(),
      motor: whole(0, MAX_THRUSTERS - 1).optional(),
      reversed: flag.default(false),
      command_range: range.optional(),
      position: vector(3).optional(),
    }),
  ).prefault({}),
  max_depth: between(0.5, 11_000).optional(),
  ros_namespace: text.optional(),
  light_nodes: list(whole(1, 127), 0, 8).default([]),
  holds: section(each(HOLD_NAMES, text)).prefault({}),
  aux_mode: text.optional(),
  modes: named(
    section({ setpoints: choice(['stabilized', 'acro']).optional(), ...each(DOFS, loop) }),
  ).prefault({}),
  sticks: section({
    effort: section(each(AXES, between(0, 1))).prefault({}),
    max_angle: between(0, 1.4).default(0.5),
    max_rate: section(each(AXES, positive)).prefault({}),
    throttle_limits: range
      .refine(
        ({ min, max }) => min >= -1 && min <= 0 && max >= 0 && max <= 1,
        'expected limits from −1 to 1 that include zero',
      )
      .prefault([-1, 1]),
  }).prefault({}),
  trajectory: section({
    shape: choice(['cubic', 'sinusoid']).default('cubic'),
    speed: positive.default(0.4),
    acceleration: positive.default(0.4),
  }).prefault({}),
  estimator: section({
    attitude: tracker(0.001, 0.005, 10),
    depth: tracker(0.004, 0.02, 1),
    position: tracker(0.02, 0.01, 0.05),
  }).prefault({}),
  filters: section(each(DOFS, filter)).prefault({}),
  simulator: plantSchema.prefault({}),
});

const common = {
  enabled: flag.default(false),
  ...each(['controller_frequency', 'control_frequency'], between(1, 1000)),
  controller_no_setpoint_timeout: positive.optional(),
  tf_prefix: text.nullish(),
  odometry_source: text.default('odometry'),
  ...each(['world_link', 'cg_link', 'child_link_initial', 'world_link_initial'], text),
  generator_type: choice(['tf', 'user']).optional(),
  control_allocation_matrix: named(
    list(number, 6, 6, 'numbers (roll, pitch, yaw, surge, sway, heave)'),
  ).optional(),
  ...each(['control_tf', 'thruster_command_topics', 'thruster_force_topics'], named(text)),
  thruster_polynomials: named(polynomial).optional(),
  thruster_limits: named(limits).optional(),
  control_modes: named(mode).prefault({}),
  leadline: leadline.prefault({}),
};

/** ROS 1 lists the thruster ids; ROS 2 gives each its settings. */
export const ROS1_SCHEMA = section({ ...common, thruster_ids: list(text, 1, MAX_THRUSTERS, 'thruster ids') });
export const ROS2_SCHEMA = section({ ...common, thruster_ids: named(ros2Thruster) });
export type Parameters = z.output<typeof ROS1_SCHEMA> | z.output<typeof ROS2_SCHEMA>;
export const TOP_LEVEL_KEYS = Object.keys(ROS1_SCHEMA.shape);
