import { readdirSync, readFileSync } from 'node:fs';
import { percentile, sum } from '../../src-shared/maths/scalar';
import { descendantsOf, sleep } from '../support/processes';
import { testStream } from './test-stream';
import { consoleOn } from './video';

/** Proportional, so that memory shared between the browser's processes counts once. */
const megabytesOf = (pid) =>
  Number(/Pss:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))[1]) / 1024;
const handlesOf = (pid) => readdirSync(`/proc/${pid}/fd`).length;

/** Flies with video, charts, logging and recording, and compares the last minute with the fifth. */
export async function soak(report, minutes) {
  const stream = await testStream();
  const cockpit = await consoleOn(stream);
  await cockpit.diveTo(2);
  for (const name of ['Record', 'Charts', 'Depth hold']) await cockpit.button(name).click();
  const session = await cockpit.browser.newBrowserCDPSession();
  const { pid } = cockpit.server.child;
  const look = async () => {
    const station = [pid, ...descendantsOf(pid).map((child) => child.pid)];
    const browser = (await session.send('SystemInfo.getProcessInfo')).processInfo.map(({ id }) => id);
    return {
      stationMB: sum(station.map(megabytesOf)),
      browserMB: sum(browser.map(megabytesOf)),
      handles: sum([...station, ...browser].map(handlesOf)),
      processes: station.length + browser.length,
    };
  };

  const samples = [];
  for (let minute = 1; minute <= minutes; minute++) {
    const looks = [];
    for (const yaw of [0.4, 0, -0.4, 0, 0.3, -0.3]) {
      await cockpit.sticks({ yaw });
      await sleep(10_000);
      looks.push(await look());
    }
    for (const text of ['ARMED', /^Recording \d/, /^Hold /]) await cockpit.shows(text);
    const over = (key, share) =>
      percentile(
        looks.map((each) => each[key]),
        share,
      );
    samples[minute] = {
      stationMB: over('stationMB', 0.5),
      browserMB: over('browserMB', 0.5),
      delay: percentile(await stream.delays(cockpit.drawer), 0.5),
      // A file that is being written is open for a moment. A leaked one always is.
      handles: over('handles', 0),
      processes: over('processes', 0),
    };
    console.error(`Minute ${minute}: ${JSON.stringify(samples[minute])}`);
  }
  const [fifth, last] = [samples[Math.min(5, minutes)], samples[minutes]];
  const memory = ({ stationMB, browserMB }) => stationMB + browserMB;
  report(`Memory in minute ${minutes} over that in the fifth`, memory(last) / memory(fifth), '×', {
    most: 1.1,
  });
  report('  in all', memory(last), 'MB');
  report('  growth in video delay', last.delay - fifth.delay, 'ms', { most: 10 });
  report('  more open handles', last.handles - fifth.handles, '', { most: 0 });
  report('  more processes', last.processes - fifth.processes, '', { most: 0 });
}
