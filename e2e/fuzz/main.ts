import { Random } from '../../src-shared/maths/random';
import { peakMegabytes } from '../support/peak-memory';
import { DEVICE_TARGETS } from './device-targets';
import { FILE_TARGETS } from './file-targets';

// One target, in a process of its own. A case is made from its number alone, so `from` repeats a failure.

async function main({ target, folder, from = 0, cases = Infinity, seconds = Infinity }) {
  const attempt = { ...DEVICE_TARGETS, ...FILE_TARGETS }[target](folder);
  const result = { cases: 0, accepted: 0, slowestMs: 0, slowestCase: from, failures: [] };
  for (const end = performance.now() + 1000 * seconds; result.cases < cases && performance.now() < end;) {
    const number = from + result.cases++;
    const before = process.cpuUsage();
    await new Promise((sent) => process.send({ starting: number }, sent));
    try {
      if (await attempt(new Random(number))) result.accepted++;
    } catch (error) {
      if (result.failures.length < 20) result.failures.push(`Case ${number}: ${error.stack.slice(0, 600)}`);
    }
    const ms = process.cpuUsage(before).user / 1000;
    if (ms > result.slowestMs) Object.assign(result, { slowestMs: ms, slowestCase: number });
  }
  process.send({ result: { ...result, peakMB: peakMegabytes() } }, () => process.exit());
}

void main(JSON.parse(process.argv[2]));
