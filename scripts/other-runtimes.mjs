import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { npm, onPath, ROOT } from './prepare.mjs';
import { CACHE, prepareWine } from './wine.mjs';

const FFMPEG_PACKAGE = '@ffmpeg-installer/win32-x64';

/** A program from conda-forge, unless `variable` already names one. It is then named there, for the tests. */
function obtainProgram(variable, program, spec, ...flags) {
  const folder = join(CACHE, variable.toLowerCase());
  const path = process.env[variable] ?? join(folder, program);
  if (!existsSync(path) && onPath('micromamba'))
    spawnSync('micromamba', ['create', '-y', '-q', ...flags, '-c', 'conda-forge', '-p', folder, spec], {
      stdio: ['ignore', 'ignore', 'inherit'],
    });
  if (existsSync(path)) return (process.env[variable] = path);
  console.error(
    `MISSING: the tests that need ${variable} are skipped. Install micromamba, or set it to a ${program} of ${spec}.`,
  );
}

/** A build from 2018. It is for tests only: packaging refuses it. */
function windowsFfmpeg() {
  const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
  const folder = join(CACHE, 'windows-ffmpeg');
  const program = join(folder, 'node_modules', FFMPEG_PACKAGE, 'ffmpeg.exe');
  const flags = ['--force', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  if (!existsSync(program))
    npm([
      'install',
      `${FFMPEG_PACKAGE}@${packages[`node_modules/${FFMPEG_PACKAGE}`].version}`,
      '--prefix',
      folder,
      ...flags,
    ]);
  return program;
}

/** Fetches the newest Node and ffmpeg, MediaMTX, and what the Windows tests run under Wine. */
export function obtainOtherRuntimes() {
  obtainProgram('LEADLINE_NEW_NODE', 'bin/node', 'nodejs>=26.4');
  obtainProgram('LEADLINE_NEW_FFMPEG', 'bin/ffmpeg', 'ffmpeg=*=gpl*');
  obtainProgram('LEADLINE_MEDIAMTX', 'bin/mediamtx', 'mediamtx');
  if (process.arch !== 'x64')
    return console.error('MISSING: the Windows tests are skipped, since they need an x64 computer.');
  if (!obtainProgram('LEADLINE_WINDOWS_NODE', 'node.exe', 'nodejs=22', '--platform', 'win-64')) return;
  prepareWine();
  process.env.LEADLINE_WINDOWS_FFMPEG = windowsFfmpeg();
}
