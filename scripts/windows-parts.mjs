import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { npm, onPath, ROOT } from './prepare.mjs';
import { CACHE, prepareWine } from './wine.mjs';

const FFMPEG_PACKAGE = '@ffmpeg-installer/win32-x64';

/** Windows' own Node, from conda-forge, unless LEADLINE_WINDOWS_NODE names a node.exe. */
function windowsNode() {
  const folder = join(CACHE, 'windows-node');
  const program = process.env.LEADLINE_WINDOWS_NODE ?? join(folder, 'node.exe');
  if (!existsSync(program) && onPath('micromamba')) {
    const args = [
      'create',
      '-y',
      '-q',
      '--platform',
      'win-64',
      '-c',
      'conda-forge',
      '-p',
      folder,
      'nodejs=22',
    ];
    spawnSync('micromamba', args, { stdio: ['ignore', 'ignore', 'inherit'] });
  }
  return existsSync(program) ? program : undefined;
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

/** Fetches what the Windows tests run under Wine, and tells them through the environment. */
export function obtainWindowsParts() {
  const node = process.arch === 'x64' ? windowsNode() : undefined;
  if (!node)
    return console.error(
      "MISSING: Windows' Node could not be had, so the Windows tests are skipped. On an x64 computer, install micromamba or set LEADLINE_WINDOWS_NODE to a node.exe.",
    );
  prepareWine();
  Object.assign(process.env, { LEADLINE_WINDOWS_NODE: node, LEADLINE_WINDOWS_FFMPEG: windowsFfmpeg() });
}
