import { buildSync } from 'esbuild';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { KIND_NAMES } from '../../src-shared/instruments/kinds';
import { scratchFolder, start } from '../support/processes';

/** With how many cases of each the tests run. */
export const FUZZ_TARGETS = {
  bus: 3000,
  replies: 100,
  flv: 5000,
  rtsp: 5000,
  navigation: 5000,
  ...Object.fromEntries(KIND_NAMES.map((kind) => [kind, 3000])),
  vehicle: 300,
  log: 2000,
  parts: 3000,
  tides: 3000,
  pack: 400,
};
const HEAP_MB = 256;
const MEMORY_MB = 1024;
/** Only to end a case that would never finish. */
const HANG_MS = 180_000;

let program;
const bundle = () =>
  buildSync({
    entryPoints: ['e2e/fuzz/main.ts'],
    bundle: true,
    platform: 'node',
    tsconfig: 'tsconfig.json',
    logLevel: 'error',
    // Only a log's writer loads it.
    external: ['@foxglove/wasm-zstd'],
    write: false,
  }).outputFiles[0].contents;

/** Fuzzes one target under a memory cap, for so many `cases` or `seconds`. Rejects if it hangs or its process dies. */
export function fuzz(target, extent) {
  const folder = scratchFolder();
  const outfile = join(folder, 'fuzz.cjs');
  writeFileSync(outfile, (program ??= bundle()));
  const { child, errors } = start(
    'prlimit',
    [
      `--data=${MEMORY_MB * 2 ** 20}`,
      process.execPath,
      `--max-old-space-size=${HEAP_MB}`,
      outfile,
      JSON.stringify({ target, folder, ...extent }),
    ],
    { stdio: ['ignore', 'pipe', 'pipe', 'ipc'] },
  );
  return new Promise((resolve, reject) => {
    let running;
    const watchdog = setTimeout(() => child.kill('SIGKILL'), HANG_MS);
    child.on('message', ({ starting, result }) =>
      result ? resolve(result) : ((running = starting), watchdog.refresh()),
    );
    child.on('close', (code, signal) => {
      clearTimeout(watchdog);
      reject(
        new Error(
          `Case ${running} of ${target} hung or crashed (${signal ?? code}). ${errors().slice(0, 800)}`,
        ),
      );
    });
  });
}
