import * as z from 'zod';
import { UserError } from '../errors';
import { SEVERITIES, TYPE_LISTS } from './lists';

export const JOB_VERSION = 1;
export const JOB_LIMITS = { parts: 2000, dives: 500, findings: 2000, readings: 10_000, list: 40, name: 120 };

export const oneLine = (most: number) =>
  z
    .string()
    .max(most)
    .regex(/^[^\p{Cc}]*$/u, 'must be one line of text');
export const label = oneLine(JOB_LIMITS.name);
export const jobId = z.string().regex(/^[\da-f]{12}$/, 'is not the id of a job');

/** Names that differ only in case or spacing are the same name. */
export const nameKey = (name: string): string =>
  name.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').trim();
const distinct = (names: string[]) => new Set(names.map(nameKey)).size === names.length;

export const partSchema = z.object({
  name: label.min(1),
  /** Findings keep the name that their part had at the time. */
  formerly: z.array(label).max(20).optional(),
  description: oneLine(500).optional(),
  nominalMm: z.number().min(0.1).max(1000).optional(),
  ticked: z.boolean().optional(),
});
export type Part = z.output<typeof partSchema>;

const list = z.array(oneLine(60).min(1)).max(JOB_LIMITS.list).refine(distinct, 'has the same entry twice');
const share = z.number().min(0).max(1);

/** What a user can change of a job directly. */
export const jobFields = z.object({
  title: oneLine(500),
  client: oneLine(500),
  site: oneLine(500),
  asset: label,
  conclusion: z.string().max(10_000),
  types: list,
  /** The least first. */
  severities: list,
  /** The shares of nominal thickness from which a loss is a caution, and outside limits. */
  loss: z
    .object({ caution: share, alarm: share })
    .refine(({ caution, alarm }) => caution <= alarm, 'has its caution above its limit'),
  ranges: z
    .array(
      z
        .object({ name: oneLine(24).min(1), unit: oneLine(12), min: z.number(), max: z.number() })
        .refine(({ min, max }) => min <= max, 'has its lowest above its highest'),
    )
    .max(JOB_LIMITS.list),
});

export const jobSchema = jobFields.extend({
  version: z.literal(JOB_VERSION),
  id: jobId,
  createdAt: z.iso.datetime(),
  /** The job that this one repeats. */
  follows: jobId.optional(),
  parts: z
    .array(partSchema)
    .max(JOB_LIMITS.parts)
    .refine((parts) => distinct(parts.map(({ name }) => name)), 'has the same part twice'),
});
export type Job = z.output<typeof jobSchema>;
export type JobEntry = Pick<Job, 'id' | 'title' | 'client' | 'createdAt'> & { problem?: string };

/** It also serves a dive that is in no job. */
export const BLANK_JOB: Job = {
  version: JOB_VERSION,
  id: '',
  createdAt: '',
  title: '',
  client: '',
  site: '',
  asset: '',
  conclusion: '',
  parts: [],
  types: TYPE_LISTS.pier,
  severities: SEVERITIES,
  loss: { caution: 0.1, alarm: 0.2 },
  // Protected steel, against silver and silver chloride.
  ranges: [{ name: 'CP', unit: 'mV', min: -1100, max: -800 }],
};

/** Finds a part by its name, or by one that it once had. */
export function partFinder(parts: readonly Part[]): (name?: string) => Part | undefined {
  const byName = new Map([
    ...parts.flatMap((part) => part.formerly?.map((name) => [nameKey(name), part] as const) ?? []),
    ...parts.map((part) => [nameKey(part.name), part] as const),
  ]);
  return (name) => (name ? byName.get(nameKey(name)) : undefined);
}

/** A part that is there already keeps its place, and takes what the new list says of it. */
export function withParts(parts: readonly Part[], added: readonly Part[]): Part[] {
  const merged = new Map(parts.map((part) => [nameKey(part.name), part]));
  for (const part of added) merged.set(nameKey(part.name), { ...merged.get(nameKey(part.name)), ...part });
  if (merged.size > JOB_LIMITS.parts) throw new UserError(`A job has at most ${JOB_LIMITS.parts} parts.`);
  return [...merged.values()];
}

/** Null takes the nominal thickness away. */
export const partChange = partSchema
  .pick({ name: true, ticked: true })
  .extend({ nominalMm: partSchema.shape.nominalMm.nullable() })
  .partial();

/** With no change, the part is removed. */
export function withPartChanged(
  parts: readonly Part[],
  name: string,
  change?: z.output<typeof partChange>,
): Part[] {
  const part = parts.find((each) => each.name === name);
  if (!part) throw new UserError(`There is no part "${name}".`);
  if (!change) return parts.filter((each) => each !== part);
  const { nominalMm = part.nominalMm, ticked = part.ticked, name: renamed = name } = change;
  if (parts.some((each) => each !== part && nameKey(each.name) === nameKey(renamed)))
    throw new UserError(`There is a part "${renamed}" already.`);
  const formerly =
    renamed === name ? part.formerly : [...new Set([...(part.formerly ?? []), name])].slice(-20);
  const changed = { ...part, name: renamed, formerly, ticked, nominalMm: nominalMm ?? undefined };
  return parts.map((each) => (each === part ? changed : each));
}

/** The chosen job, as far as the Fly page needs it. */
export interface ChosenJob extends Pick<Job, 'id' | 'loss' | 'ranges'> {
  parts: number;
  /** `number` counts from one. `earlier` sums up what was found on it last time. */
  part?: Pick<Part, 'name' | 'nominalMm'> & { number: number; earlier?: string };
}
