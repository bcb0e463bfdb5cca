import { lagShare } from '../../maths/scalar';

/** Feedback that swings past this share of full thrust, each way in turn and within this many seconds, is ringing. */
const SWING = 0.08;
const HALF_PERIOD = 0.7;
/** A disturbance takes one push and one brake to put right. */
const INNOCENT_SWINGS = 2;
const STEP = 1.25;
const MOST = 3;
const FORGETTING = 30;

/**
 * Slows a law that has begun to ring. A model can be sure of itself and still wrong at a thrust that it has seldom
 * seen, and the fit takes seconds to find that out.
 */
export class Wariness {
  /** The feedback is to be this many times slower. */
  factor = 1;
  private side = 0;
  private swungAt = -Infinity;
  private swings = 0;

  /** `feedback` is a share of full thrust. */
  update(feedback: number, now: number, dt: number): void {
    this.factor += (1 - this.factor) * lagShare(dt, FORGETTING);
    if (Math.abs(feedback) < SWING || Math.sign(feedback) === this.side) return;
    this.swings = now - this.swungAt < HALF_PERIOD ? this.swings + 1 : 1;
    this.side = Math.sign(feedback);
    this.swungAt = now;
    if (this.swings > INNOCENT_SWINGS) this.factor = Math.min(MOST, this.factor * STEP);
  }
}
