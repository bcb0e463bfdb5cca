// A window test with no tag runs only with `--all`, side by side with others.

/** It runs in every `npm test`, so it needs no tool but Chromium and ffmpeg, and holds on a busy computer. */
export const QUICK = { tag: '@quick' };

/**
 * No other window test runs meanwhile: it fills the processor, needs the display's focus, allows no stall, or exports a
 * video, which Leadline does only with time that is left over.
 */
export const ALONE = { tag: '@alone' };
