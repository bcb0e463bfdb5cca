import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { buildIfStale, run } from './prepare.mjs';
import { stageFfmpeg } from './stage-ffmpeg.mjs';

const { values: options } = parseArgs({
  options: {
    win: { type: 'boolean' },
    linux: { type: 'boolean' },
    dir: { type: 'boolean' },
    'stage-only': { type: 'boolean' },
  },
});
const platform = options.win ? 'win32' : options.linux ? 'linux' : process.platform;

function versionOf(runtime) {
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
  return execFileSync(join(runtime, 'electron'), ['-p', 'process.versions.electron'], {
    env,
    encoding: 'utf8',
  }).trim();
}

buildIfStale();
stageFfmpeg(platform, platform === 'win32' ? ['x64', 'arm64'] : ['x64']);

const runtime = process.env.ELECTRON_OVERRIDE_DIST_PATH;
const given = runtime ? [`-c.electronDist=${runtime}`, `-c.electronVersion=${versionOf(runtime)}`] : [];
if (!options['stage-only'])
  run(process.execPath, [
    'node_modules/electron-builder/cli.js',
    platform === 'win32' ? '--win' : '--linux',
    ...(options.dir ? ['--dir'] : []),
    ...given,
  ]);
