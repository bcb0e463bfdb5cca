import { linkSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../src-shared/maths/random';
import { percentile } from '../../src-shared/maths/scalar';
import { paperworkThread } from '../../src-main/exports/paperwork-thread';
import { loadCompressor } from '../../src-main/log/zstd';
import { writeDive } from '../support/dives';
import { peakMegabytes } from '../support/peak-memory';
import { defer, LEADLINE, runProgram, scratchFolder } from '../support/processes';

const HOURS = 12;
const PEAK_REPORTER = `process.on('exit', () => console.error((${peakMegabytes})()));`;

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Of the dive called `long`. */
export async function timeOpening(report, dataDir, hours) {
  const paperwork = paperworkThread(dataDir);
  defer(() => paperwork.close());
  const seek = (time) => paperwork.archive.read({ id: 'long', from: Math.max(0, time - 30), to: time + 20 });
  const opening = await timed(() => paperwork.archive.open('long').then(() => seek(0)));
  report(`A log of ${hours} hours opens in`, opening, 'ms', { most: 3000 });
  const random = new Random(1);
  const seeks = [];
  for (let i = 0; i < 30; i++) seeks.push(await timed(() => seek(random.uniform(0, 3600 * hours))));
  report('  slowest of 30 seeks', Math.max(...seeks), 'ms', { most: 300 });
}

export async function dives(report, { runs }) {
  const dataDir = scratchFolder();
  const compress = await loadCompressor();
  const folder = join(dataDir, 'dives');
  mkdirSync(folder);
  writeDive(join(folder, 'long.mcap'), 3600 * HOURS, { compress });
  await timeOpening(report, dataDir, HOURS);

  writeDive(join(folder, '0.mcap'), 600, { compress });
  for (let i = 1; i < 999; i++) linkSync(join(folder, '0.mcap'), join(folder, `${i}.mcap`));
  const lists = { 'never seen before': [], 'at a later start': [] };
  for (let run = 0; run < runs; run++) {
    rmSync(join(dataDir, 'cache'), { recursive: true, force: true });
    for (const times of Object.values(lists)) {
      const fresh = paperworkThread(dataDir);
      times.push(await timed(() => fresh.archive.list()));
      await fresh.close();
    }
  }
  for (const [when, times] of Object.entries(lists))
    report(`1,000 dives are listed, ${when}, in`, percentile(times, 0.5), 'ms', { most: 1000 });

  const peakOf = async (minutes) => {
    const reporter = `data:text/javascript,${encodeURIComponent(PEAK_REPORTER)}`;
    const log = writeDive(join(folder, `${minutes} minutes.mcap`), 60 * minutes, { compress });
    const command = [LEADLINE, 'export', log, '--csv', join(folder, 'out.csv')];
    return Number((await runProgram(process.execPath, ['--import', reporter, ...command])).stderr);
  };
  const short = await peakOf(6);
  const long = await peakOf(60);
  report('Peak memory of a CSV export, 6 minutes', short, 'MB');
  report('  60 minutes over 6', long / short, '×', { most: 1.1 });
}
