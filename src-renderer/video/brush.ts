import { canCopy, PixelCopier } from './pixel-copier';

/** Frames drawn each way before one is chosen. */
const TRIALS = 5;
/** A graphics processor takes a frame in less time than this. */
const QUICK_MS = 1;

/**
 * Puts frames of one size on a canvas. `drawImage` is best with a graphics processor, but without one it takes
 * several times as long as copying the pixels. No API says which is the case, so the first frames are timed.
 */
export class Brush {
  private readonly drawing = { trials: 0, leastMs: Infinity };
  private readonly copying = { trials: 0, leastMs: Infinity };
  private copier: PixelCopier | undefined;

  constructor(private readonly context: OffscreenCanvasRenderingContext2D | CanvasRenderingContext2D) {}

  /** One frame at a time: wait for each before giving the next. */
  async paint(frame: VideoFrame): Promise<void> {
    const { drawing, copying, context } = this;
    const copies =
      drawing.trials >= TRIALS &&
      drawing.leastMs > QUICK_MS &&
      (copying.trials < TRIALS || copying.leastMs < drawing.leastMs) &&
      canCopy(frame);
    const [way, startedAt] = [copies ? copying : drawing, performance.now()];
    way.trials++;
    if (copies) {
      this.copier ??= new PixelCopier(frame.displayWidth, frame.displayHeight);
      context.putImageData(await this.copier.copy(frame), 0, 0);
    } else context.drawImage(frame, 0, 0);
    way.leastMs = Math.min(way.leastMs, performance.now() - startedAt);
  }
}
