import { openInBrowser } from '../support/console';
import { sleep } from '../support/processes';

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
  await cockpit.tab('Charts');
  await sleep(11_000);
  await shoot('tune');
}
