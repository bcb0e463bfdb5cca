import { EventEmitter } from 'node:events';
import { chmod } from 'node:fs/promises';
import { join } from 'node:path';
import { DEFAULT_SETTINGS, patched, SETTINGS_VERSION, settingsSchema } from '@shared/contract/settings';
import type { Settings, SettingsPatch } from '@shared/contract/settings';
import { messageOf, UserError } from '@shared/errors';
import { refusalOf } from '@shared/refusal';
import { fileStamp, namesIn, OWNER_ONLY, renamePatiently } from '../system/files';
import { SerialQueue } from '../system/serial-queue';
import { readVersioned, writeJson } from '../system/versioned-json';
import { storedSettingsSchema } from './stored-settings';

function validated(candidate: unknown): Settings {
  const result = settingsSchema.safeParse(candidate);
  if (!result.success) throw new UserError(refusalOf(result.error));
  return result.data;
}

/** Settings hold passwords. A disk that knows no owners refuses, and they are used all the same. */
async function keepPrivate(dataDir: string): Promise<void> {
  const names = (await namesIn(dataDir)).filter((name) => /^settings\.(.+\.kept\.)?json$/.test(name));
  await Promise.allSettled(names.map((name) => chmod(join(dataDir, name), OWNER_ONLY)));
}

/** The user's settings, with this run's command-line options over them. Those options are never saved. */
export class SettingsStore extends EventEmitter<{ change: [now: Settings, before: Settings] }> {
  current: Settings;
  private readonly writes = new SerialQueue();

  private constructor(
    private readonly path: string,
    public saved: Settings,
    overrides: SettingsPatch,
    /** What went wrong in loading, for the user to see. */
    readonly problem?: string,
  ) {
    super();
    this.current = validated(patched(saved, overrides));
  }

  /** A file that cannot be used is kept aside, never overwritten; without `recover` it is an error. */
  static async load(dataDir: string, overrides: SettingsPatch = {}, recover = true): Promise<SettingsStore> {
    const path = join(dataDir, 'settings.json');
    await keepPrivate(dataDir);
    let saved = DEFAULT_SETTINGS;
    let problem = undefined as string | undefined;
    try {
      saved = (await readVersioned(path, SETTINGS_VERSION, storedSettingsSchema)) ?? saved;
    } catch (error) {
      if (!recover) throw error;
      const aside = `settings.${fileStamp()}.kept.json`;
      const kept = await renamePatiently(path, join(dataDir, aside)).then(
        () => ` It is kept as ${aside}.`,
        () => '',
      );
      problem = `${messageOf(error)}${kept} Leadline has started with default settings. Go through Setup before you fly.`;
    }
    return new SettingsStore(path, saved, overrides, problem);
  }

  /** Takes effect at once. The promise rejects if the change could not also be saved. */
  update(patch: SettingsPatch): Promise<void> {
    const before = this.current;
    const saved = validated(patched(this.saved, patch));
    this.current = validated(patched(before, patch));
    this.saved = saved;
    this.emit('change', this.current, before);
    // A slider makes many changes; only the newest needs writing.
    return this.writes.run(() =>
      saved === this.saved ? writeJson(this.path, saved, OWNER_ONLY) : undefined,
    );
  }

  flush(): Promise<void> {
    return this.writes.idle();
  }
}
