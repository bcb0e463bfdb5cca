import { buildIfStale, ROOT, run } from './prepare.mjs';
import { obtainAllTools, withDisplay } from './tools.mjs';

buildIfStale();
obtainAllTools({ wholeBrowser: true });
const { build } = await import('esbuild');
const outfile = 'node_modules/.cache/leadline-bench.cjs';
await build({
  absWorkingDir: ROOT,
  entryPoints: ['e2e/bench/main.ts'],
  outfile,
  bundle: true,
  platform: 'node',
  tsconfig: 'tsconfig.json',
  external: ['@playwright/test', 'esbuild', 'serialport', '@foxglove/wasm-zstd'],
  logLevel: 'error',
});
run(...withDisplay(process.execPath, outfile, ...process.argv.slice(2)));
