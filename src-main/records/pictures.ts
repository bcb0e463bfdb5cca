import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Asked } from '@shared/contract/commands';
import { UserError } from '@shared/errors';
import { DRAWN_STEM, filesOf, type FindingPicture } from '@shared/inspection/finding';
import { JOB_LIMITS } from '@shared/inspection/names';
import { present, type Row } from '@shared/inspection/rows';
import type { Archive } from '../log/archive';
import { exifIn, geotag, isJpeg, withExif } from '../media/files/exif';
import { fileStamp, safeFileName, writeNew } from '../system/files';
import { jobOfDive } from './rows/belonging';
import { newId } from './store/ids';
import type { Store } from './store/store';

/** The pictures of findings. Each file is whole on the disk before a finding names it. */
export class Pictures {
  private deliveries = 0;
  private readonly replaced: { finding: string; name: string }[] = [];

  constructor(
    private readonly store: Store,
    private readonly archive: Archive,
    private readonly folder: string,
  ) {}

  /** Returns the name of its file. */
  async add({ finding, kind, bytes, at }: Asked<'addPicture'>, exif?: Uint8Array): Promise<string> {
    const { dive } = this.need(finding);
    const utcMs =
      at === undefined ? Date.now() : Date.parse(this.store.get('dives', dive)!.startedAt) + 1000 * at;
    const tag = at === undefined ? exif : geotag(this.archive.rowAt(dive, at), utcMs);
    const name = await this.save(`${kind}_${fileStamp(new Date(utcMs))}`, bytes, tag);
    this.attach(finding, { name, kind });
    return name;
  }

  /** For a file that is in the folder already. */
  attach(finding: string, picture: FindingPicture): void {
    this.change(finding, (pictures) => {
      if (present(pictures).length >= JOB_LIMITS.pictures)
        throw new UserError(`A finding has at most ${JOB_LIMITS.pictures} pictures.`);
      return [...pictures, picture];
    });
  }

  /** Its file stays in the gallery. */
  remove({ finding, name, removed }: Asked<'removePicture'>): void {
    this.changeOne(finding, name, { removed });
  }

  /** The new copy is whole on the disk before the old one goes. */
  async draw({ finding, name, shapes, bytes }: Asked<'drawOnPicture'>): Promise<void> {
    const exif = await readFile(join(this.folder, safeFileName(name))).then(exifIn, () => undefined);
    const drawn =
      shapes.length > 0 ? await this.save(`${DRAWN_STEM}_${fileStamp()}`, bytes, exif) : undefined;
    const former = this.changeOne(finding, name, { shapes, drawn }).drawn;
    if (former?.startsWith(`${DRAWN_STEM}_`) && former === safeFileName(former))
      this.replaced.push({ finding, name: former });
    await this.removeReplaced();
  }

  /** A delivery reads the findings first and their pictures later, so no drawn copy goes until it has ended. */
  async keepingDrawings<T>(delivery: () => Promise<T>): Promise<T> {
    this.deliveries++;
    try {
      return await delivery();
    } finally {
      this.deliveries--;
      await this.removeReplaced();
    }
  }

  /** The findings that show a still, or that lie within a recording. */
  async uses(file: string): Promise<string[]> {
    const { store } = this;
    const spans = (await this.archive.list()).flatMap(({ id, media }) =>
      media.flatMap((entry) => (entry.name === file && entry.kind === 'video' ? { ...entry, dive: id } : [])),
    );
    const needs = ({ dive, time, pictures }: Row<'findings'>) =>
      filesOf(present(pictures)).includes(file) ||
      spans.some(
        (span) =>
          span.dive === dive && time >= span.time && time <= span.time + (span.duration ?? Infinity) + 1,
      );
    return store
      .all('findings')
      .filter(needs)
      .map(({ dive, numbers }) => {
        const { id, title } = jobOfDive(store, dive);
        return `finding ${numbers[id || dive]} of ${title || dive}`;
      });
  }

  private need(finding: string): Row<'findings'> {
    const row = this.store.get('findings', finding);
    if (!row) throw new UserError('There is no such finding.');
    return row;
  }

  private change(finding: string, edit: (pictures: FindingPicture[]) => FindingPicture[]): void {
    this.store.edit(() =>
      this.store.put('findings', finding, { pictures: edit(this.need(finding).pictures) }),
    );
  }

  /** Returns it as it was. */
  private changeOne(finding: string, name: string, change: Partial<FindingPicture>): FindingPicture {
    const picture = this.need(finding).pictures.find((each) => each.name === name);
    if (!picture) throw new UserError('The finding has no such picture.');
    this.change(finding, (pictures) =>
      pictures.map((each) => (each === picture ? { ...each, ...change } : each)),
    );
    return picture;
  }

  /** An import may have put one back in use. */
  private async removeReplaced(): Promise<void> {
    while (this.deliveries === 0 && this.replaced.length > 0) {
      const { finding, name } = this.replaced.pop()!;
      // A copy that stays behind does no harm.
      if (!filesOf(this.need(finding).pictures).includes(name))
        await rm(join(this.folder, name)).catch(() => {});
    }
  }

  /** No name comes back, on this computer or another: a window keeps a picture by its name, and so does a pack. */
  private save(stem: string, bytes: Uint8Array, exif: Uint8Array | undefined): Promise<string> {
    if (!isJpeg(bytes)) throw new UserError('That is not a JPEG picture.');
    return writeNew(this.folder, `${stem}_${newId(3)}.jpg`, withExif(bytes, exif));
  }
}
