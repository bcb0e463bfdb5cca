import type { RoutineKind, RoutineResult } from '@shared/contract/flight';
import type { LoopSpec } from '@shared/vehicle/vehicle';

/** A bounded manoeuvre. Any stick movement, a disarm or a failed loop ends it. */
export interface Routine {
  readonly kind: RoutineKind;
  /** The loop that it flies, in place of whatever had that axis. */
  readonly loop?: LoopSpec;
  /** Thruster powers that bypass control altogether. */
  readonly powers?: number[];
  /** 0 to 1. */
  progress: number;
  /** Called with every exchange. Returns its result once it has finished. */
  update(now: number): RoutineResult | undefined;
}
