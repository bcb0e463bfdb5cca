import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';

export const SUMS_FILE = 'SHA256SUMS';

export async function sumOf(path: string, signal?: AbortSignal): Promise<string> {
  const hash = createHash('sha256');
  for await (const piece of createReadStream(path, { signal, highWaterMark: 1 << 20 }))
    hash.update(piece as Buffer);
  return hash.digest('hex');
}

/** As `sha256sum --check` reads it. */
export const sumLine = (sum: string, name: string): string => `${sum}  ${name}\n`;
