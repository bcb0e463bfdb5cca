import { OVERLAY_FONT } from '../../video/overlay-canvas';

/** It is never given a meaning, so no font has it. */
const NO_LETTER = '\u{10FFFF}';
const shapes = new Map<string, string>();

function shapeOf(letter: string): string {
  if (!shapes.has(letter)) {
    const context = new OffscreenCanvas(24, 24).getContext('2d', { willReadFrequently: true })!;
    context.font = `16px ${OVERLAY_FONT}`;
    context.fillText(letter, 2, 18);
    shapes.set(letter, context.getImageData(0, 0, 24, 24).data.join());
  }
  return shapes.get(letter)!;
}

/** Those that are drawn as the box that stands for a missing one. */
export const unknownLetters = (text: string): string[] =>
  [...new Set(text.match(/[^\p{ASCII}\p{Z}\p{M}\p{Cf}]/gu))].filter(
    (letter) => shapeOf(letter) === shapeOf(NO_LETTER),
  );
