import * as z from 'zod';
import { recordOf } from '../keyed';
import { AXES } from '../vehicle/axes';
import { ACTION_NAMES, actionInfo, STICKS } from './actions';

const index = z.int().min(0).max(127);
const reading = z.number().min(-1.5).max(1.5);

export const HAT_SOURCES = ['hatUp', 'hatRight', 'hatDown', 'hatLeft'] as const;

/** A button, one way of a hat, or an axis pushed one way: industrial controllers report many switches as axes. */
const control = z.object({ source: z.enum(['button', 'axis+', 'axis-', ...HAT_SOURCES]), index });
const pressBinding = control.extend({ shift: z.boolean().default(false) });
/** `rest` is what an axis reads when it is let go. */
const trigger = control.extend({ rest: reading.default(0) });

const feel = z.object({
  shift: z.boolean().default(false),
  inverted: z.boolean().default(false),
  /** On top of the dead band and expo that all sticks have. */
  deadBand: z.number().min(0).max(0.5).default(0),
  expo: z.number().min(0).max(1).default(0),
});
const axisBinding = feel.extend({
  axis: index,
  /** What the axis reads at its two ends and at rest. */
  calibration: z.tuple([reading, reading, reading]).default([-1, 0, 1]),
  /** It does not spring back. */
  knob: z.boolean().optional(),
});
const triggerPair = feel.extend({ positive: trigger, negative: trigger });
const stickBinding = z.union([axisBinding, triggerPair]);

export const padProfileSchema = z.object({
  sticks: z.partialRecord(z.enum(AXES), stickBinding),
  actions: z.partialRecord(z.enum(ACTION_NAMES), pressBinding),
});

export type Control = z.output<typeof control>;
export type Trigger = z.output<typeof trigger>;
export type AxisBinding = z.output<typeof axisBinding>;
export type StickBinding = z.output<typeof stickBinding>;
export type PressBinding = z.output<typeof pressBinding>;
export type PadProfile = z.output<typeof padProfileSchema>;

export const bindStick = (binding: z.input<typeof axisBinding>): AxisBinding => axisBinding.parse(binding);
export const bindTriggers = (pair: z.input<typeof triggerPair>): StickBinding => triggerPair.parse(pair);
export const EMPTY_PROFILE: PadProfile = { sticks: {}, actions: {} };

/** A pad has no button to spare. So while each of these has nothing to do, it lends its own to the action beside it. */
export const LENDS = { aux: 'takeReading', mute: 'otherRating' } as const;

/** An action that has a button of its own borrows none. */
export function lending(profile: PadProfile, lender: keyof typeof LENDS): PadProfile {
  const { [lender]: binding, ...actions } = profile.actions;
  return binding && !profile.actions[LENDS[lender]]
    ? { ...profile, actions: { ...actions, [LENDS[lender]]: binding } }
    : profile;
}

export const STANDARD_PROFILE: PadProfile = {
  sticks: recordOf(AXES, (axis) => bindStick({ ...STICKS[axis], axis: STICKS[axis].padAxis })),
  actions: Object.fromEntries(
    ACTION_NAMES.flatMap((action) => {
      const { button, shift = false } = actionInfo(action);
      return button === undefined ? [] : [[action, { source: 'button', index: button, shift }]];
    }),
  ),
};
