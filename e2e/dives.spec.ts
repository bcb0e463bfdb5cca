import { expect, test } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openInBrowser } from './support/console';
import { cleanUp, ffprobe, gstreamerCamera, sleep } from './support/processes';
import { ALONE } from './support/tags';

test.afterEach(cleanUp);

test('flies, marks, replays in step with the video, and exports', ALONE, async () => {
  const cockpit = await openInBrowser(['--sim', '--video', (await gstreamerCamera()).url]);
  const { page } = cockpit;
  await cockpit.pictureIsLive();
  await cockpit.arm();
  await cockpit.button('Record').click();
  await cockpit.button('Controls').click();
  await cockpit.type('Heading target (°)', '70');
  await sleep(6000);
  const heading = await cockpit.reading('Heading');
  await cockpit.press('a');
  await cockpit.type('Marker note', '=Anode <b>');
  await cockpit.type('Heading target (°)', '200');
  await sleep(2000);
  await cockpit.button('Record').click();
  await cockpit.press('back');
  await cockpit.open('Setup');
  await cockpit.button('Disconnect').click();
  await cockpit.shows('Not connected');

  await cockpit.open('Dives');
  await cockpit.type('Name', 'Quay wall');
  await expect(cockpit.field('Name')).toHaveValue('Quay wall');
  await cockpit.button('Replay').click();
  await expect(cockpit.field('Note for finding 1')).toHaveValue('=Anode <b>');
  await cockpit.button(/^Go to finding 1,/).click();
  const replay = page.getByRole('group', { name: 'Replay' });
  await expect
    .poll(async () => Math.abs((await cockpit.reading('Heading', replay)) - heading))
    .toBeLessThanOrEqual(2);
  await expect(page.getByLabel('Live video')).toBeVisible();

  const saved = async (button, extension) => {
    await cockpit.button(button).click();
    const text = await page.getByText(new RegExp(`^Saved .*${extension}$`)).textContent({ timeout: 60_000 });
    return join(cockpit.dataDir, 'exports', text.slice('Saved '.length));
  };
  await cockpit.tab('Export');
  await cockpit.button(/end the clip here$/).click();
  const table = await saved('Table (CSV)', 'csv');
  const report = await saved('Report as HTML', 'html');
  const clip = await saved('Clip', 'mp4');
  expect(readFileSync(table, 'utf8')).toContain(",'=Anode <b>\r\n");
  expect(readFileSync(report, 'utf8')).toMatch(/Quay wall.*data:image\/jpeg.*=Anode &#60;b&#62;.*Checklist/s);

  // The clip runs from the recording's start to the marker, so its length is where the video should stand.
  const { format, streams } = await ffprobe(clip);
  expect(streams.slice(0, 2).map(({ codec_name }) => codec_name)).toEqual(['h264', 'aac']);
  const video = page.getByLabel('Recorded video');
  await expect
    .poll(async () => Math.abs((await video.evaluate((element) => element.currentTime)) - format.duration))
    .toBeLessThan(0.2);
  const markedAt = Number(
    await page.getByRole('slider', { name: 'Time in the dive' }).getAttribute('aria-valuenow'),
  );
  await cockpit.button('Play').click();
  const lead = () =>
    page.evaluate(() =>
      [
        document.querySelector('.playhead').ariaValueNow,
        document.querySelector('.replay video').currentTime,
      ].map(Number),
    );
  await expect
    .poll(
      async () =>
        lead().then(
          ([time, shown]) =>
            time > markedAt + 0.8 && Math.abs(time - markedAt - (shown - format.duration)) < 0.2,
        ),
      { intervals: [50] },
    )
    .toBe(true);

  await cockpit.button('All dives').click();
  await cockpit.button('Delete').click();
  await cockpit.button('Delete', page.getByRole('dialog')).click();
  await cockpit.shows(/No dives yet/);
  expect(cockpit.errors).toEqual([]);
});
