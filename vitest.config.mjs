import { build } from 'esbuild';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

/** Nothing in them happens in real time, so they can make do with the processor time that is left over. */
const CLOCKLESS = [
  'src-{shared,renderer}/**/*.test.ts',
  'src-main/{flight,maps,exports,records}/**/*.test.ts',
  'scripts/*.test.ts',
  'e2e/fuzz/*.test.ts',
];

/** Vitest reaches every import through a getter, which makes hours of simulated flight a quarter slower. */
const bundleFlights = {
  name: 'bundle-flights',
  async load(id) {
    if (!/src-main\/flight\/.*\.test\.ts$/.test(id)) return undefined;
    const { outputFiles } = await build({
      entryPoints: [id],
      outfile: `${id}.js`,
      bundle: true,
      format: 'esm',
      platform: 'node',
      packages: 'external',
      sourcemap: 'external',
      write: false,
    });
    const [map, code] = outputFiles.map(({ text }) => text);
    return { code, map };
  },
};

export default defineConfig({
  resolve: { alias: { '@shared': fileURLToPath(new URL('src-shared', import.meta.url)) } },
  test: {
    setupFiles: ['e2e/support/seed.ts'],
    tags: [
      { name: 'slow', description: 'Takes long, needs a large tool, or needs a computer that never stalls.' },
    ],
    // Loading the station afresh for each file takes longer than most files do. So a test undoes whatever it replaces.
    isolate: false,
    // The simulator makes much short-lived garbage.
    execArgv: ['--min-semi-space-size=32', '--max-semi-space-size=64'],
    // A limit only ends a test that would otherwise hang.
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        plugins: [bundleFlights],
        test: { name: 'clockless', include: CLOCKLESS, testTimeout: 1_200_000 },
      },
      {
        extends: true,
        test: { name: 'real', include: ['src-*/**/*.test.ts'], exclude: CLOCKLESS, testTimeout: 120_000 },
      },
    ],
  },
});
