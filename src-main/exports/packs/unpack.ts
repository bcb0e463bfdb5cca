import { createHash } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { copyFile, mkdir, mkdtemp, open, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { extract } from 'tar-stream';
import type { ResultOf } from '@shared/contract/commands';
import { codeOf, messageOf, UserError } from '@shared/errors';
import { JOB_LIMITS } from '@shared/inspection/job';
import { sum } from '@shared/maths/scalar';
import { WORK_PREFIX } from '../../system/work-prefix';
import { readAnnotations } from '../../records/annotations';
import { DiveReader } from '../../log/reader';
import { checkRoom } from '../../media/files/media-folder';
import { causeOf, fileStamp, renamePatiently } from '../../system/files';
import { JOBS_FOLDER } from '../../system/paths';
import { SerialQueue } from '../../system/serial-queue';
import { parseVersioned, writeJson } from '../../system/versioned-json';
import type { Work } from '../../system/work';
import { sumLine, sumOf, SUMS_FILE } from './checksums';
import { MANIFEST, manifestSchema, PACK_LIMITS, PACK_VERSION, type Manifest } from './pack-format';

// Errors here finish the sentence "That file …".

const NOT_A_JOB = 'is not a job that Leadline packed';
const CUT_SHORT = 'is cut short or damaged. Copy it again';

/** Takes the files out into `staging`, and only those that the manifest names. */
async function unpackInto(staging: string, path: string, { signal, progress }: Work): Promise<Manifest> {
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

function startOf(log: string): string {
  const reader = new DiveReader(log);
  reader.close();
  return reader.header.startedAt;
}

/** Every dive must open, and belong to this job. */
async function checkDives(staging: string, { job, files }: Manifest): Promise<void> {
  const logs = files.map(({ name }) => name).filter((name) => /^dives\/[^/]+\.mcap$/.test(name));
  if (logs.length > JOB_LIMITS.dives) throw new UserError(`has more than ${JOB_LIMITS.dives} dives`);
  for (const { name } of files)
    if (name.startsWith('dives/') && !logs.includes(name.replace('/sonar/', '/').replace(/\.json$/, '.mcap')))
      throw new UserError(`holds ${name} without its dive`);
  for (const log of logs) {
    try {
      startOf(join(staging, log));
      if ((await readAnnotations(join(staging, log))).job !== job.id)
        throw new Error(`${log} is not of this job.`);
    } catch (error) {
      throw new UserError(
        `holds a dive that cannot be used (${messageOf(error)
          .replace(staging, '')
          .replace(/^[\\/]|\.$/g, '')})`,
      );
    }
  }
}

/** Which files are new here, and which would take the place of a user's edits. A log or a recording is never replaced. */
async function sortOut(dataDir: string, staging: string, names: string[]) {
  const fresh = [] as string[];
  const edited = [] as string[];
  for (const name of names) {
    const here = join(dataDir, name);
    const incoming = join(staging, name);
    if (!existsSync(here)) fresh.push(name);
    else if (name.endsWith('.json')) edited.push(name);
    // A log that a crash cut short may have been given its index on either computer.
    else if (
      name.endsWith('.mcap')
        ? startOf(here) !== startOf(incoming)
        : (await sumOf(here)) !== (await sumOf(incoming))
    )
      throw new UserError(`holds ${name}, and another file of that name is here already`);
  }
  return { fresh, edited };
}

/**
 * All of the moves, or none. A file that is displaced is first copied to `keptAt`, and then replaced in one step, so
 * that neither a kill nor a reader ever finds it missing.
 */
async function moveAll(moves: { from: string; to: string; keptAt?: string }[]): Promise<void> {
  const undoing: [from: string, to: string][] = [];
  try {
    for (const { from, to, keptAt } of moves) {
      await mkdir(dirname(keptAt ?? to), { recursive: true });
      if (keptAt) await copyFile(to, keptAt);
      await renamePatiently(from, to);
      undoing.unshift(keptAt ? [keptAt, to] : [to, from]);
    }
  } catch (error) {
    for (const [from, to] of undoing) await renamePatiently(from, to).catch(() => {});
    throw error;
  }
}

/**
 * Adds a packed job to a data folder, once all of it has been checked in a folder of its own. What it replaces is kept.
 * Whoever reads several of a job's files takes `turns` with it, and so finds them all old or all new.
 */
export async function importJob(
  dataDir: string,
  path: string,
  replace: boolean,
  work: Work,
  turns = new SerialQueue(),
): Promise<ResultOf<'importJob'>> {
  let staging: string | undefined;
  try {
    await mkdir(join(dataDir, JOBS_FOLDER), { recursive: true });
    staging = await mkdtemp(join(dataDir, JOBS_FOLDER, WORK_PREFIX));
    const manifest = await unpackInto(staging, path, work);
    await checkDives(staging, manifest);
    const { job, files } = manifest;
    const jobFile = `${JOBS_FOLDER}/${job.id}.json`;
    await writeJson(join(staging, jobFile), job);
    const { fresh, edited } = await sortOut(dataDir, staging, [...files.map(({ name }) => name), jobFile]);
    const isHere = edited.length > 0 && !replace;
    const aside = join(dataDir, JOBS_FOLDER, 'replaced', `${fileStamp()}_${staging.slice(-6)}`);
    work.signal.throwIfAborted();
    if (!isHere)
      await turns.run(() =>
        moveAll(
          [...fresh, ...edited].map((name, i) => ({
            from: join(staging!, name),
            to: join(dataDir, name),
            keptAt: i < fresh.length ? undefined : join(aside, name),
          })),
        ),
      );
    return { job: job.id, title: job.title, isHere };
  } catch (error) {
    const cause = error instanceof UserError ? error.message : `cannot be imported: ${causeOf(error)}`;
    throw new UserError(`That file ${cause}. Nothing has been changed.`);
  } finally {
    if (staging) await rm(staging, { recursive: true, force: true, maxRetries: 5 });
  }
}
