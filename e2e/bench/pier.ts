import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { percentile } from '../../src-shared/maths/scalar';
import { openInBrowser } from '../support/console';
import { sleep } from '../support/processes';
import { pier, recordsIn } from '../support/records';
import { tappedSimulator } from '../support/tapped-simulator';

const PRESSES = 21;

function editMs(records, job) {
  const { id } = records.see(job).findings[0];
  const times = Array.from({ length: 101 }, (_, i) => {
    const from = performance.now();
    records.editor.change('findings', id, { note: `Note ${i}` });
    return performance.now() - from;
  });
  return percentile(times, 0.5);
}

/** In the page: from the next press until the frame after the one that has changed the text of `element`. */
function timeAnswer(element) {
  const before = element.textContent;
  globalThis.answered = new Promise((resolve) => {
    let pressedAt;
    addEventListener('pointerdown', ({ timeStamp }) => (pressedAt = timeStamp), { once: true });
    const look = () =>
      element.textContent === before
        ? requestAnimationFrame(look)
        : setTimeout(() => resolve(performance.now() - pressedAt));
    look();
  });
}

/** In the page: the gaps between frames, while the plan scrolls by 40 pixels in each. */
async function scrollThrough(plan) {
  const stamps = [];
  for (plan.scrollTop = 0; plan.scrollTop + plan.clientHeight < plan.scrollHeight - 1; plan.scrollTop += 40)
    stamps.push(await new Promise(requestAnimationFrame));
  return stamps.slice(1).map((stamp, i) => stamp - stamps[i]);
}

/** A job of 2,000 parts and 2,000 findings, on a live link. */
export async function largePier(report) {
  const records = await recordsIn();
  const small = await recordsIn();
  const { job } = await pier(records, { bents: 100, rows: 'T', findings: 2000 });
  report('An edit, in a job of 2,000 parts and 2,000 findings', editMs(records, job), 'ms');
  report('  in one of 6 and 2', editMs(small, (await pier(small, { bents: 1, findings: 2 })).job), 'ms');
  const { dataDir } = records;
  writeFileSync(join(dataDir, 'settings.json'), JSON.stringify({ version: 2, inspection: { job } }));
  const cockpit = await openInBrowser(['--port', (await tappedSimulator()).port], { dataDir, pads: 0 });
  const { page } = cockpit;
  const plan = page.getByRole('group', { name: 'Plan of the parts' });
  await cockpit.linked();
  await cockpit.button('The job beside the picture').click();
  await cockpit.button('Next part').click();
  const panel = await page.getByRole('tabpanel').elementHandle();
  for (const name of ['Severe', 'Next part', 'Mark']) {
    const { x, y } = await cockpit.button(name).boundingBox();
    const times = [];
    for (let press = 0; press < PRESSES; press++) {
      await sleep(700);
      await panel.evaluate(timeAnswer);
      await page.mouse.click(x + 20, y + 20);
      times.push(await page.evaluate(() => globalThis.answered));
    }
    report(`From a press of ${name} to its answer on the screen`, percentile(times, 0.5), 'ms', {
      most: 100,
    });
    report('  95th percentile', percentile(times, 0.95), 'ms');
  }
  await cockpit.open('Dives', 'Parts');
  const gaps = await plan.evaluate(scrollThrough);
  report('Between frames, while the plan scrolls', percentile(gaps, 0.5), 'ms', { most: 20 });
  report('  95th percentile', percentile(gaps, 0.95), 'ms');
}
