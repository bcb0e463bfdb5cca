import { fuzz, FUZZ_TARGETS } from '../fuzz/fuzz';

const SECONDS = 30;

export async function fuzzing(report) {
  for (const target of Object.keys(FUZZ_TARGETS)) {
    const { cases, failures, slowestMs, peakMB } = await fuzz(target, { seconds: SECONDS });
    for (const failure of failures) console.error(failure);
    report(`Fuzzing ${target} for ${SECONDS} s`, cases, 'cases');
    report('  failures', failures.length, '', { most: 0 });
    report('  slowest case', slowestMs, 'ms', { most: 1000 });
    report('  peak memory', peakMB, 'MB');
  }
}
