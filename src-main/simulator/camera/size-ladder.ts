import type { FrameSize } from './scene';

export const FRAME_RATE = 25;
export const SIZES: FrameSize[] = [
  { width: 1920, height: 1080 },
  { width: 1280, height: 720 },
  { width: 1024, height: 576 },
  { width: 768, height: 432 },
  { width: 640, height: 360 },
];

const RATES = { poor: 20, good: 24 };
/** Seconds of a poor rate before a step down, so that a launch or a busy moment costs nothing. */
const PATIENCE = 5;
const FIRST_RETRY = 20;

/** Chooses the largest frame that this computer can draw and encode at the full rate. */
export class SizeLadder {
  private rung: number;
  private streak = { poor: 0, good: 0 };
  private retryAfter = FIRST_RETRY;

  /** `top` is the place in `SIZES` of the size that is wanted. */
  constructor(private readonly top: number) {
    this.rung = top;
  }

  get size(): FrameSize {
    return SIZES[this.rung]!;
  }

  /** Takes the frames that came out in the last second, and returns whether the size has changed. */
  judge(frames: number): boolean {
    const { streak } = this;
    streak.poor = frames < RATES.poor ? streak.poor + 1 : Math.max(0, streak.poor - 1);
    streak.good = frames >= RATES.good ? streak.good + 1 : frames < RATES.poor ? 0 : streak.good;
    if (streak.poor >= PATIENCE && this.rung < SIZES.length - 1) this.rung++;
    else if (streak.good >= this.retryAfter && this.rung > this.top) {
      this.rung--;
      // So that a computer at its limit does not go up and down all day.
      this.retryAfter *= 2;
    } else return false;
    this.streak = { poor: 0, good: 0 };
    return true;
  }
}
