import { readFile } from 'node:fs/promises';
import type { DiveEntry, DiveMedia } from '@shared/contract/dive';
import { writeAtomically } from '../system/files';

const VERSION = 2;

/** What a log says of itself. Its bytes are its own and its sonar's. */
export type LoggedEntry = DiveEntry & { media: DiveMedia[] };

type Kept = Map<string, { stamp: string; entry: LoggedEntry }>;

/** What the list shows of each dive, so that a long list need not open its logs. Losing the file costs only time. */
export class EntryCache {
  private kept: Kept | undefined;
  private unsaved = false;

  constructor(private readonly path: string | undefined) {}

  /** `read` is called for a dive whose stamp has changed. */
  async list(
    stamps: [id: string, stamp: string][],
    read: (id: string) => { entry: LoggedEntry; finished: boolean },
  ): Promise<LoggedEntry[]> {
    const before = (this.kept ??= await this.load());
    const now = new Map() as Kept;
    for (const [id, stamp] of stamps) {
      const known = before.get(id);
      const { entry, finished } = known?.stamp === stamp ? { entry: known.entry, finished: false } : read(id);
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
          ? [...entries].filter(([id, { entry }]) => entry.id === id && entry.media && entry.startedAt)
          : [],
      );
    } catch {
      return new Map();
    }
  }
}
