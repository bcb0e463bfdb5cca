import type { VideoEvent } from '../station/connection';

export type ToPainter = VideoEvent | { type: 'canvas'; canvas: OffscreenCanvas } | { type: 'copy' };

export type FromPainter =
  /** Sent a few times a second while frames come. `drawn` is the last one, if any was drawn since. */
  | {
      type: 'progress';
      heard: number;
      dropped: number;
      drawn?: { width: number; height: number; ageMs: number };
    }
  /** `convert`: the station could mend it by transcoding. */
  | { type: 'problem'; text?: string; convert: boolean }
  /** One for each `copy`, in order. */
  | { type: 'copy'; picture: ImageBitmap | undefined };
