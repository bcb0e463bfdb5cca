import * as z from 'zod';
import { MAX_NOTE } from '../inspection/finding';

export const nothing = z.object({});
export const name = z.string().min(1).max(200);
export const note = z.string().max(MAX_NOTE);
export const seconds = z.number().min(0).max(1e7);

export const MAX_UPLOAD_BYTES = 16 * 1024 * 1024;
export const bytes = z.custom<Uint8Array>(
  (value) => value instanceof Uint8Array && value.length <= MAX_UPLOAD_BYTES,
  'should be at most 16 MB of bytes',
);

/** A path under the data folder, with forward slashes. */
export type SavedFile = string;
