import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { buildIfStale, run } from './prepare.mjs';
import { stageFfmpeg } from './stage-ffmpeg.mjs';

// Whatever follows `--` goes to electron-builder.
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    win: { type: 'boolean' },
    linux: { type: 'boolean' },
    dir: { type: 'boolean' },
    'stage-only': { type: 'boolean' },
  },
});
const platform = options.win ? 'win32' : options.linux ? 'linux' : process.platform;

/** An Electron that is given in place of the download, if it is one for the target. */
function givenRuntime() {
  const runtime = process.env.ELECTRON_OVERRIDE_DIST_PATH ?? '';
  const program = join(runtime, platform === 'win32' ? 'electron.exe' : 'electron');
  if (!runtime || !existsSync(program)) return [];
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
  const version = existsSync(join(runtime, 'version'))
    ? readFileSync(join(runtime, 'version'), 'utf8')
    : execFileSync(program, ['-p', 'process.versions.electron'], { env, encoding: 'utf8' });
  return [`-c.electronDist=${runtime}`, `-c.electronVersion=${version.trim()}`];
}

buildIfStale();
stageFfmpeg(platform, platform === 'win32' ? ['x64', 'arm64'] : ['x64']);
if (!options['stage-only'])
  run(process.execPath, [
    'node_modules/electron-builder/cli.js',
    platform === 'win32' ? '--win' : '--linux',
    ...(options.dir ? ['--dir'] : []),
    ...givenRuntime(),
    ...positionals,
  ]);
