import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as breathe } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { concatBytes } from '../../src-shared/bytes';
import { channelsFor, columnsOf } from '../../src-shared/contract/channels';
import { Random } from '../../src-shared/maths/random';
import { percentile } from '../../src-shared/maths/scalar';
import { DiveLog } from '../../src-main/log/dive-log';
import { DIVE_FORMAT_VERSION } from '../../src-main/log/format';
import { Lockstep } from '../../src-main/simulator/lockstep';
import { History } from '../../src-renderer/station/history';
import { scratchFolder } from '../support/processes';
import { builtIn } from '../support/vehicles';
import { timeOpening } from './dives';

/** Seconds between one leg of the flight and the next, and between batches for the log. */
const LEG = 20;
const BATCH = 0.1;
const MB = 2 ** 20;

/** What this thread keeps, once all garbage is gone. */
function liveMegabytes() {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / MB;
}

/** A working day as fast as it will go: the flight step with both holds and acoustic fixes, its log, and the charts' history. */
export async function day(report, { hours }) {
  const vehicle = builtIn('pro4');
  const random = new Random(1);
  const dataDir = scratchFolder();
  const channels = channelsFor(vehicle);
  const path = join(dataDir, 'dives', 'long.mcap');
  const header = {
    ...{ version: DIVE_FORMAT_VERSION, startedAt: new Date().toISOString(), vehicle: vehicle.name },
    ...{ simulated: true, thrusters: vehicle.thrusters.map(({ id }) => ({ id })), channels },
  };
  const problems = [];
  const log = new DiveLog({ path, header, startedAt: 0 }, (cause) => problems.push(cause));
  const history = new History(channels.length);
  const columns = columnsOf(channels);
  const dive = new Lockstep(vehicle, { depth: 3, instruments: ['ugps'] }).arm();
  const { flight } = dive;

  const step = flight.step.bind(flight);
  const receive = flight.receive.bind(flight);
  let times = [];
  let rows = [];
  let status = '';
  flight.receive = (bytes, now) => (log.add('bus/received', bytes, now), receive(bytes, now));
  dive.onWire = (bytes) => log.add('bus/sent', bytes, dive.now);
  flight.step = (now) => {
    const start = performance.now();
    const before = flight.exchanges;
    const bytes = step(now);
    if (flight.exchanges === before) return bytes;
    times.push(performance.now() - start);
    rows.push(flight.sample(now, 0));
    return bytes;
  };
  const fly = (seconds) => {
    for (const end = dive.now + seconds; dive.now < end; rows = []) {
      dive.run(BATCH);
      const present = flight.status(dive.now);
      if (JSON.stringify(present) !== status) log.add('status', present, dive.now);
      status = JSON.stringify(present);
      for (const row of rows) history.add(row);
      const batch = concatBytes(rows.map(({ buffer }) => new Uint8Array(buffer)));
      // At the end of time, so that each batch is handed to the writer at once.
      log.add('telemetry', new Float64Array(batch.buffer), Infinity);
    }
  };

  const samples = [];
  let lapses = 0;
  for (let hour = 1; hour <= hours; hour++) {
    const errors = [];
    while (dive.now < 3600 * hour) {
      // Back towards the start, so that the day is spent within the acoustic range.
      const [north, east] = dive.truth.position;
      const heading = Math.atan2(-east, -north) + random.uniform(-1, 1);
      const depth = random.uniform(2, 5);
      dive.command({ type: 'setTarget', dof: 'yaw', value: heading });
      dive.command({ type: 'setTarget', dof: 'z', value: depth }).sticks({ surge: random.pick([0, 0.5]) });
      fly(LEG);
      const { armed, holds } = flight.status(dive.now);
      lapses += Number(!(armed && holds.heading.on && holds.depth.on));
      errors.push(100 * Math.abs(dive.truth.position[2] - depth));
      history.decimate(columns.get('depth'), dive.now - 30, dive.now, 200);
      await breathe();
    }
    const stepUs = 1000 * percentile(times, 0.5);
    const errorCm = percentile(errors, 0.5);
    times = [];
    samples.push({
      ...{ stepUs, errorCm, liveMB: liveMegabytes(), processMB: process.memoryUsage.rss() / MB },
      handles: readdirSync('/proc/self/fd').length,
    });
    console.error(`Hour ${hour}: ${JSON.stringify(samples.at(-1))}`);
  }
  await log.finish();

  const early = samples[Math.min(1, hours - 1)];
  const last = samples.at(-1);
  const over = (key) => last[key] / early[key];
  report(`Memory in hour ${hours} over that in the second`, over('processMB'), '×', { most: 1.1 });
  report("  of the control thread's live objects", over('liveMB'), '×', { most: 1.1 });
  report('  more open handles', last.handles - early.handles, '', { most: 0 });
  report('  time for a control step, median', over('stepUs'), '×');
  report('  error in depth at the end of a leg, median', last.errorCm, 'cm');
  report('  legs on which a hold had dropped', lapses, '', { most: 0 });
  report('  failures of the log', problems.length, '', { most: 0 });
  report('  its size', statSync(path).size / 1e6 / hours, 'MB an hour', { most: 40 });
  await timeOpening(report, dataDir, hours);
}
