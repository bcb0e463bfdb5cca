import type { VideoEvent } from '../station/connection';

export type ToPainter = VideoEvent | { type: 'canvas'; canvas: OffscreenCanvas } | { type: 'copy' };

export type FromPainter =
  /** Sent a few times a second while frames come. `size` is there if one was drawn since the last. */
  | { type: 'progress'; heard: number; dropped: number; size?: { width: number; height: number } }
  /** `convert`: the station could mend it by transcoding. */
  | { type: 'problem'; text?: string; convert: boolean }
  /** One for each `copy`, in order. */
  | { type: 'copy'; picture: ImageBitmap | undefined };
