import * as z from 'zod';
import { jobId } from '@shared/inspection/names';

// From version 2, a job's file only names the job, for the command line. An older Leadline refuses it untouched.

export const JOB_VERSION = 2;
export const JOB_FILE = /^([\da-f]{12})\.json$/;
export const jobFileSchema = z.object({ version: z.literal(JOB_VERSION), id: jobId });
