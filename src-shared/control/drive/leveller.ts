import { clamp, wrapAngle } from '../../maths/scalar';
import type { PerAxis } from '../../vehicle/axes';
import { findLoop, type Vehicle } from '../../vehicle/vehicle';
import type { State } from '../estimate/estimator';
import type { Mixer } from './mixer';

/** Levelling takes no more than this share of an axis's authority. */
const MOST = 0.35;

/**
 * Efforts that keep a frame upright while it holds heading or depth. No two thrusters are alike, so a hold's thrust
 * rolls and pitches a light frame, and a tilted frame cannot hold. It never opposes a stick, and stores nothing up.
 */
export function levelled(efforts: PerAxis, vehicle: Vehicle, state: State, mixer: Mixer): PerAxis {
  const result = { ...efforts };
  for (const dof of ['roll', 'pitch'] as const) {
    const gains = efforts[dof] === 0 && findLoop(vehicle, dof, vehicle.holds.heading)?.gains;
    if (!gains) continue;
    const { min, max } = mixer.authority[dof];
    const effort = -gains.p * wrapAngle(state[dof].value) - gains.d * state[dof].rate;
    result[dof] = clamp(effort, MOST * min, MOST * max);
  }
  return result;
}
