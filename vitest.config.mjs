import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { alias: { '@shared': fileURLToPath(new URL('src-shared', import.meta.url)) } },
  test: {
    include: ['src-*/**/*.test.ts'],
    setupFiles: ['e2e/support/seed.ts'],
    testTimeout: 120_000,
    // Some tests fly in real time, and should not compete for the processor with the rest.
    fileParallelism: false,
  },
});
