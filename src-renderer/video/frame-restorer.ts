import { BT601, BT709, Restorer } from '@shared/vision/restore-planes';
import type { Restoring } from './messages';

export const canRestore = ({ format, visibleRect }: VideoFrame): boolean =>
  (format === 'I420' || format === 'NV12') && (visibleRect!.width | visibleRect!.height) % 2 === 0;

/** Makes a restored frame from a decoded one, for which `canRestore` holds. One frame at a time. */
export class FrameRestorer {
  private readonly restorer = new Restorer();
  private bytes = new Uint8Array(0);
  private lastAt = performance.now();

  async restore(frame: VideoFrame, { strength, split }: Restoring): Promise<VideoFrame> {
    const { format, colorSpace, displayWidth, displayHeight, timestamp } = frame;
    const { width, height } = frame.visibleRect!;
    if (this.bytes.length !== frame.allocationSize()) this.bytes = new Uint8Array(frame.allocationSize());
    const { bytes } = this;
    const now = performance.now();
    await frame.copyTo(bytes);
    const weights = colorSpace.matrix === 'bt709' ? BT709 : BT601;
    const fullRange = colorSpace.fullRange === true;
    const planes = { bytes, width, height, weights, interleaved: format === 'NV12', fullRange };
    this.restorer.restore(planes, strength, (now - this.lastAt) / 1000, split);
    this.lastAt = now;
    return new VideoFrame(bytes, {
      ...{ format: format!, codedWidth: width, codedHeight: height, displayWidth, displayHeight, timestamp },
      colorSpace: colorSpace.toJSON(),
    });
  }
}
