import * as z from 'zod';
import { AXES, recordOf } from '../control/axes';
import { ACTION_NAMES, actionInfo, STICKS } from './actions';

const index = z.int().min(0).max(127);
const reading = z.number().min(-1.5).max(1.5);

const stickBinding = z.object({
  axis: index,
  shift: z.boolean().default(false),
  inverted: z.boolean().default(false),
  /** What the axis reads at its two ends and at rest. */
  calibration: z.tuple([reading, reading, reading]).default([-1, 0, 1]),
  /** On top of the dead band and expo that all sticks have. */
  deadBand: z.number().min(0).max(0.5).default(0),
  expo: z.number().min(0).max(1).default(0),
});

/** A button, or an axis pushed one way: industrial controllers report many switches as axes. */
const pressBinding = z.object({
  source: z.enum(['button', 'axis+', 'axis-']),
  index,
  shift: z.boolean().default(false),
});

export const padProfileSchema = z.object({
  sticks: z.partialRecord(z.enum(AXES), stickBinding),
  actions: z.partialRecord(z.enum(ACTION_NAMES), pressBinding),
});

export type StickBinding = z.output<typeof stickBinding>;
export type PressBinding = z.output<typeof pressBinding>;
export type PadProfile = z.output<typeof padProfileSchema>;

export const bindStick = (binding: z.input<typeof stickBinding>): StickBinding => stickBinding.parse(binding);
export const EMPTY_PROFILE: PadProfile = { sticks: {}, actions: {} };

export const STANDARD_PROFILE: PadProfile = {
  sticks: recordOf(AXES, (axis) => bindStick({ ...STICKS[axis], axis: STICKS[axis].padAxis })),
  actions: Object.fromEntries(
    ACTION_NAMES.flatMap((action) => {
      const { button, shift = false } = actionInfo(action);
      return button === undefined ? [] : [[action, { source: 'button', index: button, shift }]];
    }),
  ),
};
