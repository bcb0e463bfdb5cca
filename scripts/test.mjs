import { obtainOtherRuntimes } from './other-runtimes.mjs';
import { buildIfStale, run } from './prepare.mjs';
import { obtainTools, withDisplay } from './tools.mjs';

const VITEST = ['node_modules/vitest/vitest.mjs', 'run'];
const PLAYWRIGHT = ['node_modules/@playwright/test/cli.js', 'test', '--config', 'e2e/playwright.config.ts'];

/** What runs only on Linux, and why. */
const NEEDS_LINUX = {
  'src-main/cli/**': 'pseudo-terminals from socat, and POSIX signals',
  'src-main/link/**': 'pseudo-terminals from socat',
  'src-main/station/{station,ros}.test.ts': 'pseudo-terminals from socat, and POSIX signals',
  'src-main/video/video.test.ts': "GStreamer's RTSP server",
  'src-main/camera/**': 'ffprobe',
  'e2e/*.spec.ts': 'Xvfb for the window tests, and Wine for the Windows ones',
};

buildIfStale();
if (process.platform === 'linux') {
  obtainTools();
  obtainOtherRuntimes();
  run(process.execPath, VITEST);
  run(...withDisplay(process.execPath, ...PLAYWRIGHT));
} else {
  const left = Object.entries(NEEDS_LINUX).map(([files, need]) => `  ${files}: needs ${need}`);
  process.on('exit', () => console.error(`NOT RUN here, since they need Linux:\n${left.join('\n')}`));
  run(process.execPath, [
    ...VITEST,
    ...Object.keys(NEEDS_LINUX).map((files) => `--exclude=${files}`),
    ...process.argv.slice(2),
  ]);
}
