import { createHash, randomBytes } from 'node:crypto';

export const newId = (bytes = 8): string => randomBytes(bytes).toString('hex');

/** For what was stored without an id. Every computer that holds it gives it the same one. */
export const idOf = (...facts: unknown[]): string =>
  createHash('sha256').update(JSON.stringify(facts)).digest('hex').slice(0, 16);
