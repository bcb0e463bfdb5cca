import { join } from 'node:path';
import * as z from 'zod';
import type { Context } from '../context/context';
import { namesIn } from '../system/files';
import { FOLDERS } from '../system/paths';
import { SerialQueue } from '../system/serial-queue';
import { readVersioned, writeJson } from '../system/versioned-json';

const VERSION = 1;
const schema = z.object({ dive: z.string() });

/** Which dive was logged last. Its name and its file's time cannot say, since a clock may be set back. */
export class LastDive {
  private dive: string | undefined;
  private readonly dataDir: string;
  private readonly path: string;

  constructor({ options, published }: Context) {
    this.dataDir = options.dataDir;
    this.path = join(options.dataDir, 'last-dive.json');
    const writes = new SerialQueue();
    published.on('patch', ({ dive }) => {
      if (!dive) return;
      this.dive = dive;
      writes.run(() => writeJson(this.path, { version: VERSION, dive })).catch(() => {});
    });
  }

  /** If that log is gone, the one with the latest name. It is empty where there is none. */
  async logName(): Promise<string> {
    const dive = this.dive ?? (await readVersioned(this.path, VERSION, schema).catch(() => undefined))?.dive;
    const names = (await namesIn(join(this.dataDir, FOLDERS.dives))).filter((name) => name.endsWith('.mcap'));
    return names.find((name) => name === `${dive}.mcap`) ?? names.sort().at(-1) ?? '';
  }
}
