import { expect } from '@playwright/test';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { clamp } from '../../src-shared/maths/scalar';
import { inspector } from './inspector';
import { pdfText } from './jobs';
import { sleep } from './processes';

/** A newcomer's hands: `steer` sets the sticks, and `use` works one control. */
const HANDS = {
  gamepad(cockpit) {
    const buttons = {
      arm: 'start',
      record: ['a'],
      depth: 'y',
      part: ['rt'],
      sonar: ['lb'],
      heading: 'x',
      reading: 11,
      mark: 'a',
      rate: ['start'],
      disarm: 'back',
    };
    const use = (control) => {
      const button = buttons[control];
      return Array.isArray(button) ? cockpit.pressShifted(button[0]) : cockpit.press(button);
    };
    return { use, steer: (sticks) => cockpit.sticks(sticks) };
  },
  async touch(cockpit) {
    const session = await cockpit.context.newCDPSession(cockpit.page);
    const names = {
      arm: 'Arm',
      record: 'Record',
      depth: 'Depth hold',
      part: 'Next part',
      sonar: 'Swap the sonar and the picture',
      heading: 'Heading hold',
      reading: 'Take a reading',
      mark: 'Mark',
      rate: 'Minor',
      disarm: 'Disarm',
    };
    let down = false;
    const steer = async ({ surge = 0, yaw = 0, heave = 0 }) => {
      if (down) await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
      if (!(down = Boolean(surge || yaw || heave))) return;
      const { x, y, width } = await cockpit.page
        .getByRole('group', { name: surge ? /^Left stick/ : /^Right stick/ })
        .boundingBox();
      const at = (across, along) => [
        { x: x + width * (0.5 + 0.32 * across), y: y + width * (0.5 + 0.32 * along) },
      ];
      await session.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: at(0, 0) });
      await session.send('Input.dispatchTouchEvent', {
        type: 'touchMove',
        touchPoints: at(yaw, heave - surge),
      });
    };
    const use = async (control) => {
      await steer({});
      await cockpit.button(names[control]).tap();
    };
    return { use, steer };
  },
};

/** From the first start to the client's folder, by `gamepad` or by `touch`. */
export async function doTheLesson(cockpit, way) {
  const { page } = cockpit;
  const { use, steer } = await HANDS[way](cockpit);
  const press = (name) => cockpit.button(name)[way === 'touch' ? 'tap' : 'click']();
  const lesson = page.getByRole('region', { name: 'Lesson' });
  const isAt = async (step) => (await lesson.textContent()).startsWith(`${step} of`);
  const reaches = (step) => expect(lesson).toContainText(`${step} of 11`, { timeout: 60_000 });
  /** Flies by `look` until that step is over. */
  const flyThrough = async (step, look) => {
    for (const end = Date.now() + 120_000; (await isAt(step)) && Date.now() < end; await sleep(150))
      await look();
    await steer({});
    await reaches(step + 1);
  };
  await press('First lesson: one whole job');
  await reaches(1);
  await cockpit.linked();
  await cockpit.pictureIsLive();
  for (const [i, control] of ['arm', 'record'].entries()) {
    await use(control);
    await reaches(i + 2);
  }
  await steer({ heave: 1 });
  await expect.poll(() => cockpit.reading('Depth'), { timeout: 60_000, intervals: [100] }).toBeGreaterThan(2);
  await steer({});
  for (const [i, control] of ['depth', 'part'].entries()) {
    await use(control);
    await reaches(i + 4);
  }
  for (const control of ['sonar', 'heading']) await use(control);
  const keepHeading = async () => {
    const off = ((300 - (await cockpit.reading('Heading')) + 540) % 360) - 180;
    await steer({ yaw: Math.abs(off) < 8 ? 0 : Math.sign(off) * 0.15 + clamp(off / 150, -0.5, 0.5) });
  };
  await flyThrough(5, keepHeading);
  await flyThrough(6, async () => {
    if ((await page.getByText(/^Thickness \d/).count()) > 0)
      return steer({})
        .then(() => use('reading'))
        .then(() => sleep(1500));
    await steer({ surge: 0.7 });
  });
  await cockpit.pictureIsLive();
  await use('mark');
  await reaches(8);
  await page.getByLabel('Severity', { exact: true }).selectOption({ label: 'Minor' });
  await reaches(9);
  await use('rate');
  await reaches(10);
  for (const control of ['record', 'disarm']) await use(control);
  await reaches(11);
  await page.reload();
  await reaches(11);
  const { faults, inspect } = inspector(cockpit, `lesson by ${way}`);
  await cockpit.open('Dives', 'Report');
  if (way === 'touch') await inspect('Report');
  await press('Hand over');
  await expect(lesson).toContainText('That is a whole job', { timeout: 240_000 });
  await press('End the lesson');

  const folder = join(cockpit.dataDir, 'exports', 'First lesson');
  expect(await pdfText(join(folder, 'report.pdf'))).toMatch(
    /1 of 2 parts inspected[^]*Quay wall\s+Minor[^]*Quay wall .* 1[01]\.\d\d mm\s+12\.00 mm/,
  );
  expect(['clips', 'stills'].flatMap((name) => readdirSync(join(folder, name)))).toEqual(
    expect.arrayContaining(['finding-001.mp4', 'finding-001-sonar.jpg', 'finding-001.jpg']),
  );
  await expect
    .poll(() => JSON.parse(readFileSync(join(cockpit.dataDir, 'settings.json'), 'utf8')))
    .toMatchObject({ instruments: [], inspection: { job: '' } });
  expect([faults, cockpit.errors]).toEqual([[], []]);
  if (process.env.LEADLINE_PICTURES)
    cpSync(folder, join(process.env.LEADLINE_PICTURES, way), { recursive: true });
}
