import { test } from '@playwright/test';
import { openInBrowser } from './support/console';
import { doTheLesson } from './support/lesson';
import { cleanUp, gstreamerCamera } from './support/processes';
import { ALONE } from './support/tags';

test.afterEach(cleanUp);

// By gamepad it is done in the packaged app, with the simulator's own camera, in package.spec.ts.
test(
  "a newcomer does the first lesson by touch, from the first start to the client's folder",
  ALONE,
  async () => {
    test.setTimeout(480_000);
    await doTheLesson(
      await openInBrowser(['--video', (await gstreamerCamera()).url], { pads: 0, hasTouch: true }),
      'touch',
    );
  },
);
