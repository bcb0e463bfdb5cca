import { expect, test } from '@playwright/test';
import { fuzz, FUZZ_TARGETS } from './fuzz/fuzz';
import { cleanUp } from './support/processes';

test.afterEach(cleanUp);

for (const [target, cases] of Object.entries(FUZZ_TARGETS)) {
  test(`${cases} damaged inputs do no harm to ${target}, under a memory cap`, async () => {
    const { failures, accepted } = await fuzz(target, { cases });
    expect(failures).toEqual([]);
    // Input that is all refused at the door tests nothing behind it.
    expect(accepted).toBeGreaterThan(cases / 10);
  });
}
