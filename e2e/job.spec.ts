import { expect, test } from '@playwright/test';
import { strFromU8, unzipSync } from 'fflate';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { folderWith, launchBrowser, needsElectron, openInBrowser, openInElectron } from './support/console';
import { inspector } from './support/inspector';
import { folderWithJob, JOB_ID, pdfText } from './support/jobs';
import { cleanUp, runProgram, sleep, gstreamerCamera } from './support/processes';
import { ALONE, QUICK } from './support/tags';

test.afterEach(cleanUp);

const choose = (scope, label, option) =>
  scope.getByLabel(label, { exact: true }).selectOption({ label: option });

/** The name of the file that is shown, once it has loaded. */
const pictureIn = (scope) =>
  scope.evaluate((element) => {
    const picture = element.querySelector('img');
    return picture?.complete && picture.naturalWidth > 0
      ? new URL(picture.src).pathname.split('/').pop()
      : undefined;
  });

async function saved(cockpit, button, ending) {
  await cockpit.button(button).click();
  const text = await cockpit.page
    .getByText(new RegExp(`^Saved .*${ending}$`))
    .textContent({ timeout: 120_000 });
  return join(cockpit.dataDir, 'exports', text.slice('Saved '.length));
}

test(
  'a pilot makes a job, flies it from the pad, edits what was found, and hands it over',
  ALONE,
  async () => {
    test.setTimeout(300_000);
    const cockpit = await openInBrowser(['--sim', '--video', (await gstreamerCamera()).url], {
      dataDir: folderWith({ instruments: [{ kind: 'ugps' }, { kind: 'cygnus' }] }),
    });
    const { page } = cockpit;
    const dialog = page.getByRole('dialog');
    const part = page.getByRole('group', { name: 'The part', exact: true });
    await cockpit.pictureIsLive();
    await cockpit.open('Dives');
    await cockpit.button('New job').click();
    await cockpit.type('Title', 'Pier 3/4');
    await cockpit.tab('Parts');
    await cockpit.type('Client', 'Port of Åsen');
    await page.locator('.main input[type=file]').setInputFiles({
      name: 'parts.csv',
      mimeType: 'text/csv',
      buffer: Buffer.from('\uFEFFPier;\r\nPart;Nominal (mm)\r\nPile 1;12,5\r\nPile 2;12,5\r\n', 'utf16le'),
    });
    await expect(dialog).toContainText(/Pile 2\s*12\.50 mm/);
    await cockpit.button('Add 2 parts').dblclick();
    await cockpit.shows('0 of 2 rated');
    await page.getByLabel(/^Parts to add/).fill('Anode 1');
    await cockpit.button('Add the parts').click();
    await cockpit.button('Add 1 part').click();
    await cockpit.shows('0 of 3 rated');

    await cockpit.open('Fly');
    await cockpit.arm();
    await cockpit.button('Record').click();
    await cockpit.shows(/^Recording 0/);
    await cockpit.pressShifted('rt');
    await expect(part).toContainText('Pile 11 of 3');
    await cockpit.diveTo(0.8);
    await cockpit.press(11);
    await cockpit.shows(/^The gauge has no reading/);
    await cockpit.press('a');
    await cockpit.button('Give it a type and a severity').click();
    await choose(page, 'Type', 'Spalling');
    await choose(page, 'Severity', 'Major');
    await cockpit.type('Type a value (mm)', '10');
    await cockpit.shows('20.0 % lost, Outside limits');
    await expect(part).toContainText('Rate: Major');
    await cockpit.pressShifted('start');
    await expect(part).toContainText(/Pile 2.*Rate: No defects/);
    for (let i = 0; i < 5; i++) await cockpit.pressShifted('rb');
    await expect(part).toContainText('Rate: Not inspected: Moored vessel');
    await cockpit.pressShifted('start');
    await cockpit.shows('1 of 3 parts left to rate');
    await cockpit.button('Pile 1: Major').click();
    await sleep(2000);
    await cockpit.button('Record').click();
    await cockpit.press('back');
    await expect(page.locator('.recording')).toHaveCount(0);

    await cockpit.open('Dives', 'Findings');
    const card = page.getByRole('button', { name: /1\. Pile 1: Spalling/ });
    await card.click();
    const still = dialog.getByRole('application');
    await expect.poll(async () => (await still.boundingBox()).width).toBeGreaterThan(400);
    // Each shape replaces the drawn copy, so the card must have this one before the next is drawn.
    const draw = async (tool, ...points) => {
      const before = await pictureIn(card);
      await dialog.getByRole('radio', { name: tool }).click();
      for (const [x, y] of points) await still.click({ position: { x, y } });
      await expect
        .poll(async () => {
          const name = await pictureIn(card);
          return name !== before && name?.startsWith('drawn_');
        })
        .toBe(true);
    };
    await draw('Length', [100, 100], [150, 100]);
    await draw('Length', [100, 150], [300, 150]);
    await draw('Arrow', [400, 60], [320, 120]);
    await draw('Circle', [200, 150], [200, 220]);
    await cockpit.field('Note').fill('=Bars <b>exposed</b>');
    await cockpit.button('Replay', dialog).click();
    await page.getByRole('slider', { name: 'Time in the dive' }).press('ArrowLeft');
    await cockpit.button('Add a finding here').click();
    await expect(still).toBeVisible();
    await expect(dialog.getByLabel('Part', { exact: true })).toHaveValue(/./);
    await choose(dialog, 'Type', 'Debris');
    await cockpit.button('Close').click();
    await cockpit.button('All dives').click();
    await page.getByRole('searchbox').fill('exposed');
    await cockpit.shows('1 of 2');

    await cockpit.tab('Report');
    await page.getByText('Company, logo and paper').click();
    await cockpit.type('Your company', 'Deep Survey');
    await page.getByRole('switch', { name: 'Table with decimal commas' }).click();
    const folder = await saved(cockpit, 'Hand over', 'Pier 3-4');
    const text = await pdfText(join(folder, 'report.pdf'));
    for (const said of [
      /Deep Survey[^]*Port of Åsen/,
      /1 of 3 parts inspected[^]*Moored vessel\s+1\s+Pile 2/,
      /Measured\s+(29\d|30\d) mm/,
      /=Bars <b>exposed<\/b>/,
      /Position\s+47°36/,
      /simulated dives/,
    ])
      expect(text).toMatch(said);
    expect((await runProgram('sha256sum', ['--check', 'SHA256SUMS'], { cwd: folder })).status).toBe(0);
    expect((await runProgram('head', ['-1', join(folder, 'findings.csv')])).stdout).toContain(
      'number;part;type',
    );
    expect(readdirSync(join(folder, 'stills'))).toEqual([
      'finding-001-drawn.jpg',
      'finding-001.jpg',
      'finding-002.jpg',
    ]);

    const client = await (await launchBrowser()).newPage();
    await client.goto(pathToFileURL(join(folder, 'index.html')).href);
    const clip = client.getByLabel('Clip of finding 1');
    await clip.evaluate((video) => Object.assign(video, { muted: true }).play());
    await expect
      .poll(() => clip.evaluate((video) => video.videoWidth * video.currentTime))
      .toBeGreaterThan(300);
    expect(cockpit.errors).toEqual([]);
  },
);

test('a finding whose drawn copy is gone shows its still, and one with neither says so', QUICK, async () => {
  const { dataDir, at } = folderWithJob({ notes: ['Pitted'], settings: { inspection: { job: JOB_ID } } });
  const edits = JSON.parse(readFileSync(at('dives', 'first.json'), 'utf8'));
  edits.findings[1].drawn = 'drawn_gone.jpg';
  writeFileSync(at('dives', 'first.json'), JSON.stringify(edits));
  rmSync(at('media', 'still_2.jpg'));
  const cockpit = await openInBrowser(['--port', '/no/such/port'], { dataDir });
  const { page } = cockpit;
  await cockpit.open('Dives', 'Findings');
  const card = page.getByRole('button', { name: /2\. Pile 1/ });
  await expect.poll(() => pictureIn(card)).toBe('still_0.jpg');
  await expect(page.getByRole('button', { name: /3\. 1-2/ })).toContainText('No picture');
  await card.click();
  await cockpit.button('Replay').click();
  await cockpit.tab('Findings');
  await expect
    .poll(() => pictureIn(page.getByRole('button', { name: /^Go to finding 2/ })))
    .toBe('still_0.jpg');
  await expect(page.getByRole('button', { name: /^Go to finding 3/ }).locator('img')).toHaveCount(0);
});

test('in Electron, a packed job is imported and reported', async () => {
  needsElectron();
  const first = await openInBrowser(['--port', '/no/such/port'], {
    dataDir: folderWithJob({ settings: { inspection: { job: JOB_ID } } }).dataDir,
  });
  await first.open('Dives', 'Report');
  const pack = await saved(first, 'Pack the job', 'leadline-job');
  const cockpit = await openInElectron(['--port', '/no/such/port']);
  await cockpit.open('Dives');
  const take = () => cockpit.page.locator('.side input[type=file]').setInputFiles(pack);
  await take();
  await cockpit.shows(/^2 dives in this job/);
  await cockpit.type('Site', 'Berth 5');
  await take();
  await cockpit.button('Replace').click();
  await cockpit.tab('Report');
  expect(await pdfText(await saved(cockpit, 'Report as PDF', 'pdf'))).toMatch(
    /5\s+findings\s+on\s+2\s+dives[^]*Свая треснула/,
  );
  expect(
    strFromU8(unzipSync(readFileSync(await saved(cockpit, 'Report as Word', 'docx')))['word/document.xml']),
  ).toContain('Свая треснула');
  expect(cockpit.errors).toEqual([]);
});

test("a job's pages are accessible and fit every screen, and the next job shows its findings beside the picture", async () => {
  const { dataDir } = folderWithJob({
    still: 'docs/images/fly.jpg',
    notes: ['Pitted', 'Section loss at the flange.\nРазрушение'],
    settings: {
      inspection: { job: JOB_ID },
      instruments: ['cygnus', 'text', 'oculus', 'ugps'].map((kind) => ({ kind })),
    },
  });
  const cockpit = await openInBrowser(['--sim', '--video', (await gstreamerCamera()).url], {
    dataDir,
    pads: 0,
    hasTouch: true,
  });
  const { page } = cockpit;
  const { faults, examine } = inspector(cockpit, 'job');
  await cockpit.linked();
  await cockpit.open('Dives');
  for (const tab of ['Dives', 'Parts', 'Readings', 'Tide', 'Lists and limits', 'Report', 'Findings']) {
    await cockpit.tab(tab);
    await examine(tab);
  }
  await page.getByRole('button', { name: /2\. Pile 1/ }).tap();
  await examine('a finding');
  await cockpit.button('Replay').tap();
  await cockpit.shows('REPLAY');
  for (const tab of ['Findings', 'Readings', 'Export']) {
    await cockpit.tab(tab);
    await examine(`its replay, ${tab}`);
  }
  await cockpit.button('All dives').tap();
  await cockpit.button('New job').tap();
  await page.getByRole('switch', { name: 'Inspect North pier again' }).tap();
  await examine('a new job');
  await cockpit.type('Title', 'Next year');
  await expect(cockpit.field('Job title')).toHaveValue('Next year');
  await cockpit.tab('Last time');
  await examine('Last time');
  await cockpit.open('Fly');
  await cockpit.button('The job beside the picture').tap();
  await cockpit.button('Next part').tap();
  await cockpit.shows('Last time: Critical, proposed');
  await cockpit.shows('Was: Critical, Corrosion');
  await cockpit.button('Mark').tap();
  await cockpit.button('No note').tap();
  await page.getByLabel('Severity').waitFor();
  await examine('beside the picture');
  await cockpit.open('Fly');
  await cockpit.button('Mark').tap();
  await examine('Fly');
  expect([faults, cockpit.errors]).toEqual([[], []]);
});
