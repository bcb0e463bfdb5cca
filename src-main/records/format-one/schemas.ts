import * as z from 'zod';
import { MAX_SHAPES, shapeSchema } from '@shared/inspection/finding';
import { jobId, label, oneLine } from '@shared/inspection/names';
import { limitsSchema, measurementSchema } from '@shared/inspection/readings';
import { placeSchema } from '@shared/navigation/mission';

// Version 1 of a job's file, and of the file beside a dive's log. Parts, types and severities are known by name.

const list = z.array(oneLine(60).min(1)).max(40);

export const jobOneSchema = limitsSchema.extend({
  version: z.literal(1),
  id: jobId,
  createdAt: z.iso.datetime(),
  follows: jobId.optional(),
  title: oneLine(500),
  client: oneLine(500),
  site: oneLine(500),
  asset: label,
  conclusion: z.string().max(10_000),
  types: list,
  severities: list,
  parts: z
    .array(
      z.object({
        name: label.min(1),
        formerly: z.array(label).max(20).optional(),
        description: oneLine(500).optional(),
        nominalMm: z.number().min(0.1).max(1000).optional(),
        ticked: z.boolean().optional(),
      }),
    )
    .max(2000),
});
export type JobOne = z.output<typeof jobOneSchema>;

const whereabouts = z.object({
  time: z.number().min(0).max(1e7),
  depth: z.number().nullable(),
  heading: z.number().nullable(),
  place: placeSchema.optional(),
  part: label.optional(),
});
const flag = z.boolean().optional();

/** A marker that was set in replay is known by its place in `added` plus this. A logged one is by its place in the log. */
export const FIRST_ADDED = 1_000_000;

export const diveOneSchema = z.object({
  version: z.literal(1),
  title: z.string().optional(),
  notes: z.record(z.string(), z.string()).default({}),
  postDive: z.array(z.string()).optional(),
  job: z.string().optional(),
  findings: z
    .record(
      z.string(),
      z
        .object({
          ...{ part: label, type: oneLine(60), severity: oneLine(60), omitted: z.boolean() },
          ...{ shapes: z.array(shapeSchema).max(MAX_SHAPES), drawn: oneLine(200) },
        })
        .partial(),
    )
    .default({}),
  added: z
    .array(whereabouts.extend({ still: z.string().optional(), sonar: z.string().optional() }))
    .default([]),
  readings: z
    .array(whereabouts.extend({ ...measurementSchema.shape, typed: flag, omitted: flag }))
    .default([]),
});
export type DiveOne = z.output<typeof diveOneSchema>;
