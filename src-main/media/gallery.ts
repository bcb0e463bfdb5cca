import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { UserError } from '@shared/errors';
import type { Context } from '../context/context';
import type { LiveLog } from '../log/live-log';
import { monotonic } from '../system/clock';
import { fileStamp, safeFileName, writeNew } from '../system/files';
import { FOLDERS } from '../system/paths';
import { bringBack, takeAway } from '../system/removal';
import { exifIn, geotag, isJpeg, withExif } from './files/exif';
import { listMedia } from './files/media-folder';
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

  /** For a still of this moment that will arrive later. It joins the dive that is now in progress, and no other. */
  expectStill(): (name: string) => void {
    const log = this.log.current;
    const time = monotonic();
    return (name) => log === this.log.current && this.log.addMedia({ name, time, kind: 'still' });
  }

  /** A copy may be of any job's still, so it joins no dive. */
  async saveStill(bytes: Uint8Array, copyOf?: string): Promise<string> {
    if (!isJpeg(bytes)) throw new UserError('There is no picture to save.');
    const joinDive = this.expectStill();
    const exif = copyOf
      ? await readFile(join(this.folder, safeFileName(copyOf))).then(exifIn, () => undefined)
      : geotag(this.context.published.read, Date.now());
    const name = await writeNew(this.folder, `still_${fileStamp()}.jpg`, withExif(bytes, exif));
    if (!copyOf) joinDive(name);
    await this.list();
    return name;
  }

  /** Lists one new file, which is much quicker than listing a season's. */
  async added(name: string): Promise<void> {
    const { published } = this.context;
    const entries = await listMedia(this.folder, [name]);
    published.set({ media: [...entries, ...published.state.media.filter((entry) => entry.name !== name)] });
  }

  async restore(name: string): Promise<void> {
    await bringBack([join(this.folder, name)]);
    await this.list();
  }

  async remove(name: string): Promise<void> {
    if (!this.context.published.state.media.some((entry) => entry.name === name))
      throw new UserError('There is no such recording or still.');
    await takeAway([join(this.folder, name)]);
    await this.list();
  }
}
