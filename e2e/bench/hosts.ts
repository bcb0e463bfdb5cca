import { _electron } from '@playwright/test';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launchBrowser, openInBrowser, openInElectron, QUIET_BROWSER } from '../support/console';
import { defer, scratchFolder } from '../support/processes';

// In each host, `open` starts the console, and `openEmpty` gives a page of the same size to compare it with.

const EMPTY_APP = `const { app, BrowserWindow } = require('electron');
  const options = { width: 1280, height: 800, webPreferences: { spellcheck: false } };
  app.whenReady().then(() => new BrowserWindow(options).loadURL('data:text/html,<p>empty'));`;

export const BROWSER = {
  open: openInBrowser,
  openEmpty: async () => (await launchBrowser()).newPage({ viewport: { width: 1280, height: 800 } }),
};

export const DESKTOP = {
  open: openInElectron,
  async openEmpty() {
    const script = join(scratchFolder(), 'empty.cjs');
    writeFileSync(script, EMPTY_APP);
    const app = await _electron.launch({
      executablePath: process.env.LEADLINE_ELECTRON,
      args: [script, ...QUIET_BROWSER, '--disable-gpu'],
    });
    const main = app.process();
    defer(() => (main.kill('SIGTERM'), once(main, 'exit')));
    const page = await app.firstWindow();
    await page.getByText('empty').waitFor();
    return page;
  },
};
