import { percentile, rms, sum } from '../../src-shared/maths/scalar';
import { divedWith, flyMission, followRealDive } from '../support/position';
import { hasSharedData } from '../support/shared-data';

const DIVES = 10;

export async function position(report) {
  for (const [name, instruments, reach] of [
    ['a DVL', ['waterlinked-dvl'], 0.3],
    ['acoustic fixes', ['ugps'], 1.5],
    ['both', ['ugps', 'waterlinked-dvl']],
  ]) {
    const dives = Array.from({ length: DIVES }, (_, i) =>
      flyMission(divedWith(instruments, { seed: i + 1, current: [0, i % 2 ? 0.2 : -0.2] })),
    );
    const all = (key) => dives.map((dive) => Number(dive[key]));
    report(
      `With ${name}: cross-track error, RMS, median of ${DIVES}`,
      percentile(all('crossTrack'), 0.5),
      'm',
      { most: reach },
    );
    report('  worst', Math.max(...all('crossTrack')), 'm', { most: reach });
    report('  finished', sum(all('finished')), '', { least: DIVES });
    report('  pauses', sum(all('pauses')), '');
    report("  the estimate's error, RMS", rms(all('error')), 'm');
    if (instruments.includes('ugps'))
      report("  over the raw fixes'", rms(all('error')) / rms(all('rawError')), '×', { most: 0.5 });
    report('  time within the 95 % circle', (100 * sum(all('inside'))) / DIVES, '%', { least: 90 });
  }
  if (!hasSharedData) return console.error('Not measured: the real dive needs ../shared/data.');
  for (const shift of [0, 28]) {
    const { step, recovery, off } = followRealDive({ shift });
    report(
      `The real dive${shift ? `, moved ${shift} m in its gap` : ''}: greatest step in a second`,
      step,
      'm',
      { most: 2 },
    );
    report('  it follows again after the gap in', recovery, 's', { most: 15 });
    report('  median distance from the fixes', off, 'm');
  }
}
