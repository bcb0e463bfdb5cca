import * as z from 'zod';
import type { Dive } from '@shared/dives/dive';
import { readVersioned, writeJson } from '../system/versioned-json';
import type { DiveReader } from './reader';

const VERSION = 1;
const schema = z.object({
  version: z.literal(VERSION),
  title: z.string().optional(),
  /** By the marker's number, from zero. */
  notes: z.record(z.string(), z.string()).default({}),
  postDive: z.array(z.string()).optional(),
});

/** What a user adds to a dive afterwards. It lies beside the log, so that the log itself is never rewritten. */
export type Annotations = z.output<typeof schema>;

export const annotationsPath = (logPath: string): string => logPath.replace(/(\.mcap)?$/i, '.json');

export async function readAnnotations(logPath: string): Promise<Annotations> {
  return (await readVersioned(annotationsPath(logPath), VERSION, schema)) ?? { version: VERSION, notes: {} };
}

export async function annotate(
  logPath: string,
  change: (annotations: Annotations) => Partial<Annotations>,
): Promise<void> {
  const annotations = await readAnnotations(logPath);
  await writeJson(annotationsPath(logPath), { ...annotations, ...change(annotations) });
}

/** The dive as its user knows it: the log's own summary, with the annotations over it. */
export async function describeDive(reader: DiveReader, logPath: string, id: string): Promise<Dive> {
  const unreadable: string[] = [];
  const {
    title,
    notes = {},
    postDive,
  }: Partial<Annotations> = await readAnnotations(logPath).catch(
    (error: Error) => (unreadable.push(error.message), {}),
  );
  const {
    summary,
    header: { channels, thrusters },
  } = reader;
  const { startedAt, duration, maxDepth, vehicle, simulated, job, profile, alarms, media, checklist } =
    summary;
  return {
    ...{
      id,
      startedAt,
      duration,
      maxDepth,
      vehicle,
      simulated,
      job,
      profile,
      alarms,
      media,
      channels,
      thrusters,
    },
    title: title ?? job.title,
    markers: summary.markers.map((marker, i) => ({ ...marker, note: notes[i] ?? marker.note })),
    checklist: checklist && { ...checklist, postDive: postDive ?? checklist.postDive },
    damage: [...reader.damage, ...unreadable],
  };
}
