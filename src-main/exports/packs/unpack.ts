import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir, open, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { extract } from 'tar-stream';
import { codeOf, UserError } from '@shared/errors';
import { sum } from '@shared/maths/scalar';
import { checkRoom } from '../../media/files/media-folder';
import { parseVersioned } from '../../system/versioned-json';
import type { Work } from '../../system/work';
import { sumLine, SUMS_FILE } from './checksums';
import { MANIFEST, manifestSchema, PACK_LIMITS, PACK_VERSION, type Manifest } from './pack-format';

// Errors here finish the sentence "That file …".

const NOT_A_JOB = 'is not a job that Leadline packed';
const CUT_SHORT = 'is cut short or damaged. Copy it again';

/** Takes the files out into `staging`, and only those that the manifest names. */
export async function unpackInto(
  staging: string,
  path: string,
  { signal, progress }: Work,
): Promise<Manifest> {
  const { size: whole } = await stat(path);
  if (whole > PACK_LIMITS.bytes) throw new UserError(`is larger than ${PACK_LIMITS.bytes / 1e9} GB`);
  const source = createReadStream(path, { signal, highWaterMark: 1 << 20 });
  const archive = extract();
  source.on('error', (error) => archive.destroy(error)).pipe(archive as unknown as NodeJS.WritableStream);
  let manifest: Manifest | undefined;
  let sums = '';
  let next = 0;
  let checked = false;
  try {
    for await (const entry of archive) {
      const { name, size, type } = entry.header;
      const expected = manifest?.files[next++];
      const isText =
        !expected &&
        !checked &&
        name === (manifest ? SUMS_FILE : MANIFEST) &&
        size <= PACK_LIMITS.manifestBytes;
      if (type !== 'file' || !(isText || (name === expected?.name && size === expected.size)))
        throw new UserError(manifest ? 'holds something that its own list does not name' : NOT_A_JOB);
      if (!isText) await mkdir(dirname(join(staging, name)), { recursive: true });
      const hash = createHash('sha256');
      const pieces = [] as Buffer[];
      const file = isText ? undefined : await open(join(staging, name), 'wx');
      try {
        for await (const piece of entry as AsyncIterable<Buffer>) {
          hash.update(piece);
          if (file) await file.appendFile(piece);
          else pieces.push(piece);
          progress(source.bytesRead / whole);
        }
        await file?.sync();
      } finally {
        await file?.close();
      }
      const text = Buffer.concat(pieces).toString();
      if (!manifest) {
        manifest = parseVersioned(text, PACK_VERSION, manifestSchema);
        if (sum(manifest.files.map((each) => each.size)) > whole) throw new UserError(CUT_SHORT);
        await checkRoom(staging, whole).catch(() =>
          Promise.reject(new UserError('is too large for the room on this disk')),
        );
      } else if (isText && !(checked = text === sums))
        throw new UserError('is damaged: its files do not match their sums. Copy it again');
      sums += sumLine(hash.digest('hex'), name);
    }
  } catch (error) {
    throw error instanceof UserError || codeOf(error)
      ? error
      : new UserError(manifest ? CUT_SHORT : NOT_A_JOB);
  } finally {
    source.destroy();
  }
  if (!manifest || !checked) throw new UserError(manifest ? CUT_SHORT : NOT_A_JOB);
  return manifest;
}
