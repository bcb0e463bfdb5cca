export interface StickShape {
  deadBand: number;
  /** 0 is linear and 1 is cubic. */
  expo: number;
}

/** Rises from zero at the edge of the dead band, so there is no step there. Anything not a number is centred. */
export function shapeStick(raw: number, { deadBand, expo }: StickShape): number {
  if (!(Math.abs(raw) > deadBand) || !Number.isFinite(raw)) return 0;
  const travel = Math.min(1, (Math.abs(raw) - deadBand) / (1 - deadBand));
  return Math.sign(raw) * ((1 - expo) * travel + expo * travel ** 3);
}
