import { create } from 'zustand';
import type { StepResult } from '@shared/contract/flight';
import type { Dof } from '@shared/vehicle/axes';
import type { Edit } from '@shared/vehicle/edit';
import type { LoopSpec } from '@shared/vehicle/vehicle';
import { act } from '../../station/connection';
import { useStation, useVehicle } from '../../station/store';

/** What the technician is working on. It outlives the page. */
export const useTune = create<{ mode?: string; dof: Dof; runs: StepResult[]; extra: string[] }>(() => ({
  dof: 'yaw',
  runs: [],
  extra: [],
}));

useStation.subscribe(({ routineResult }, before) => {
  if (routineResult !== before.routineResult && routineResult?.kind === 'step')
    useTune.setState(({ runs }) => ({ runs: [routineResult, ...runs].slice(0, 12) }));
});

/** The chosen loop, or the nearest that this vehicle has. */
export function useLoop(): LoopSpec | undefined {
  const modes = useVehicle().modes.filter(({ loops }) => loops.length > 0);
  const name = useTune((tune) => tune.mode);
  const dof = useTune((tune) => tune.dof);
  const mode =
    modes.find((each) => each.name === name) ??
    modes.find(({ loops }) => loops.some((loop) => loop.dof === dof)) ??
    modes[0];
  return mode?.loops.find((loop) => loop.dof === dof) ?? mode?.loops[0];
}

type Value = number | boolean | string | Record<string, number | Record<string, number>>;

export const edit = (...edits: (Edit & { value?: Value })[]): Promise<boolean> =>
  act({ type: 'editVehicle', edits });

/** mvp_control's own keys go in its section, and ours in `leadline`. */
export const gainPath = ({ mode, dof }: LoopSpec, key: string) => ['control_modes', mode, dof, key];
export const extraPath = ({ mode, dof }: LoopSpec, key: string) => ['leadline', 'modes', mode, dof, key];
