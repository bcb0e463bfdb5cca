import { createHash, randomBytes } from 'node:crypto';
import { readFile, realpath } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { writeAtomically } from '../../system/files';

/** No vowels, so that it spells nothing. */
const LETTERS = 'BCDFGHJKLMNPQRSTVWXZ';

export interface Computer {
  /** Where an edit was made, as it is recorded. */
  name: string;
  /** Four letters before the numbers that it gives in a job that another computer made. */
  series: string;
}

/** A folder that is copied to another computer, or another place, counts as another computer. */
export async function thisComputer(folder: string, mayWrite: boolean): Promise<Computer> {
  const path = join(folder, 'computer.txt');
  let seed = await readFile(path, 'latin1').catch(() => '');
  if (!/^[\da-f]{32}$/.test(seed)) {
    seed = randomBytes(16).toString('hex');
    // Without it, the next start only takes another series.
    if (mayWrite) await writeAtomically(path, seed).catch(() => {});
  }
  const place = await realpath(folder).catch(() => folder);
  const hash = createHash('sha256').update([seed, hostname(), place].join('\n')).digest();
  const series = [0, 4, 8, 12].map((at) => LETTERS[hash.readUInt32BE(at) % LETTERS.length]).join('');
  return { series, name: `${hostname().slice(0, 64)} ${series} ${hash.toString('hex', 16, 20)}` };
}
