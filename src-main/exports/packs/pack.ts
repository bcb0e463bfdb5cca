import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { pack } from 'tar-stream';
import type { Dive } from '@shared/contract/dive';
import { UserError } from '@shared/errors';
import type { Job } from '@shared/inspection/job';
import { sum } from '@shared/maths/scalar';
import type { Work } from '../../system/work';
import { checkRoom } from '../../media/files/media-folder';
import { sumLine, SUMS_FILE } from './checksums';
import { isPackable, MANIFEST, PACK_LIMITS, PACK_VERSION, type Manifest } from './pack-format';

const namesOf = ({ id, sonar, media, markers }: Dive) => [
  ...[`dives/${id}.mcap`, `dives/${id}.json`, ...(sonar ? [`dives/sonar/${id}.mcap`] : [])],
  ...[
    ...media.map(({ name }) => name),
    ...markers.flatMap((marker) => [marker.still, marker.sonar, marker.drawn]),
  ].flatMap((name) => (name ? `media/${name}` : [])),
];

/** Each dive's findings, by its name in the pack. They are read first, since a user may go on editing them. */
export async function readEdits(dataDir: string, dives: Dive[]): Promise<Map<string, Buffer>> {
  const edits = new Map<string, Buffer>();
  for (const name of dives.map(({ id }) => `dives/${id}.json`))
    edits.set(name, await readFile(join(dataDir, name)));
  return edits;
}

/** Writes a job, its dives and their recordings and stills as one file. Returns a word on what is missing. */
export async function packJob(
  dataDir: string,
  { job, dives, edits }: { job: Job; dives: Dive[]; edits: Map<string, Buffer> },
  output: string,
  { signal, progress }: Work,
): Promise<string[]> {
  const files = [] as Manifest['files'];
  const missing = [] as string[];
  for (const name of new Set(dives.flatMap(namesOf))) {
    const info = isPackable(name) ? await stat(join(dataDir, name)).catch(() => undefined) : undefined;
    if (info?.isFile()) files.push({ name, size: edits.get(name)?.length ?? info.size });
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
      JSON.stringify({ format: 'leadline-job', version: PACK_VERSION, job, files } satisfies Manifest),
    );
    for (const { name, size } of files) {
      const read = edits.get(name);
      await add(
        name,
        size,
        read ? [read] : createReadStream(join(dataDir, name), { highWaterMark: 1 << 20 }),
      );
    }
    await addText(SUMS_FILE, sums);
    archive.finalize();
  };
  fill().catch((error: Error) => archive.destroy(error));
  await written;
  return missing.length > 0
    ? [`${missing.length} of the job's files are no longer here, such as ${missing[0]}.`]
    : [];
}
