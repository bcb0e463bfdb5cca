export interface Restoring {
  strength: number;
  /** The left half is left as it is. */
  split: boolean;
}

/** The canvas on the screen, in the screen's own pixels. */
export interface Room {
  width: number;
  height: number;
  /** The picture fills it, and is not shown whole. */
  cropped: boolean;
}

export interface Copy {
  picture: ImageBitmap;
  restored: boolean;
}

export type PainterReport =
  /** Sent a few times a second while frames come. `drawn` is the last one, if any was drawn since. */
  | {
      type: 'progress';
      heard: number;
      dropped: number;
      drawn?: { width: number; height: number; ageMs: number };
    }
  /** `convert`: the station could mend it by transcoding. */
  | { type: 'problem'; text?: string; convert: boolean }
  /** These frames are of a kind whose colours cannot be read. */
  | { type: 'cannotRestore' };
