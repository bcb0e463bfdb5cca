import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { install, ROOT } from './prepare.mjs';

install();
const { build } = await import('esbuild');
const { licenceNotices } = await import('./licences.mjs');

const common = {
  absWorkingDir: ROOT,
  bundle: true,
  metafile: true,
  logLevel: 'warning',
  tsconfig: 'tsconfig.json',
  legalComments: 'none',
};
// The oldest runtime that the desktop tests use has Node 18 and Chromium 114.
const node = {
  ...common,
  platform: 'node',
  format: 'cjs',
  target: 'node18',
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  // Node's import() cannot see into Electron's archive, so it is compiled to require().
  supported: { 'dynamic-import': false },
  minifyWhitespace: true,
  minifySyntax: true,
  external: ['electron', 'serialport', 'bufferutil', 'utf-8-validate'],
};

rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
const results = await Promise.all([
  build({
    ...node,
    entryPoints: { leadline: 'src-main/cli/main.ts' },
    banner: { js: '#!/usr/bin/env node' },
  }),
  build({
    ...node,
    entryPoints: {
      desktop: 'src-main/desktop/main.ts',
      preload: 'src-main/desktop/preload.ts',
      'flight-worker': 'src-main/flight/flight-worker.ts',
      'simulator-worker': 'src-main/simulator/simulator-worker.ts',
      'camera-worker': 'src-main/simulator/camera/camera-worker.ts',
      'log-worker': 'src-main/dives/log-worker.ts',
      'archive-worker': 'src-main/dives/archive-worker.ts',
    },
  }),
  build({
    ...common,
    entryPoints: {
      console: 'src-renderer/main.tsx',
      painter: 'src-renderer/video/painter-worker.ts',
      index: 'src-renderer/index.html',
      icon: 'assets/icon.svg',
    },
    outdir: 'dist/renderer',
    target: 'chrome114',
    format: 'esm',
    splitting: true,
    minify: true,
    loader: { '.html': 'copy', '.svg': 'copy', '.woff2': 'file' },
    define: { 'process.env.NODE_ENV': '"production"' },
  }),
]);
writeFileSync(
  join(ROOT, 'dist', 'THIRD-PARTY-LICENCES.txt'),
  licenceNotices(results.flatMap(({ metafile }) => Object.keys(metafile.inputs))),
);
