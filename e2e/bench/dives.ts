import { statSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../src-shared/maths/random';
import { ArchiveThread } from '../../src-main/dives/archive-thread';
import { writeDive } from '../support/dives';
import { peakMegabytes } from '../support/peak-memory';
import { defer, LEADLINE, runProgram, scratchFolder } from '../support/processes';

const HOURS = 4;
const PEAK_REPORTER = `process.on('exit', () => console.error((${peakMegabytes})()));`;

export async function dives(report) {
  const folder = scratchFolder();
  const path = writeDive(join(folder, 'long.mcap'), 3600 * HOURS);
  const archive = new ArchiveThread(folder);
  defer(() => archive.close());
  const timed = async (work) => {
    const start = performance.now();
    await work();
    return performance.now() - start;
  };
  const seek = (time) => archive.call('read', { id: 'long', from: Math.max(0, time - 30), to: time + 20 });
  report('A four-hour log', statSync(path).size / 1e9, 'GB');
  report('  opens in', await timed(() => archive.call('open', 'long').then(() => seek(0))), 'ms', {
    most: 2000,
  });
  const [random, seeks] = [new Random(1), []];
  for (let i = 0; i < 30; i++) seeks.push(await timed(() => seek(random.uniform(0, 3600 * HOURS))));
  report('  slowest of 30 seeks', Math.max(...seeks), 'ms', { most: 200 });

  const peakOf = async (minutes) => {
    const reporter = `data:text/javascript,${encodeURIComponent(PEAK_REPORTER)}`;
    const log = writeDive(join(folder, `${minutes}.mcap`), 60 * minutes);
    const command = [LEADLINE, 'export', log, '--csv', join(folder, 'out.csv')];
    return Number((await runProgram(process.execPath, ['--import', reporter, ...command])).stderr);
  };
  for (const minutes of [6, 24]) {
    const [short, long] = [await peakOf(minutes), await peakOf(10 * minutes)];
    report(`Peak memory of a CSV export, ${minutes} minutes`, short, 'MB');
    report(`  ${10 * minutes} minutes over ${minutes}`, long / short, '×', { most: 1.1 });
  }
}
