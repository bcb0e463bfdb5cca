import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { obtainOtherRuntimes } from './other-runtimes.mjs';
import { buildIfStale, ROOT, run } from './prepare.mjs';
import { obtainTools, withDisplay } from './tools.mjs';

const VITEST = ['node_modules/vitest/vitest.mjs', 'run'];
const PLAYWRIGHT = ['node_modules/@playwright/test/cli.js', 'test', '--config', 'e2e/playwright.config.ts'];

/** What runs only on Linux, and why. */
const NEEDS_LINUX = {
  'src-main/cli/**': 'pseudo-terminals from socat, and POSIX signals',
  'src-main/link/**': 'pseudo-terminals from socat',
  'src-main/station/{station,ros,instruments,sonar,jobs}.test.ts':
    'pseudo-terminals from socat, and POSIX signals',
  'src-main/{video/{video,cameras},recording/recording,delivery/export}.test.ts': 'GStreamer and ffprobe',
  '{src-main/{charts/charts,station/position},src-shared/navigation/geodesy}.test.ts': 'GDAL',
  'src-main/{reports/reports,jobs/hand-over}.test.ts': 'LibreOffice, Poppler, tar and sha256sum',
  'src-main/camera/**': 'ffprobe',
  'e2e/fuzz/**': 'prlimit',
  'e2e/*.spec.ts': 'Xvfb for the window tests, and Wine for the Windows ones',
};

/** The real-time tests mostly wait, so the clockless ones run meanwhile, at the lowest priority. They print afterwards. */
async function runUnitTests() {
  const start = (project, niceness, stdio) =>
    spawn('nice', ['-n', niceness, process.execPath, ...VITEST, '--project', project], { cwd: ROOT, stdio });
  const real = start('real', '0', 'inherit');
  const clockless = start('clockless', '19', ['ignore', 'pipe', 'pipe']);
  const printed = Promise.all([clockless.stdout, clockless.stderr].map(text));
  const endings = await Promise.all([real, clockless].map((child) => once(child, 'exit')));
  const report = (await printed).join('');
  await new Promise((written) => process.stdout.write(report, written));
  if (endings.some(([status]) => status !== 0)) process.exit(1);
}

buildIfStale();
if (process.platform === 'linux') {
  obtainTools();
  obtainOtherRuntimes();
  await runUnitTests();
  run(...withDisplay(process.execPath, ...PLAYWRIGHT, '--grep=@shares', '--workers=2', '--fully-parallel'));
  run(...withDisplay(process.execPath, ...PLAYWRIGHT, '--grep-invert=@shares'));
} else {
  const left = Object.entries(NEEDS_LINUX).map(([files, need]) => `  ${files}: needs ${need}`);
  process.on('exit', () => console.error(`NOT RUN here, since they need Linux:\n${left.join('\n')}`));
  run(process.execPath, [
    ...VITEST,
    ...Object.keys(NEEDS_LINUX).map((files) => `--exclude=${files}`),
    ...process.argv.slice(2),
  ]);
}
