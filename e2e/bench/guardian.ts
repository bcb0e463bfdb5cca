import { percentile } from '../../src-shared/maths/scalar';
import { guardianOf, LINKS, served } from '../support/guardian';
import { cleanUp, until } from '../support/processes';

const ENDS = [
  ['SIGKILL', 'a kill', 1],
  ['SIGSTOP', 'a hang', 3],
];

export async function guardian(report, { runs }) {
  const sizes = [];
  for (const [link, plugIn] of Object.entries(LINKS))
    for (const [signal, name, most] of ENDS) {
      const times = [];
      for (let run = 0; run < runs; run++) {
        const vehicle = await plugIn();
        const pilot = await served(vehicle.args);
        const { megabytes } = await guardianOf(pilot.server.child);
        await pilot.driveUntil(vehicle.thrusting);
        sizes.push(megabytes());
        const at = performance.now();
        pilot.server.child.kill(signal);
        await until(() => !vehicle.thrusting());
        times.push((performance.now() - at) / 1000);
        await cleanUp();
      }
      report(`From ${name} to zero thrust, on ${link}`, percentile(times, 0.5), 's', { most });
    }
  report("The guardian's memory, at most", Math.max(...sizes), 'MB', { most: 60 });
}
