import * as z from 'zod';
import { jobSchema } from '@shared/inspection/job';
import { safeFileName } from '../../system/files';

// A packed job is a tar file: the manifest, then the files that it lists in that order, then the sums of them all.

export const PACK_VERSION = 1;
export const MANIFEST = 'leadline-job.json';
export const PACK_LIMITS = { files: 20_000, bytes: 500e9, manifestBytes: 8 << 20 };

const NAMES =
  /^(?:dives\/([^/]+\.(?:mcap|json))|dives\/sonar\/([^/]+\.mcap)|media\/([^/]+\.(?:jpe?g|png|mkv|mp4)))$/;

/** Only a dive's or a recording's own name, in its own folder. */
export function isPackable(name: string): boolean {
  const own = NAMES.exec(name)?.slice(1).find(Boolean);
  return own !== undefined && own === safeFileName(own) && Buffer.byteLength(own) < 240;
}

export const manifestSchema = z.object({
  format: z.literal('leadline-job'),
  version: z.literal(PACK_VERSION),
  job: jobSchema,
  files: z
    .array(
      z.object({
        name: z.string().refine(isPackable, 'is no name for a dive or a recording'),
        size: z.int().min(0),
      }),
    )
    .max(PACK_LIMITS.files)
    .refine(
      (files) => new Set(files.map(({ name }) => name.toLowerCase())).size === files.length,
      'has a name twice',
    ),
});
export type Manifest = z.output<typeof manifestSchema>;
