import * as z from 'zod';

export const JOB_LIMITS = {
  parts: 2000,
  dives: 500,
  findings: 3000,
  /** Of one finding. */
  pictures: 40,
  readings: 10_000,
  levels: 100_000,
  list: 40,
  name: 120,
};

export const oneLine = (most: number) =>
  z
    .string()
    .max(most)
    .regex(/^[^\p{Cc}]*$/u, 'must be one line of text');
export const label = oneLine(JOB_LIMITS.name);
export const jobId = z.string().regex(/^[\da-f]{12}$/, 'is not the id of a job');
export const rowId = oneLine(200);

/** Names that differ only in case or spacing are the same name. */
export const nameKey = (name: string): string =>
  name.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').trim();

/** Pile 2 comes before Pile 10. */
export const inNaturalOrder = new Intl.Collator('en', { numeric: true }).compare;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
