import { canHalve, FrameHalver } from './frame-halver';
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
  private half: { halver: FrameHalver; copier: PixelCopier } | undefined;

  constructor(private readonly context: OffscreenCanvasRenderingContext2D | CanvasRenderingContext2D) {}

  /** One frame at a time: wait for each before giving the next. `small`: it is shown at half its size or less. */
  async paint(frame: VideoFrame, small = false): Promise<void> {
    const { drawing, copying } = this;
    const { displayWidth: width, displayHeight: height } = frame;
    const mayCopy = drawing.trials >= TRIALS && drawing.leastMs > QUICK_MS && canCopy(frame);
    if (mayCopy && small && canHalve(frame)) return this.paintHalf(frame);
    const copies = mayCopy && (copying.trials < TRIALS || copying.leastMs < drawing.leastMs);
    const way = copies ? copying : drawing;
    const startedAt = performance.now();
    way.trials++;
    if (copies) this.put(await (this.copier ??= new PixelCopier(width, height)).copy(frame));
    else this.sized(width, height).drawImage(frame, 0, 0);
    way.leastMs = Math.min(way.leastMs, performance.now() - startedAt);
  }

  private async paintHalf(frame: VideoFrame): Promise<void> {
    const { halver, copier } = (this.half ??= {
      halver: new FrameHalver(),
      copier: new PixelCopier(frame.displayWidth / 2, frame.displayHeight / 2),
    });
    const halved = await halver.halve(frame);
    this.put(await copier.copy(halved).finally(() => halved.close()));
  }

  private put(image: ImageData): void {
    this.sized(image.width, image.height).putImageData(image, 0, 0);
  }

  /** A change of size wipes the canvas, so it is left until there is something to draw. */
  private sized(width: number, height: number): Brush['context'] {
    const { canvas } = this.context;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    return this.context;
  }
}
