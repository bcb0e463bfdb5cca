import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = join(dirname(fileURLToPath(import.meta.url)), '..');

export const onPath = (name) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);

export function refuse(message) {
  console.error(message);
  process.exit(1);
}

/** Runs a program in the project's folder, and ends this process if it fails. */
export function run(program, args, options = {}) {
  const { status, error } = spawnSync(program, args, { cwd: ROOT, stdio: 'inherit', ...options });
  if (error) console.error(`Cannot run ${program}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

const modifiedAt = (...parts) =>
  existsSync(join(ROOT, ...parts)) ? statSync(join(ROOT, ...parts)).mtimeMs : 0;

/** Standard output is left to the command that the user asked for. */
const QUIETLY = { stdio: ['ignore', 2, 2] };

/** On Windows npm is a batch file, so its script is run directly where that is known. */
export function npm(args) {
  if (/npm-cli\.js$/.test(process.env.npm_execpath ?? ''))
    run(process.execPath, [process.env.npm_execpath, ...args], QUIETLY);
  else run('npm', args, { ...QUIETLY, shell: process.platform === 'win32' });
}

export function install() {
  const upToDate = modifiedAt('node_modules', '.package-lock.json') >= modifiedAt('package-lock.json') - 5000;
  const hasTools = existsSync(join(ROOT, 'node_modules', 'esbuild'));
  if (hasTools && (upToDate || process.env.npm_lifecycle_event === 'prepare')) return;
  console.error('Installing dependencies.');
  // No dependency needs its install script, and ours would call this again.
  npm([
    'ci',
    '--include=dev',
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
    '--global=false',
    '--dry-run=false',
  ]);
}

export function buildIfStale() {
  install();
  const sources = ['src-main', 'src-renderer', 'src-shared'].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).map((name) => modifiedAt(folder, name)),
  );
  const builtAt = modifiedAt('dist', 'THIRD-PARTY-LICENCES.txt');
  if (builtAt < Math.max(modifiedAt('package-lock.json'), ...sources))
    run(process.execPath, ['scripts/build.mjs'], QUIETLY);
}
