import * as z from 'zod';
import { jobId, label, rowId } from '@shared/inspection/names';
import { TABLE_NAMES } from '@shared/inspection/rows';
import { jobOneSchema } from '../../records/format-one/schemas';
import { safeFileName } from '../../system/files';

// A packed job is a tar file: the manifest, then the files that it lists in that order, then the sums of them all.

export const PACK_VERSION = 2;
export const MANIFEST = 'leadline-job.json';
export const PACK_LIMITS = { files: 100_000, bytes: 500e9, manifestBytes: 64 << 20 };

const NAMES =
  /^(?:dives\/([^/]+\.(?:mcap|json))|dives\/sonar\/([^/]+\.mcap)|media\/([^/]+\.(?:jpe?g|png|mkv|mp4))|issued\/([^/]+\.pdf))$/;

/** Only a dive's, a recording's or a report's own name, in its own folder. */
export function isPackable(name: string): boolean {
  const own = NAMES.exec(name)?.slice(1).find(Boolean);
  return own !== undefined && own === safeFileName(own) && Buffer.byteLength(own) < 240;
}

const files = z
  .array(
    z.object({
      name: z.string().refine(isPackable, 'is no name for a dive or a recording'),
      size: z.int().min(0),
    }),
  )
  .max(PACK_LIMITS.files)
  .refine(
    (all) => new Set(all.map(({ name }) => name.toLowerCase())).size === all.length,
    'has a name twice',
  );
const common = z.object({ format: z.literal('leadline-job'), files });

const edit = z.object({
  at: z.iso.datetime(),
  on: label,
  puts: z.array(
    z.tuple([z.enum(TABLE_NAMES), rowId, z.record(z.string().regex(/^[a-z]\w*$/i), z.unknown())]),
  ),
});

/** Version 1 has the job's own file in it, and a file beside each log. Version 2 has the edits that are in force. */
export const manifestSchema = z.discriminatedUnion('version', [
  common.extend({ version: z.literal(1), job: jobOneSchema }),
  common.extend({
    version: z.literal(PACK_VERSION),
    job: z.object({ id: jobId, title: z.string() }),
    edits: z.array(edit),
  }),
]);
export type Manifest = z.output<typeof manifestSchema>;
