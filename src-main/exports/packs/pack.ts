import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { pack } from 'tar-stream';
import { UserError } from '@shared/errors';
import { sum } from '@shared/maths/scalar';
import type { Edit } from '../../records/store/store';
import type { Work } from '../../system/work';
import { checkRoom } from '../../media/files/media-folder';
import { sumLine, SUMS_FILE } from './checksums';
import { isPackable, MANIFEST, PACK_LIMITS, PACK_VERSION, type Manifest } from './pack-format';

/** Writes a job and these files of the data folder as one file. Returns a word on those that are missing. */
export async function writePack(
  dataDir: string,
  content: { job: { id: string; title: string }; edits: Edit[] },
  names: string[],
  output: string,
  { signal, progress }: Work,
): Promise<string[]> {
  const files = [] as Manifest['files'];
  const missing = [] as string[];
  for (const name of new Set(names)) {
    const info = isPackable(name) ? await stat(join(dataDir, name)).catch(() => undefined) : undefined;
    if (info?.isFile()) files.push({ name, size: info.size });
    else missing.push(name.slice(name.indexOf('/') + 1));
  }
  const total = sum(files.map(({ size }) => size));
  if (files.length > PACK_LIMITS.files || total > PACK_LIMITS.bytes)
    throw new UserError(
      `A packed job holds at most ${PACK_LIMITS.files} files and ${PACK_LIMITS.bytes / 1e9} GB. Split this one.`,
    );
  await checkRoom(output, total);

  const archive = pack();
  const written = pipeline(archive as unknown as NodeJS.ReadableStream, createWriteStream(output), {
    signal,
  });
  let sums = '';
  let done = 0;
  const add = async (name: string, size: number, pieces: Iterable<Buffer> | AsyncIterable<Buffer>) => {
    const hash = createHash('sha256');
    async function* counted() {
      for await (const piece of pieces) {
        progress((done += piece.length) / total);
        yield (hash.update(piece), piece);
      }
    }
    await pipeline(counted, archive.entry({ name, size }) as unknown as NodeJS.WritableStream, { signal });
    sums += sumLine(hash.digest('hex'), name);
  };
  const addText = (name: string, text: string) => add(name, Buffer.byteLength(text), [Buffer.from(text)]);
  const fill = async () => {
    await addText(
      MANIFEST,
      JSON.stringify({ format: 'leadline-job', version: PACK_VERSION, ...content, files } satisfies Manifest),
    );
    for (const { name, size } of files)
      await add(name, size, createReadStream(join(dataDir, name), { highWaterMark: 1 << 20 }));
    await addText(SUMS_FILE, sums);
    archive.finalize();
  };
  fill().catch((error: Error) => archive.destroy(error));
  await written;
  return missing.length > 0
    ? [`${missing.length} of the job's files are no longer here, such as ${missing[0]}.`]
    : [];
}
