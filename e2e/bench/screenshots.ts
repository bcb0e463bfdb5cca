import { join } from 'node:path';
import { onEarth, PILES } from '../../src-main/simulator/world/world';
import { missionOf } from '../support/position';
import { folderWith, openInBrowser } from '../support/console';
import { cleanUp, sleep } from '../support/processes';
import { jobPictures } from './job-pictures';

/** Half of a lawnmower over the lane between the piles, which are a layer of their own. */
async function chartPicture() {
  const piles = PILES.rows.flatMap((east) =>
    [-2, -1, 0, 1, 2, 3, 4, 5].map((pile) => onEarth([pile * PILES.spacing, east])),
  );
  const mission = missionOf(
    'lawnmower',
    [
      [1, -1.5],
      [16, -1.5],
      [16, 1.5],
      [1, 1.5],
    ],
    { name: 'Lane', spacing: 1, height: 6, speed: 0.5 },
  );
  const dataDir = folderWith(
    { instruments: [{ kind: 'ugps' }, { kind: 'waterlinked-dvl' }], position: { north: 'true' } },
    {
      'charts/library.json': JSON.stringify({ version: 1, layers: [], missions: [mission] }),
      'Piles.csv': `lat,lon\n${piles.map(({ lat, lon }) => `${lat},${lon}`).join('\n')}`,
    },
  );
  const cockpit = await openInBrowser(['--sim'], { dataDir });
  await cockpit.open('Chart', 'Layers');
  await cockpit.page.locator('input[type=file]').setInputFiles(join(dataDir, 'Piles.csv'));
  await cockpit.button('Look at it').click();
  await cockpit.arm();
  await cockpit.tab('Missions');
  for (const name of ['Lane', 'Run']) await cockpit.button(name).click();
  for (let step = 0; step < 7; step++) await cockpit.press('right');
  await cockpit.tab('Layers');
  await cockpit.button('Look at it').click();
  await sleep(25_000);
  await cockpit.press('a');
  await cockpit.tab('Position');
  await sleep(33_000);
  await cockpit.page.screenshot({ path: 'docs/images/chart.jpg', quality: 85 });
}

/** Takes the pictures that the documentation shows, from a flight in the simulator. */
export async function screenshots() {
  const cockpit = await openInBrowser([]);
  const shoot = async (name) => (
    await sleep(800),
    cockpit.page.screenshot({ path: `docs/images/${name}.jpg`, quality: 85 })
  );
  await cockpit.linked();
  await cockpit.pictureIsLive();
  await cockpit.button('Set up a vehicle').click();
  await shoot('first-run');
  await cockpit.button('Back').click();
  await cockpit.button('Practise in the simulator').click();
  await cockpit.arm();
  await cockpit.button('Controls').click();
  await cockpit.type('Heading target (°)', '18');
  await cockpit.diveTo(6.2);
  await cockpit.press('y');
  for (let step = 0; step < 7; step++) await cockpit.press('right');
  await cockpit.open('Fly');
  await cockpit.sticks({ surge: 0.4 });
  await shoot('fly');
  await cockpit.sticks({});
  await cockpit.open('Tune', 'Step test');
  await cockpit.page.getByLabel('Law', { exact: true }).selectOption('adaptive');
  await sleep(8000);
  await cockpit.button('Run step').click();
  await cockpit.tab('Plots');
  await sleep(11_000);
  await shoot('tune');
  await cleanUp();
  await chartPicture();
  await cleanUp();
  await jobPictures();
}
