/** Samples a second. Sound is kept as one channel of 16 bits. */
export const SOUND_RATE = 32_000;

/** A tenth of a second or so from the microphone. */
export interface SoundPiece {
  /** 16-bit samples, little-endian. */
  bytes: Uint8Array;
  /** When the first began and the last ended, in seconds on the microphone's own clock. */
  from: number;
  to: number;
}
