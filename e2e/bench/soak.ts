import { readdirSync, readFileSync } from 'node:fs';
import { percentile, sum } from '../../src-shared/maths/scalar';
import { sleep } from '../support/processes';
import { underFullLoad } from './full-load';
import { processesOf } from './processor';

/** Proportional, so that memory shared between the browser's processes counts once. */
const megabytesOf = (pid) =>
  Number(/Pss:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))[1]) / 1024;
const handlesOf = (pid) => readdirSync(`/proc/${pid}/fd`).length;

/** Flies under the full load, and compares the last minute with the tenth: until then, start-up's garbage hides growth. */
export async function soak(report, { minutes, open }) {
  const cockpit = await underFullLoad(open);
  const { stream } = cockpit;
  const look = async () => {
    const { station, window } = await processesOf(cockpit);
    return {
      stationMB: sum(station.map(megabytesOf)),
      windowMB: sum(window.map(megabytesOf)),
      handles: sum([...station, ...window].map(handlesOf)),
      processes: station.length + window.length,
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
      windowMB: over('windowMB', 0.5),
      delay: percentile(await stream.delays(cockpit.drawer), 0.5),
      // A file that is being written is open for a moment. A leaked one always is.
      handles: over('handles', 0),
      processes: over('processes', 0),
    };
    console.error(`Minute ${minute}: ${JSON.stringify(samples[minute])}`);
  }
  const tenth = samples[Math.min(10, minutes)];
  const last = samples[minutes];
  const memory = ({ stationMB, windowMB }) => stationMB + windowMB;
  report(`Memory in minute ${minutes} over that in the tenth`, memory(last) / memory(tenth), '×', {
    most: 1.1,
  });
  report('  in all', memory(last), 'MB');
  report('  growth in video delay', last.delay - tenth.delay, 'ms', { most: 10 });
  report('  more open handles', last.handles - tenth.handles, '', { most: 0 });
  report('  more processes', last.processes - tenth.processes, '', { most: 0 });
}
