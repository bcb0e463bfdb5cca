import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { clamp, dot } from '../../maths/scalar';
import type { Range } from '../../vehicle/axes';

/** The weight of ‖f‖², relative to the largest row. It only chooses between solutions that are otherwise equal. */
const TIE_BREAK = 1e-10;

/**
 * The forces f that minimise ‖T·f − demand‖² within their limits, and among equals the smallest.
 * `rows` is T, with one column for each thruster. Every range must include zero.
 *
 * Bounded-variable least squares by an active set (Stark and Parker, 1995): solve for the free thrusters, pin the
 * first that meets a limit, and release a pinned one when the gradient points inwards.
 */
export function allocate(
  rows: readonly number[][],
  demand: readonly number[],
  limits: readonly Range[],
): number[] {
  const forces = limits.map(() => 0);
  const tieBreak = TIE_BREAK * Math.max(0, ...rows.map((row) => dot(row, row)));
  if (!(tieBreak > 0) || !demand.every(Number.isFinite) || demand.every((value) => value === 0))
    return forces;

  const free = limits.map(({ min, max }) => min < max);
  // Each pass lowers the cost, so the bound matters only if rounding makes two sets look equal.
  for (let pass = 0; pass < 10 * limits.length; pass++) {
    const { wanted, pull } = solveFree(rows, demand, forces, free, tieBreak);
    const blocker = moveTowards(wanted, forces, free, limits);
    if (blocker >= 0) {
      free[blocker] = false;
      continue;
    }
    const released = mostWronglyPinned(pull, forces, free, limits);
    if (released < 0) break;
    free[released] = true;
  }
  return forces;
}

/** With y = (T·Tᵀ + εI)⁻¹·residual over the free columns, Tᵀ·y is the force that each thruster would take. */
function solveFree(
  rows: readonly number[][],
  demand: readonly number[],
  forces: number[],
  free: boolean[],
  tieBreak: number,
) {
  const freeRows = rows.map((row) => row.map((value, j) => (free[j] ? value : 0)));
  const pinned = forces.map((force, j) => (free[j] ? 0 : force));
  const gram = new Matrix(
    freeRows.map((a, i) => freeRows.map((b, k) => dot(a, b) + (i === k ? tieBreak : 0))),
  );
  const residual = Matrix.columnVector(rows.map((row, i) => demand[i]! - dot(row, pinned)));
  const y = new CholeskyDecomposition(gram).solve(residual).to1DArray();
  const pull = forces.map((_, j) => rows.reduce((total, row, i) => total + row[j]! * y[i]!, 0));
  return { wanted: pull.map((force, j) => (free[j] ? force : forces[j]!)), pull };
}

/** Moves as far as the limits allow, and returns the thruster that stopped the move, or −1. */
function moveTowards(wanted: number[], forces: number[], free: boolean[], limits: readonly Range[]): number {
  const allowed = wanted.map((force, j) => clamp(force, limits[j]!.min, limits[j]!.max));
  let share = 1;
  let blocker = -1;
  wanted.forEach((force, j) => {
    if (!free[j] || allowed[j] === force) return;
    const reach = (allowed[j]! - forces[j]!) / (force - forces[j]!);
    if (reach <= share) {
      share = reach;
      blocker = j;
    }
  });
  forces.forEach((force, j) => {
    forces[j] =
      j === blocker
        ? allowed[j]!
        : clamp(force + share * (wanted[j]! - force), limits[j]!.min, limits[j]!.max);
  });
  return blocker;
}

function mostWronglyPinned(
  pull: number[],
  forces: number[],
  free: boolean[],
  limits: readonly Range[],
): number {
  let worst = 1e-4;
  let found = -1;
  limits.forEach(({ min, max }, j) => {
    if (free[j] || min === max) return;
    const inwards = forces[j] === max ? max - pull[j]! : pull[j]! - min;
    if (inwards > worst) {
      worst = inwards;
      found = j;
    }
  });
  return found;
}
