import { test } from '@playwright/test';
import { openInBrowser } from './support/console';
import { doTheLesson } from './support/lesson';
import { cleanUp } from './support/processes';
import { ALONE } from './support/tags';

test.afterEach(cleanUp);

// By gamepad it is done in the packaged app, in package.spec.ts.
test(
  "a newcomer does the first lesson by touch, from the first start to the client's folder",
  ALONE,
  async () => {
    test.setTimeout(480_000);
    await doTheLesson(await openInBrowser([], { pads: 0, hasTouch: true }), 'touch');
  },
);
