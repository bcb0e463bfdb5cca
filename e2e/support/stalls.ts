/** What Leadline rightly says when a busy computer has held up its sticks, its control loop or the vehicle's replies. */
export const DISARMED_BY_A_STALL =
  /Disarmed: (no input|the control loop stalled|.*The link is back)|Link lost/;
