import { open } from 'node:fs/promises';
import type { Work } from './work';

type Pieces = Iterable<[text: string, done: number]> | AsyncIterable<[text: string, done: number]>;

/** Only one piece is in memory at a time, however long the dive. */
export async function writePieces(path: string, pieces: Pieces, { signal, progress }: Work): Promise<void> {
  const file = await open(path, 'w');
  try {
    for await (const [text, done] of pieces) {
      signal.throwIfAborted();
      await file.appendFile(text);
      progress(done);
    }
  } finally {
    await file.close();
  }
}
