import { existsSync, statSync } from 'node:fs';
import * as z from 'zod';
import type { Dive } from '@shared/contract/dive';
import { UserError } from '@shared/errors';
import { refusalOf } from '@shared/refusal';
import { assessmentSchema, drawingSchema, FIRST_ADDED } from '@shared/inspection/finding';
import { JOB_LIMITS } from '@shared/inspection/job';
import { readingSchema, whereaboutsSchema } from '@shared/inspection/readings';
import { readVersioned, writeJson } from '../system/versioned-json';
import type { DiveReader } from '../log/reader';
import { sonarLogPath } from '../log/sonar-log';

const VERSION = 1;
const schema = z.object({
  version: z.literal(VERSION),
  title: z.string().optional(),
  /** By the marker's id, which for a logged one is its number from zero. */
  notes: z.record(z.string(), z.string()).default({}),
  postDive: z.array(z.string()).optional(),
  /** The id of its job. */
  job: z.string().optional(),
  /** By the marker's id, as the notes are. */
  findings: z.record(z.string(), assessmentSchema.extend(drawingSchema.shape)).optional(),
  /** Markers that were set in replay. */
  added: z
    .array(whereaboutsSchema.extend({ still: z.string().optional(), sonar: z.string().optional() }))
    .max(JOB_LIMITS.findings)
    .optional(),
  readings: z.array(readingSchema).max(JOB_LIMITS.readings).optional(),
});

/** What a user adds to a dive afterwards. It lies beside the log, so that the log itself is never rewritten. */
export type Annotations = z.output<typeof schema>;

export const annotationsPath = (logPath: string): string => logPath.replace(/(\.mcap)?$/i, '.json');

export async function readAnnotations(logPath: string): Promise<Annotations> {
  const path = annotationsPath(logPath);
  // Most dives have none, and a thousand failed reads would take longer than the logs' own summaries.
  const stored = statSync(path, { throwIfNoEntry: false }) && (await readVersioned(path, VERSION, schema));
  return stored ?? { version: VERSION, notes: {} };
}

export async function annotate(
  logPath: string,
  change: (annotations: Annotations) => Partial<Annotations>,
): Promise<Annotations> {
  const annotations = await readAnnotations(logPath);
  // What is written must open again.
  const { data, error } = schema.safeParse({ ...annotations, ...change(annotations) });
  if (error) throw new UserError(refusalOf(error));
  await writeJson(annotationsPath(logPath), data);
  return data;
}

/** The dive as its user knows it: the log's own summary, with the annotations over it. */
export async function describeDive(reader: DiveReader, logPath: string, id: string): Promise<Dive> {
  const unreadable: string[] = [];
  const edits: Partial<Annotations> = await readAnnotations(logPath).catch(
    (error: Error) => (unreadable.push(error.message), {}),
  );
  const { title, notes = {}, postDive, job: inJob, findings, readings } = edits;
  const { summary } = reader;
  const { channels, thrusters, utcOffset } = reader.header;
  const { startedAt, duration, maxDepth, vehicle, simulated, job, profile, alarms, media, checklist } =
    summary;
  const logged = { startedAt, duration, maxDepth, vehicle, simulated, job, profile, alarms, media };
  return {
    id,
    ...logged,
    channels,
    thrusters,
    ...(summary.track && { track: summary.track }),
    ...(existsSync(sonarLogPath(logPath)) && { sonar: true }),
    title: title ?? job.title,
    ...(summary.parts && { parts: summary.parts }),
    ...(inJob && { inJob }),
    ...(readings && { readings }),
    ...(utcOffset !== undefined && { utcOffset }),
    markers: [
      ...summary.markers,
      ...(edits.added ?? []).map((marker, i) => ({ ...marker, id: FIRST_ADDED + i, note: '' })),
    ].map((marker, i) => ({
      ...marker,
      ...findings?.[marker.id ?? i],
      note: notes[marker.id ?? i] ?? marker.note,
    })),
    checklist: checklist && { ...checklist, postDive: postDive ?? checklist.postDive },
    damage: [...reader.damage, ...unreadable],
  };
}
