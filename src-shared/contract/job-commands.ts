import * as z from 'zod';
import { assessmentSchema, MAX_SHAPES, shapeSchema } from '../inspection/finding';
import type { OpenJob } from '../inspection/inspection';
import { jobFields, jobId, label, partChange, type JobEntry } from '../inspection/job';
import { ASSET_KINDS } from '../inspection/lists';
import { measurementSchema } from '../inspection/readings';
import { bytes, name, note, nothing, seconds, type SavedFile } from './command-fields';

export const REPORT_FORMATS = ['pdf', 'docx', 'html'] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];
export const PACK_ENDING = '.leadline-job';

const job = jobId;
const dive = name;
const index = z.int().min(0);

export const JOB_COMMANDS = {
  listJobs: nothing,
  openJob: z.object({ job }),
  /** It becomes the chosen job. With `again`, it is of that job's asset, and has its parts and lists. */
  createJob: z.object({ title: label.min(1), kind: z.enum(ASSET_KINDS).optional(), again: job.optional() }),
  chooseJob: z.object({ job: job.nullable() }),
  changeJob: z.object({ job, change: jobFields.partial() }),
  /** Its dives stay. */
  deleteJob: z.object({ job }),
  moveDive: z.object({ dive, job: job.nullable() }),
  /** A table or a list, as a file holds it or as it was pasted. */
  importParts: z.object({ job, bytes }),
  /** With no change, the part is removed. */
  changePart: z.object({ job, part: label, change: partChange.optional() }),
  choosePart: z.object({ part: label }),
  stepPart: z.object({ by: z.literal([-1, 1]) }),
};

export const FINDING_COMMANDS = {
  /** The dive's findings and readings, judged by its job if it has one. */
  inspectDive: z.object({ dive }),
  /** `bytes` is as for `mark`. */
  addFinding: z.object({ dive, time: seconds, bytes, sonarFrom: index.optional() }),
  editFinding: z.object({ dive, marker: index, change: assessmentSchema.extend({ note: note.optional() }) }),
  /** `bytes` is a copy of the still with the shapes on it. */
  drawFinding: z.object({ dive, marker: index, shapes: z.array(shapeSchema).max(MAX_SHAPES), bytes }),
  takeReading: nothing,
  /** Without `at`, it is of this moment. */
  typeReading: z.object({ measurement: measurementSchema, at: z.object({ dive, time: seconds }).optional() }),
  editReading: z.object({
    dive,
    reading: index,
    change: assessmentSchema.pick({ part: true, omitted: true }),
  }),
};

export const HAND_OVER_COMMANDS = {
  exportJobReport: z.object({ job, format: z.enum(REPORT_FORMATS) }),
  handOver: z.object({ job }),
  packJob: z.object({ job }),
  /** One piece of a packed job of `size` bytes. `importJob` follows the last. */
  uploadJob: z.object({ size: index, offset: index, bytes }),
  importJob: z.object({ replace: z.boolean().optional() }),
};

export interface JobResults {
  listJobs: JobEntry[];
  openJob: OpenJob;
  /** Its id. */
  createJob: string;
  /** How many the table held. */
  importParts: number;
  inspectDive: OpenJob;
  /** The marker's id. */
  addFinding: number;
  /** What was done, in words for the pilot. */
  stepPart: string;
  takeReading: string;
  typeReading: string;
  exportJobReport: SavedFile;
  handOver: SavedFile;
  packJob: SavedFile;
  /** With `isHere`, nothing was done, since this computer has that job and `replace` was not given. */
  importJob: { job: string; title: string; isHere: boolean };
}
