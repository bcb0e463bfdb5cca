import * as z from 'zod';
import { MAX_NOTE, pictureSchema } from './finding';
import { STATIONS } from './lists';
import { JOB_LIMITS, label, oneLine, rowId } from './names';
import { limitsSchema, measurementSchema, whereaboutsSchema } from './readings';

// All that people say of dives, as rows. A row refers to another by its id. What is removed stays, so that it can be
// brought back, and so that what refers to it keeps its name.

const flag = z.boolean().optional();
const prose = z.string().max(10_000);
const row = z.object({ id: rowId });
const ofJob = row.extend({ job: rowId, removed: flag });
/** `was` is the same thing in the job that this one follows. */
const listed = ofJob.extend({ order: z.number(), was: rowId.optional() });
const ofDive = row.extend({
  ...whereaboutsSchema.shape,
  dive: rowId,
  part: rowId.optional(),
  /** Left out of all that leaves. */
  omitted: flag,
});

export const ANSWERS = { worse: 'Worse', same: 'The same', repaired: 'Repaired', unseen: 'Not seen' };
export const ANSWER_NAMES = Object.keys(ANSWERS) as (keyof typeof ANSWERS)[];

/** Milliseconds of UTC, metres above the datum, and 1 for a high water or −1 for a low. */
const levelPoint = z.tuple([z.number(), z.number().min(-1000).max(10_000), z.literal([1, -1]).optional()]);
export type LevelPoint = z.output<typeof levelPoint>;

export const TABLES = {
  jobs: row.extend({
    ...limitsSchema.shape,
    createdAt: z.iso.datetime(),
    /** The computer that made it, which alone gives its findings plain numbers. */
    home: label.optional(),
    /** The job that this one repeats. */
    follows: rowId.optional(),
    title: oneLine(500),
    client: oneLine(500),
    site: oneLine(500),
    asset: label,
    scope: prose,
    method: prose,
    conclusion: prose,
    recommendations: prose,
    /** The severities that a reading's verdicts count as. */
    cautionAs: rowId.optional(),
    alarmAs: rowId.optional(),
    stations: z.array(oneLine(60).min(1)).max(JOB_LIMITS.list),
    datum: oneLine(60),
    /** The layers under its report's chart. */
    charts: z.array(z.string().regex(/^[\da-f]{8}$/)).max(100),
    /** Its report has the crew's checklists and alarms. */
    showsCrew: flag,
    /** When a person last knew it to be whole: on making it, or on checking it after damage. */
    vouchedAt: z.iso.datetime().optional(),
    /** For the logs of format 1, which know a part only by a name that it has had. */
    partIds: z.record(z.string(), rowId).optional(),
    /** Its file of format 1 has been read. */
    takenIn: flag,
    removed: flag,
  }),
  /** Severities are in order from the least. */
  terms: listed.extend({ list: z.enum(['severities', 'types']), name: oneLine(60).min(1) }),
  parts: listed.extend({
    name: label.min(1),
    group: oneLine(60).optional(),
    place: oneLine(60).optional(),
    description: oneLine(500).optional(),
    nominalMm: z.number().min(0.1).max(1000).optional(),
    /** The id of a grade. */
    rating: rowId.optional(),
    /** Why it was not inspected, or why it is rated better than the severity `over`. */
    reason: oneLine(200).optional(),
    over: rowId.optional(),
    /** From format 1, in which a timer could tick a part, so it is no rating. */
    ticked: flag,
  }),
  dives: row.extend({
    /** Empty once a user has taken it out of its job. */
    job: rowId.optional(),
    startedAt: z.iso.datetime(),
    /** Minutes east of UTC, where it was made. */
    utcOffset: z.number().optional(),
    simulated: z.boolean(),
    title: z.string().max(1000).optional(),
    postDive: z.array(z.string()).optional(),
    takenIn: flag,
    removed: flag,
  }),
  findings: ofDive.extend({
    /** By the id of each job that it has been in, or of its dive while that is in none. */
    numbers: z.record(rowId, z.string().regex(/^([A-Z]{4}-)?\d{1,7}$/)),
    type: rowId.optional(),
    severity: rowId.optional(),
    note: z.string().max(MAX_NOTE),
    pictures: z.array(pictureSchema).max(2 * JOB_LIMITS.pictures),
  }),
  readings: ofDive.extend({ ...measurementSchema.shape, station: oneLine(60).optional(), typed: flag }),
  /** The last number that a computer has given in a job. */
  tallies: ofJob.extend({ last: z.int().min(0) }),
  /** A tide gauge's file, or with no `source`, one typed level. */
  levels: ofJob.extend({
    datum: oneLine(60),
    source: oneLine(200).optional(),
    order: z.number(),
    points: z.array(levelPoint).min(1).max(JOB_LIMITS.levels),
  }),
  /** To a finding of an earlier job. */
  answers: ofJob.extend({ finding: rowId, answer: z.enum(ANSWER_NAMES).optional() }),
  /** Reports that have been issued. */
  issues: ofJob.extend({
    number: oneLine(60).min(1),
    revision: z.int().min(1),
    author: label.min(1),
    checker: label.min(1),
    issuedAt: z.iso.datetime(),
    utcOffset: z.number(),
    file: oneLine(200),
    sha256: z.string(),
    /** What it said of each thing, so that the next revision can tell what has changed. */
    said: z.record(z.string(), z.tuple([z.string(), z.string(), z.string()])),
  }),
};

export type Table = keyof typeof TABLES;
export const TABLE_NAMES = Object.keys(TABLES) as Table[];
export type Row<T extends Table> = z.output<(typeof TABLES)[T]>;
export type Rows = { [T in Table]: Row<T>[] };
export type Job = Row<'jobs'>;
export type Part = Row<'parts'>;
export type Term = Row<'terms'>;

/** Null takes a field away. */
export type Change<T extends Table> = { [K in keyof Row<T>]?: Row<T>[K] | null };

/** What a table or a pattern says of a part. */
export const givenPart = TABLES.parts.pick({
  name: true,
  group: true,
  place: true,
  description: true,
  nominalMm: true,
});
export type GivenPart = z.output<typeof givenPart>;

/** It stands for the job of every dive that is in none. */
export const NO_JOB: Job = {
  id: '',
  createdAt: new Date(0).toISOString(),
  title: '',
  client: '',
  site: '',
  asset: '',
  scope: '',
  method: '',
  conclusion: '',
  recommendations: '',
  stations: STATIONS,
  datum: '',
  charts: [],
  loss: { caution: 0.1, alarm: 0.2 },
  // Protected steel, against silver and silver chloride.
  ranges: [{ name: 'CP', unit: 'mV', min: -1100, max: -800 }],
};

export const present = <T extends { removed?: boolean }>(rows: readonly T[]): T[] =>
  rows.filter(({ removed }) => !removed);
export const kept = <T extends { omitted?: boolean }>(rows: readonly T[]): T[] =>
  rows.filter(({ omitted }) => !omitted);
export const inOrder = <T extends { order: number }>(rows: readonly T[]): T[] =>
  [...rows].sort((a, b) => a.order - b.order);
