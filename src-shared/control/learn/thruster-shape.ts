/** Steady thrust against command, both as shares of full. It spans square laws, straight lines and the M5's steep start. */
export interface ThrusterShape {
  deadBand: number;
  /** The share of thrust that goes as the square of the command past the dead band. */
  square: number;
  /** How many times steeper than that the curve starts. */
  steepness: number;
  /** Thrust astern over thrust ahead. */
  astern: number;
  /** Full thrust ahead, against the vehicle's other thrusters. It is negative for a reversed one. */
  strength: number;
}

/** Between zero and one, for a command past the dead band between zero and one. */
export const curveAt = (past: number, square: number, steepness: number): number =>
  (past * (1 - square + square * past) * steepness) / (1 + (steepness - 1) * past);

export function thrustAt(
  { deadBand, square, steepness, astern, strength }: ThrusterShape,
  command: number,
): number {
  const past = (Math.abs(command) - deadBand) / (1 - deadBand);
  return past > 0 ? curveAt(past, square, steepness) * strength * (command < 0 ? -astern : 1) : 0;
}

/** The inverse of `thrustAt`. Beyond full thrust it goes on in a straight line, to say how far out of reach that is. */
export function commandAt(
  { deadBand, square, steepness, astern, strength }: ThrusterShape,
  thrust: number,
): number {
  const share = Math.abs(thrust) / (strength * (thrust < 0 ? astern : 1));
  if (!(share > 0)) return 0;
  const b = steepness * (1 - square) - share * (steepness - 1);
  const past = share >= 1 ? share : (2 * share) / (b + Math.sqrt(b * b + 4 * steepness * square * share));
  return Math.sign(thrust) * (deadBand + (1 - deadBand) * past);
}
