import { join } from 'node:path';
import * as z from 'zod';
import type { BackupEntry } from '@shared/contract/maintenance';
import { messageOf } from '@shared/errors';
import type { RegisterValues } from '@shared/protocol/register';
import { fileStamp, namesIn, safeFileName, writeNew } from '../system/files';
import { readVersioned } from '../system/versioned-json';
import { STORED_REGISTERS } from './registers';

const VERSION = 1;
const schema = z.object({
  version: z.literal(VERSION),
  serialNumber: z.string(),
  savedAt: z.iso.datetime(),
  values: z.record(z.string(), z.number()),
});

export async function backUp(folder: string, serialNumber: string, registers: RegisterValues): Promise<void> {
  const values = Object.fromEntries(STORED_REGISTERS.map(({ name }) => [name, registers[name]!]));
  const backup: z.input<typeof schema> = {
    version: VERSION,
    serialNumber,
    savedAt: new Date().toISOString(),
    values,
  };
  await writeNew(
    folder,
    safeFileName(`${serialNumber.replace(/\W/g, '')}_${fileStamp()}.json`),
    JSON.stringify(backup, null, 2),
  );
}

/** Newest first. */
export async function listBackups(folder: string): Promise<BackupEntry[]> {
  const names = (await namesIn(folder)).filter((name) => name.endsWith('.json'));
  const entries = await Promise.all(
    names.map(async (name): Promise<BackupEntry> => {
      const blank = { name, serialNumber: '', savedAt: '', values: {} };
      return {
        ...blank,
        ...(await readVersioned(join(folder, name), VERSION, schema).catch((error: unknown) => ({
          problem: messageOf(error),
        }))),
      };
    }),
  );
  return entries.sort((a, b) => b.savedAt.localeCompare(a.savedAt));
}
