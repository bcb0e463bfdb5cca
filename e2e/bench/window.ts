import { percentile } from '../../src-shared/maths/scalar';
import { cleanUp, sleep } from '../support/processes';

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

export async function tune(report, { open }) {
  const cockpit = await open();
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

export async function launch(report, { open, openEmpty }) {
  const medianOf = async (open) => {
    const times = [];
    for (let run = 0; run < 5; run++) {
      const start = performance.now();
      await open();
      times.push((performance.now() - start) / 1000);
      await cleanUp();
    }
    return percentile(times, 0.5);
  };
  const empty = await medianOf(openEmpty);
  const ours = await medianOf(async () => {
    const { page } = await open();
    await page.waitForFunction(
      () =>
        document.querySelector('canvas:not(.stale)') &&
        /\d/.test(document.querySelector('[aria-label=Heading]').textContent),
      undefined,
      { polling: 30 },
    );
  });
  report('Launch to live picture and instruments', ours, 's');
  report('  beyond an empty Electron window', ours - empty, 's', { most: 1.5 });
}
