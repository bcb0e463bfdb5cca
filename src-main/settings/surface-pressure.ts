import { join } from 'node:path';
import * as z from 'zod';
import type { DepthDatum } from '@shared/contract/flight';
import { SerialQueue } from '../system/serial-queue';
import { readVersioned, writeJson } from '../system/versioned-json';

const VERSION = 1;
const HOUR_MS = 3_600_000;
/** Counted from when the pressure was last in use, so that a long dive does not outlast it. */
const LIFE_MS = 12 * HOUR_MS;
const schema = z.object({
  version: z.literal(VERSION),
  mbar: z.number().positive(),
  usedAt: z.iso.datetime(),
});

/** The day's surface pressure, kept so that a restart with the vehicle under water keeps its depth. */
export class SurfacePressure {
  private readonly path: string;
  private readonly saves = new SerialQueue();
  private kept = { mbar: NaN, at: -Infinity };

  constructor(dataDir: string) {
    this.path = join(dataDir, 'surface.json');
  }

  /** A file that cannot be read is no pressure: the gauge then says that it is guessing. */
  async recall(now = Date.now()): Promise<number | undefined> {
    await this.idle();
    const stored = await readVersioned(this.path, VERSION, schema).catch(() => undefined);
    return stored && Math.abs(now - Date.parse(stored.usedAt)) < LIFE_MS ? stored.mbar : undefined;
  }

  keep(datum: DepthDatum | undefined, now = Date.now()): void {
    if (!datum || datum.source === 'guessed') return;
    if (datum.mbar === this.kept.mbar && now - this.kept.at < HOUR_MS) return;
    this.kept = { mbar: datum.mbar, at: now };
    const stored = { version: VERSION, mbar: datum.mbar, usedAt: new Date(now).toISOString() };
    // A full disk has its own alarm.
    void this.saves.run(() => writeJson(this.path, stored)).catch(() => {});
  }

  idle(): Promise<unknown> {
    return this.saves.idle();
  }
}
