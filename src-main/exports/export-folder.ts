import { existsSync } from 'node:fs';
import { mkdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { SavedFile } from '@shared/contract/commands';
import { UserError } from '@shared/errors';
import type { Context } from '../context/context';
import { causeOf, createNew, namesIn, renamePatiently, safeFileName } from '../system/files';
import { FOLDERS, JOBS_FOLDER } from '../system/paths';
import type { Work } from '../system/work';
import { WORK_PREFIX } from '../system/work-prefix';

/** A draft that is newer than this may belong to another Leadline that is still running. */
const ABANDONED_MS = 6 * 3600_000;

/** Makes `draft`, and returns what the user should know of it. */
type Maker = (draft: string, work: Work) => Promise<string[]>;

/** The folder of exports. Each is made as a draft, and takes its name only when it is whole. */
export class ExportFolder {
  private readonly folder: string;
  private readonly begun = new Set<string>();

  constructor(private readonly context: Context) {
    this.folder = join(context.options.dataDir, FOLDERS.exports);
    for (const folder of [this.folder, join(context.options.dataDir, JOBS_FOLDER)])
      void this.clearDrafts(folder).catch(() => {});
  }

  file(label: string, wanted: string, make: Maker): Promise<SavedFile> {
    return this.run(label, make, async () => {
      const { file, name } = await createNew(this.folder, safeFileName(wanted));
      await file.close();
      return name;
    });
  }

  newFolder(label: string, wanted: string, make: Maker): Promise<SavedFile> {
    return this.run(label, make, async () => {
      await mkdir(this.folder, { recursive: true });
      let name = safeFileName(wanted);
      for (let number = 2; this.begun.has(name) || existsSync(join(this.folder, name)); number++)
        name = `${safeFileName(wanted)}-${number}`;
      this.begun.add(name);
      return name;
    });
  }

  private run(label: string, make: Maker, reserve: () => Promise<string>): Promise<SavedFile> {
    const { longWork, published } = this.context;
    return longWork.run(label, async (work) => {
      const name = await reserve().catch((error: unknown) =>
        Promise.reject(new UserError(`Cannot export: ${causeOf(error)}.`)),
      );
      const output = join(this.folder, name);
      const draft = join(this.folder, `${WORK_PREFIX}${name}`);
      try {
        await rm(draft, { recursive: true, force: true });
        const notes = await make(draft, work);
        await renamePatiently(draft, output);
        if (notes.length > 0)
          published.raise(
            'export',
            'caution',
            `${notes.slice(0, 4).join(' ')} Look through the export before you hand it over.`,
          );
        return `${FOLDERS.exports}/${name}`;
      } catch (error) {
        await Promise.all([
          rm(output, { force: true }).catch(() => {}),
          rm(draft, { recursive: true, force: true }),
        ]);
        throw error;
      }
    });
  }

  /** What an export or an import left when Leadline was killed. */
  private async clearDrafts(folder: string): Promise<void> {
    for (const name of await namesIn(folder)) {
      const path = join(folder, name);
      const info = await stat(join(folder, name));
      if (
        (name.startsWith(WORK_PREFIX) || (info.isFile() && info.size === 0)) &&
        Date.now() - info.mtimeMs > ABANDONED_MS
      )
        await rm(path, { recursive: true, force: true });
    }
  }
}
