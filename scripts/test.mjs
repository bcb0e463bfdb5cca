import { buildIfStale, run } from './prepare.mjs';
import { obtainTools, withDisplay } from './tools.mjs';

buildIfStale();
obtainTools();
run(process.execPath, ['node_modules/vitest/vitest.mjs', 'run']);
run(
  ...withDisplay(
    process.execPath,
    'node_modules/@playwright/test/cli.js',
    'test',
    '--config',
    'e2e/playwright.config.ts',
  ),
);
