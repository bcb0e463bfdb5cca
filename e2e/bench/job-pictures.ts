import { join } from 'node:path';
import { openInBrowser } from '../support/console';
import { runProgram, sleep } from '../support/processes';

/** The lesson, and then a job on the spalled pile that is in view from the start. */
export async function jobPictures() {
  const cockpit = await openInBrowser([], { pads: 0 });
  const { page } = cockpit;
  const shoot = (name) =>
    sleep(1200).then(() => page.screenshot({ path: `docs/images/${name}.jpg`, quality: 85 }));
  const press = async (...names) => {
    for (const name of names)
      await cockpit
        .button(name)
        .click()
        .then(() => sleep(700));
  };
  await press('First lesson: one whole job');
  await cockpit.shows(/1 of 11/);
  await cockpit.pictureIsLive();
  await cockpit.arm();
  await press('Record', 'Controls');
  await cockpit.type('Depth target (m)', '2.2');
  await cockpit.type('Heading target (°)', '330');
  await cockpit.shows(/4 of 11/);
  await cockpit.open('Fly');
  await page.keyboard.press('PageDown');
  await page.keyboard.press('5');
  await shoot('lesson');

  await page.keyboard.press('5');
  await page.keyboard.press('Shift+PageDown');
  await press('Controls');
  await cockpit.type('Depth target (m)', '0.35');
  await sleep(10_000);
  await page.keyboard.down('w');
  await sleep(3500);
  await page.keyboard.up('w');
  await sleep(2000);
  await press('Mark', 'Give it a type and a severity');
  await page.getByLabel('Type', { exact: true }).selectOption({ label: 'Spalling' });
  await page.getByLabel('Severity', { exact: true }).selectOption({ label: 'Major' });
  await cockpit.type('Type a value (mm)', '10.4');
  await press('Major', 'Record', 'End the lesson');
  await cockpit.open('Dives');
  await page.getByLabel('Job', { exact: true }).selectOption({ index: 1 });
  await cockpit.tab('Findings');
  for (const [name, text] of Object.entries({
    'Job title': 'North pier, annual survey',
    Client: 'Harbour authority',
    Site: 'Berth 4',
    Asset: 'North pier',
  }))
    await cockpit.type(name, text);
  await page.getByRole('button', { name: /1\. Pile 1/ }).click();
  await cockpit.field('Note').fill('Cover has gone at the water line, and the bars are rusting.');
  const still = page.getByRole('application');
  const { width, height } = await still.boundingBox();
  for (const [x, y] of [
    [0.68, 0.65],
    [0.45, 0.36],
  ])
    await still.click({ position: { x: x * width, y: y * height } });
  await shoot('finding');

  await press('Close');
  await cockpit.tab('Report');
  await page.getByText('Company, logo and paper').click();
  await cockpit.type('Your company', 'Example Surveys');
  await press('Report as PDF');
  await cockpit.shows(/^Saved .*pdf$/);
  const pages = join(cockpit.dataDir, 'page');
  await runProgram('pdftoppm', [
    '-r',
    '70',
    '-png',
    join(cockpit.dataDir, 'exports', 'North pier, annual survey.pdf'),
    pages,
  ]);
  await runProgram('ffmpeg', [
    '-y',
    '-i',
    `${pages}-%d.png`,
    '-vf',
    'tile=3x1:padding=8:margin=8:color=gray',
    '-frames:v',
    '1',
    '-q:v',
    '4',
    'docs/images/report.jpg',
  ]);

  await press('Dismiss', 'New job');
  await page.getByRole('switch', { name: 'Inspect North pier again' }).click();
  await cockpit.type('Title', 'North pier, next year');
  await cockpit.open('Fly');
  await press('The job beside the picture', 'Next part', 'Next part');
  await shoot('job');
}
