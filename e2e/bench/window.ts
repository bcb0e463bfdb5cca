import { _electron } from '@playwright/test';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { percentile } from '../../src-shared/maths/scalar';
import { openInBrowser, openInElectron, QUIET_BROWSER } from '../support/console';
import { cleanUp, defer, scratchFolder, sleep } from '../support/processes';

/** Runs where the picture is drawn. */
function countFrames() {
  self.counts = { decoded: 0, drawn: 0 };
  for (const [{ prototype }, method, count] of [
    [VideoDecoder, 'decode', 'decoded'],
    [OffscreenCanvasRenderingContext2D, 'drawImage', 'drawn'],
    [OffscreenCanvasRenderingContext2D, 'putImageData', 'drawn'],
  ]) {
    const real = prototype[method];
    prototype[method] = function (...given) {
      self.counts[count]++;
      real.apply(this, given);
    };
  }
}

export async function tune(report) {
  const cockpit = await openInBrowser();
  const { page } = cockpit;
  await cockpit.pictureIsLive();
  await cockpit.arm();
  await cockpit.diveTo(1);
  await cockpit.open('Tune');
  await cockpit.button('Fly this mode').click();
  await page.getByLabel('Add a channel').selectOption('depth');
  await sleep(20_000);
  const painter = await cockpit.painter();
  await painter.evaluate(countFrames);
  const undrawn = () => painter.evaluate(() => self.counts.decoded - self.counts.drawn);
  const watch = async () => {
    const before = await undrawn();
    const seen = await page.evaluate(async () => {
      let longTasks = 0;
      const observer = new PerformanceObserver((list) => (longTasks += list.getEntries().length));
      observer.observe({ type: 'longtask' });
      await new Promise((done) => setTimeout(done, 15_000));
      observer.disconnect();
      return { longTasks, series: document.querySelectorAll('.recharts-curve').length };
    });
    // One frame may be between the two at either end.
    return { ...seen, dropped: Math.max(0, (await undrawn()) - before - 1) };
  };
  const live = await watch();
  await cockpit.button('Pause').click();
  await sleep(1000);
  const paused = await watch();
  report(
    `Tune page, ${live.series} live series: frames dropped, beyond those when paused`,
    Math.max(0, live.dropped - paused.dropped),
    '',
    { most: 0 },
  );
  report('  tasks over 50 ms', live.longTasks, '', { most: 0 });
  report('  the same, paused', paused.longTasks, '');
}

export async function launch(report) {
  const medianOf = async (open) => {
    const times = [];
    for (let run = 0; run < 3; run++) {
      const start = performance.now();
      await open();
      times.push((performance.now() - start) / 1000);
      await cleanUp();
    }
    return percentile(times, 0.5);
  };
  const empty = await medianOf(async () => {
    const script = join(scratchFolder(), 'empty.cjs');
    writeFileSync(
      script,
      "const { app, BrowserWindow } = require('electron'); app.whenReady().then(() => new BrowserWindow({ width: 1280, height: 800, webPreferences: { spellcheck: false } }).loadURL('data:text/html,<p>empty'));",
    );
    const app = await _electron.launch({
      executablePath: process.env.LEADLINE_ELECTRON,
      args: [script, ...QUIET_BROWSER, '--disable-gpu'],
    });
    const main = app.process();
    defer(() => (main.kill('SIGTERM'), once(main, 'exit')));
    await (await app.firstWindow()).getByText('empty').waitFor();
  });
  const ours = await medianOf(async () => {
    const { page } = await openInElectron();
    await page.waitForFunction(
      () =>
        document.querySelector('canvas:not(.stale)') &&
        /\d/.test(document.querySelector('[aria-label=Heading]').textContent),
      undefined,
      { polling: 30 },
    );
  });
  report('Launch to live picture and instruments', ours, 's');
  report('  beyond an empty Electron window', ours - empty, 's', { most: 3 });
}
