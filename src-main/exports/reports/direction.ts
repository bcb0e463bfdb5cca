import bidiFactory from 'bidi-js';

/** Unicode's algorithm for text that runs both ways. */
export const bidi = bidiFactory();

/** For each code unit, an odd level runs right to left. */
export function levelsOf(paragraph: string): { levels: Uint8Array; rightToLeft: boolean } {
  const { levels, paragraphs } = bidi.getEmbeddingLevels(paragraph);
  return { levels, rightToLeft: paragraphs[0]?.level === 1 };
}
