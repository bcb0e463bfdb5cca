// @module-tag slow
import { afterEach, expect, it } from 'vitest';
import { cleanUp } from '../support/processes';
import { fuzz, FUZZ_TARGETS } from './fuzz';

afterEach(cleanUp);

for (const [target, cases] of Object.entries(FUZZ_TARGETS)) {
  it(`${cases} damaged inputs do no harm to ${target}, under a memory cap`, async () => {
    const { failures, accepted } = await fuzz(target, { cases });
    expect(failures).toEqual([]);
    // Input that is all refused at the door tests nothing behind it.
    expect(accepted).toBeGreaterThan(cases / 10);
  });
}
