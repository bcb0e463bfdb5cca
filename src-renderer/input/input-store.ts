import { create } from 'zustand';
import type { Action } from '@shared/contract/actions';
import { CENTRED } from '@shared/vehicle/axes';
import { SCREEN } from './ownership';

export const useInput = create(() => ({
  owner: SCREEN,
  name: '',
  missing: false,
  /** Another program has the focus, and the controls cannot be read. */
  unfocused: false,
  /** A controller that needs setting up before it can have the sticks. */
  stranger: undefined as { key: string; id: string } | undefined,
  /** A control that does not spring back is off its neutral. */
  knobOver: false,
  pads: [] as { key: string; id: string }[],
  /** A mapping is being edited. No control but disarm does anything. */
  editing: false,
}));

/** What fingers are doing to the on-screen controls. It is polled, so it needs no store. */
export const touch = { sticks: { ...CENTRED }, held: new Set<Action>() };
