import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { buildIfStale, npm, ROOT, run } from './prepare.mjs';

const { values: options } = parseArgs({
  options: {
    win: { type: 'boolean' },
    linux: { type: 'boolean' },
    dir: { type: 'boolean' },
    'stage-only': { type: 'boolean' },
  },
});
const platform = options.win ? 'win32' : options.linux ? 'linux' : process.platform;

/** The ffmpeg for a target: LEADLINE_FFMPEG, or else the npm package's for it, fetched if it is not installed. */
function stageFfmpeg(arch) {
  const program = platform === 'win32' ? 'ffmpeg.exe' : 'ffmpeg';
  const staged = join(ROOT, 'release', 'ffmpeg', `${platform}-${arch}`, program);
  mkdirSync(join(staged, '..'), { recursive: true });
  // There is no such package for Windows on Arm, which runs the x64 program instead.
  const name = `@ffmpeg-installer/${platform}-x64`;
  const present =
    process.env.LEADLINE_FFMPEG ??
    [join(ROOT, 'node_modules', name, program), join(staged, '..', '..', `${platform}-x64`, program)].find(
      existsSync,
    );
  if (present && present !== staged) copyFileSync(present, staged);
  if (!present) {
    const { version } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8')).packages[
      `node_modules/${name}`
    ];
    const folder = mkdtempSync(join(tmpdir(), 'leadline-ffmpeg-'));
    npm([
      'install',
      `${name}@${version}`,
      '--prefix',
      folder,
      '--force',
      '--ignore-scripts',
      '--no-audit',
      '--no-fund',
      '--loglevel=error',
    ]);
    copyFileSync(join(folder, 'node_modules', name, program), staged);
    rmSync(folder, { recursive: true });
  }
  chmodSync(staged, 0o755);
}

function versionOf(runtime) {
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
  return execFileSync(join(runtime, 'electron'), ['-p', 'process.versions.electron'], {
    env,
    encoding: 'utf8',
  }).trim();
}

buildIfStale();
for (const arch of platform === 'win32' ? ['x64', 'arm64'] : ['x64']) stageFfmpeg(arch);

const runtime = process.env.ELECTRON_OVERRIDE_DIST_PATH;
const given = runtime ? [`-c.electronDist=${runtime}`, `-c.electronVersion=${versionOf(runtime)}`] : [];
if (!options['stage-only'])
  run(process.execPath, [
    'node_modules/electron-builder/cli.js',
    platform === 'win32' ? '--win' : '--linux',
    ...(options.dir ? ['--dir'] : []),
    ...given,
  ]);
