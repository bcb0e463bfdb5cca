import type { z } from 'zod';
import { messageOf, UserError } from '@shared/errors';
import { decodeText } from '@shared/text';
import { isMissing, readLimited, writeAtomically } from './files';

const MAX_BYTES = 8 * 1024 * 1024;

const firstIssue = ({ issues: [issue] }: z.ZodError): string =>
  [issue?.path.join('.'), issue?.message].filter(Boolean).join(': ');

/** Reads one of our JSON formats. Its errors finish the sentence "This file …". */
export function parseVersioned<T>(text: string, version: number, schema: z.ZodType<T>): T {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw new UserError(`is not valid JSON (${messageOf(error).replace(/\s+/g, ' ').slice(0, 120)})`);
  }
  const found = (data as { version?: unknown } | null)?.version;
  if (typeof found === 'number' && found > version)
    throw new UserError(`is from a newer Leadline (format ${found}; this one reads ${version})`);
  const result = schema.safeParse(data);
  if (!result.success) throw new UserError(`is damaged (${firstIssue(result.error)})`);
  return result.data;
}

/** Nothing, when there is no such file. */
export async function readVersioned<T>(
  path: string,
  version: number,
  schema: z.ZodType<T>,
): Promise<T | undefined> {
  const bytes = await readLimited(path, MAX_BYTES).catch((error: Error) =>
    isMissing(error) ? undefined : Promise.reject(error),
  );
  try {
    return bytes && parseVersioned(decodeText(bytes), version, schema);
  } catch (error) {
    throw new UserError(`${path} ${messageOf(error)}.`);
  }
}

/** It refuses what would be too large to read again. */
export async function writeJson<T extends { version: number }>(path: string, data: T): Promise<void> {
  const text = `${JSON.stringify(data, null, 2)}\n`;
  if (Buffer.byteLength(text) > MAX_BYTES)
    throw new UserError(`Cannot write ${path}: it would be larger than 8 MB.`);
  await writeAtomically(path, text);
}
