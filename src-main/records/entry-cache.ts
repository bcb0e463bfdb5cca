import { readFile } from 'node:fs/promises';
import type { DiveEntry } from '@shared/contract/dive';
import { writeAtomically } from '../system/files';

const VERSION = 1;

type Kept = Map<string, { stamp: string; entry: DiveEntry }>;

/** What the list shows of each dive, so that a long list need not open its logs. Losing the file costs only time. */
export class EntryCache {
  private kept: Kept | undefined;
  private unsaved = false;

  constructor(private readonly path: string | undefined) {}

  /** `read` is called for a dive whose stamp has changed. */
  async list(
    stamps: [id: string, stamp: string][],
    read: (id: string) => Promise<{ entry: DiveEntry; finished: boolean }>,
  ): Promise<DiveEntry[]> {
    const before = (this.kept ??= await this.load());
    const now = new Map() as Kept;
    for (const [id, stamp] of stamps) {
      const known = before.get(id);
      const { entry, finished } =
        known?.stamp === stamp ? { entry: known.entry, finished: false } : await read(id);
      now.set(id, { stamp, entry });
      this.unsaved ||= finished;
    }
    this.kept = now;
    if (this.unsaved && this.path) {
      this.unsaved = false;
      const sound = [...now].filter(([, { entry }]) => !entry.problem);
      await writeAtomically(this.path, JSON.stringify({ version: VERSION, entries: sound })).catch(() => {});
    }
    return [...now.values()].map(({ entry }) => entry);
  }

  private async load(): Promise<Kept> {
    try {
      const { version, entries } = JSON.parse(await readFile(this.path!, 'utf8')) as {
        version: number;
        entries: Kept;
      };
      return new Map(
        version === VERSION
          ? [...entries].filter(([id, { entry }]) => entry.id === id && entry.job && entry.startedAt)
          : [],
      );
    } catch {
      return new Map();
    }
  }
}
