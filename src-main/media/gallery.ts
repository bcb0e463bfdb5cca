import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { UserError } from '@shared/errors';
import type { Context } from '../context/context';
import type { LiveLog } from '../log/live-log';
import { monotonic } from '../system/clock';
import { fileStamp, safeFileName, writeNew } from '../system/files';
import { FOLDERS } from '../system/paths';
import { exifIn, geotag, isJpeg, withExif } from './files/exif';
import { kindOf, listMedia } from './files/media-folder';
import type { Recorder } from './recording/recorder';

/** The stills and recordings on this computer. */
export class Gallery {
  readonly folder: string;
  /** What they are still writing is not listed. */
  readonly recorders: Recorder[] = [];

  constructor(
    private readonly context: Context,
    private readonly log: LiveLog,
  ) {
    this.folder = join(context.options.dataDir, FOLDERS.media);
  }

  isBeingWritten(name: string): boolean {
    return this.recorders.some((recorder) => recorder.owns(name));
  }

  async list(): Promise<void> {
    const media = await listMedia(this.folder);
    this.context.published.set({
      media: media.filter(({ name, partial }) => !(partial && this.isBeingWritten(name))),
    });
  }

  /** For a file that has arrived from the camera. Its recordings are not in step with the dive, so only stills are logged. */
  async added(name: string): Promise<void> {
    if (kindOf(name) === 'still') this.log.addMedia({ name, time: monotonic(), kind: 'still' });
    await this.list();
  }

  async saveStill(bytes: Uint8Array, copyOf?: string, stem = 'still'): Promise<string> {
    if (!isJpeg(bytes)) throw new UserError('There is no picture to save.');
    const exif = copyOf
      ? await readFile(join(this.folder, safeFileName(copyOf))).then(exifIn, () => undefined)
      : geotag(this.context.published.read, Date.now());
    const name = await writeNew(this.folder, `${stem}_${fileStamp()}.jpg`, withExif(bytes, exif));
    await this.added(name);
    return name;
  }

  async remove(name: string): Promise<void> {
    if (!this.context.published.state.media.some((entry) => entry.name === name))
      throw new UserError('There is no such recording or still.');
    await rm(join(this.folder, name), { force: true });
    await this.list();
  }
}
