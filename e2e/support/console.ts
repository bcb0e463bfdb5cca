import { _electron, chromium, expect, test } from '@playwright/test';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { defer, scratchFolder, startLeadline, stopProcess, until } from './processes';
import { DISARMED_BY_A_STALL } from './stalls';
import { tappedSimulator } from './tapped-simulator';

export const QUIET_BROWSER = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];
export const BUTTONS = {
  a: 0,
  b: 1,
  x: 2,
  y: 3,
  lb: 4,
  rb: 5,
  lt: 6,
  rt: 7,
  back: 8,
  start: 9,
  shift: 10,
  up: 12,
  down: 13,
  left: 14,
  right: 15,
};

/** Runs in the page. `window.pads` is then what the Gamepad API reports. */
export function installPads(count) {
  window.makePad = (index, id = 'Scripted pad (STANDARD GAMEPAD)', mapping = 'standard', axes = 4) => ({
    ...{ id, index, mapping, connected: true, timestamp: 0 },
    axes: Array(axes).fill(0),
    buttons: Array.from({ length: 17 }, () => ({ pressed: false, value: 0 })),
  });
  window.pads = Array.from({ length: count }, (_, index) => window.makePad(index));
  navigator.getGamepads = () => window.pads;
  // On the page's own timer, which comes after those that read the pads however busy the page is.
  window.padsRead = () => new Promise((resolve) => setTimeout(resolve, 120));
}

/** The console as a pilot handles it. */
export class Cockpit {
  errors = [];

  constructor(
    public page,
    public dataDir,
  ) {
    page.on('pageerror', (error) => this.errors.push(error.message));
    page.on('console', (message) => {
      if (message.type() === 'error') this.errors.push(`${message.text()}, at ${message.location().url}`);
    });
  }

  button(name, scope = this.page) {
    return scope.getByRole('button', { name, exact: true });
  }

  field(name) {
    return this.page.getByRole('textbox', { name, exact: true });
  }

  async type(name, text) {
    await this.field(name).fill(text);
    await this.field(name).press('Enter');
  }

  async open(pageName, tab) {
    await this.button(pageName, this.page.getByRole('navigation')).click();
    if (tab) await this.tab(tab);
  }

  tab(name) {
    return this.page.getByRole('tab', { name, exact: true }).click();
  }

  shows(text) {
    return expect(this.page.getByText(text, { exact: typeof text === 'string' }).first()).toBeVisible({
      timeout: 60_000,
    });
  }

  async linked() {
    await expect(this.page.getByRole('group', { name: 'Link', exact: true })).toContainText(
      /(Good|Fair|Poor) link/,
      {
        timeout: 30_000,
      },
    );
    await expect(this.page.getByLabel('Heading', { exact: true }).first()).toHaveText(/\d°/, {
      timeout: 30_000,
    });
  }

  pictureIsLive() {
    return expect(this.page.getByLabel('Live video')).not.toHaveClass(/stale/, { timeout: 30_000 });
  }

  /** The worker that decodes and draws the video. */
  painter() {
    return until(() => this.page.workers()[0]);
  }

  async arm() {
    await this.linked();
    await this.button('Arm').click();
    await this.shows('ARMED');
  }

  async disarm() {
    await this.button('Disarm').click();
    await this.shows('DISARMED');
  }

  /** Returns when the window has seen the pad, since a button that is down at first sight is not a press. */
  plugIn(...pad) {
    return this.page.evaluate((made) => (window.pads.push(window.makePad(...made)), window.padsRead()), pad);
  }

  /** Moves an axis of the first pad through these values, each of which the window sees. */
  move(axis, ...values) {
    return this.page.evaluate(
      async ([number, path]) => {
        for (const value of path) {
          window.pads[0].axes[number] = value;
          await window.padsRead();
        }
      },
      [axis, values],
    );
  }

  sticks({ sway = 0, surge = 0, yaw = 0, heave = 0 }, pad = 0) {
    return this.page.evaluate(
      ([index, axes]) => void (window.pads[index].axes = axes),
      [pad, [sway, -surge, yaw, heave]],
    );
  }

  /** Puts a button down or up, or each in turn. The window sees every state. */
  hold(button, pressed, pad = 0) {
    return this.page.evaluate(
      async ([index, number, states]) => {
        for (const down of states) {
          window.pads[index].buttons[number].pressed = down;
          await window.padsRead();
        }
      },
      [pad, BUTTONS[button] ?? button, [pressed].flat()],
    );
  }

  press(button, pad = 0) {
    return this.hold(button, [true, false], pad);
  }

  async pressShifted(button) {
    await this.hold('shift', true);
    await this.press(button);
    await this.hold('shift', false);
  }

  async reading(name, scope = this.page) {
    return parseFloat(
      (await scope.getByLabel(name, { exact: true }).first().textContent()).replace('−', '-'),
    );
  }

  /** Holds the sticks until `done`. If a stall of this computer disarms it, it arms again as a pilot would. */
  async flyUntil(sticks, done) {
    await this.sticks(sticks);
    const look = async () => {
      const stalled = (await this.page.getByText(DISARMED_BY_A_STALL).count()) > 0;
      if (stalled && (await this.button('Arm').isVisible())) {
        await this.sticks({});
        await this.arm();
        await this.sticks(sticks);
      }
      return done();
    };
    await expect.poll(look, { timeout: 60_000, intervals: [100] }).toBe(true);
    await this.sticks({});
  }

  async diveTo(depth) {
    await this.sticks({ heave: 1 });
    await expect
      .poll(() => this.reading('Depth'), { timeout: 30_000, intervals: [100] })
      .toBeGreaterThan(depth);
    await this.sticks({});
  }

  /** The live picture, shrunk to a few hundred colour values. */
  picture() {
    return this.page.getByLabel('Live video').evaluate((canvas) => {
      const context = new OffscreenCanvas(24, 16).getContext('2d');
      context.drawImage(canvas, 0, 0, 24, 16);
      return [...context.getImageData(0, 0, 24, 16).data];
    });
  }

  async pictureChangesFrom(before, by = 3) {
    const difference = async () =>
      (await this.picture()).reduce((total, value, i) => total + Math.abs(value - before[i]), 0) /
      before.length;
    await expect.poll(difference, { timeout: 20_000 }).toBeGreaterThan(by);
  }
}

/** A data folder with these settings, and these other files. */
export function folderWith(settings, files = {}) {
  const dataDir = scratchFolder();
  for (const [name, content] of Object.entries({
    'settings.json': JSON.stringify({ version: 1, ...settings }),
    ...files,
  })) {
    mkdirSync(dirname(join(dataDir, name)), { recursive: true });
    writeFileSync(join(dataDir, name), content);
  }
  return dataDir;
}

const startChromium = (switches = []) =>
  chromium.launch({
    executablePath: process.env.LEADLINE_BROWSER,
    args: [...QUIET_BROWSER, '--disable-gpu', ...switches],
  });

export async function launchBrowser(switches?) {
  const browser = await startChromium(switches);
  defer(() => browser.close());
  return browser;
}

let sharedBrowser;

/** A worker's tests share one browser, which Playwright ends with the worker. A benchmark measures a fresh one. */
const browserWith = (switches) =>
  switches || !process.env.TEST_WORKER_INDEX ? launchBrowser(switches) : (sharedBrowser ??= startChromium());

/** The simulator without its camera, which takes most of a core. What is given as the video is no address. */
export const SIM_WITHOUT_PICTURE = ['--sim', '--video', 'none'];

export async function openInBrowser(
  args = ['--sim'],
  { dataDir = scratchFolder(), pads = 1, script, launch = startLeadline, switches, ...contextOptions } = {},
) {
  const server = launch(['serve', '--data-dir', dataDir, ...args]);
  const browser = await browserWith(switches);
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...contextOptions });
  defer(() => context.close());
  context.setDefaultTimeout(20_000);
  await context.addInitScript(installPads, pads);
  if (script) await context.addInitScript(script);
  const cockpit = new Cockpit(await context.newPage(), dataDir);
  const url = await server.firstLine;
  await cockpit.page.goto(url);
  return Object.assign(cockpit, { server, url, context, browser });
}

export async function openInElectron(
  args = ['--sim'],
  { dataDir = scratchFolder(), executablePath, env, bypassCSP } = {},
) {
  const app = await _electron.launch({
    executablePath: executablePath ?? process.env.LEADLINE_ELECTRON,
    args: [
      ...(executablePath ? [] : ['.']),
      ...QUIET_BROWSER,
      '--disable-gpu',
      '--data-dir',
      dataDir,
      ...args,
    ],
    env,
    bypassCSP,
  });
  const main = app.process();
  defer(() => stopProcess(main));
  const cockpit = new Cockpit(await app.firstWindow(), dataDir);
  await cockpit.button('Arm').waitFor();
  await cockpit.page.evaluate(installPads, 1);
  return Object.assign(cockpit, { app, main });
}

/** Playwright cannot hand the oldest runtime its `electron` module, so the script fetches it. */
export const inMainOf =
  ({ app }) =>
  (script) =>
    app.evaluate(
      `(({ BrowserWindow, globalShortcut, powerMonitor }) => { const [window] = BrowserWindow.getAllWindows(); return ${script}; })(process.mainModule.require('electron'))`,
    );

export const needsElectron = () =>
  test.skip(!process.env.LEADLINE_ELECTRON, 'Electron could not be had on this computer.');

/** An armed console, and all that it sends to the vehicle. It has a picture only if it is given a camera. */
export async function onTheWire(open, options?, camera?) {
  const simulator = await tappedSimulator();
  const cockpit = await open(['--port', simulator.port, ...(camera ? ['--video', camera.url] : [])], options);
  const sends = (thrust) =>
    expect.poll(() => simulator.wire.last.thrust, { intervals: [20] }).toEqual(thrust);
  await cockpit.arm();
  return { simulator, cockpit, sends };
}
