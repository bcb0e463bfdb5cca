import { expect, test } from '@playwright/test';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { openInBrowser } from './support/console';
import { LINKS, served } from './support/guardian';
import {
  cleanUp,
  ffprobe,
  gstreamerCamera,
  LEADLINE,
  scratchFolder,
  serialPair,
  sleep,
  startSimulator,
  until,
} from './support/processes';
import { tappedSimulator } from './support/tapped-simulator';
import { onWindows, startWindowsNode, useWine, windowsPath, wineTools } from './support/wine';
import { ALONE } from './support/tags';

// Windows' own Node, serial driver and ffmpeg, under Wine. No test here may search the ports.

useWine();
test.afterEach(cleanUp);
test.setTimeout(300_000);

async function plugIn() {
  const pair = await serialPair((await wineTools()).PORT_FOLDER);
  const simulator = await startSimulator('--port', pair.far);
  return { video: simulator.video, pull: async () => (await pair.stop(), simulator.stop()) };
}

/** As `npm start -- serve` does it. */
function serveOnWindows(args, dataDir) {
  const launch = (all) =>
    startWindowsNode([
      windowsPath(resolve('scripts/start.mjs')),
      ...all.map((arg) => (arg === dataDir ? windowsPath(arg) : arg)),
    ]);
  return openInBrowser(args, { dataDir, launch });
}

test('probes a PRO4 on a COM port, names a port that is not there, and doctor finds the old ffmpeg', async () => {
  await plugIn();
  const probed = await onWindows('probe', '--port', 'COM50', '--json');
  expect(JSON.parse(probed.stdout)).toMatchObject({ serialNumber: 'SIM0001', firmware: '2.6.6' });
  expect(await onWindows('probe', '--port', 'COM51')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/There is no port COM51/),
  });
  const { stdout } = await onWindows('doctor', '--json', '--data-dir', windowsPath(scratchFolder()));
  expect(JSON.parse(stdout).checks).toEqual(
    expect.arrayContaining([
      { label: 'ffmpeg', ok: false, detail: expect.stringMatching(/too old/) },
      expect.objectContaining({ label: 'Disk', ok: true }),
    ]),
  );
});

test(
  'flies from a browser on a COM port, and comes back disarmed after the port is pulled',
  ALONE,
  async () => {
    const { pull } = await plugIn();
    const cockpit = await serveOnWindows(['--port', 'COM50'], scratchFolder());
    await cockpit.arm();
    await cockpit.diveTo(1);
    await pull();
    await cockpit.shows(/^Link lost\. Check/);
    await cockpit.shows('DISARMED');
    await plugIn();
    await cockpit.linked();
    await cockpit.shows('DISARMED');
    await cockpit.arm();
    await cockpit.diveTo(0.5);
    // Wine ends a program abruptly, and an armed one would leave its guardian on the next test's port.
    await cockpit.disarm();
  },
);

for (const [signal, fate] of [
  ['SIGKILL', 'ended abruptly'],
  ['SIGSTOP', 'hung'],
])
  test(`its guardian stops the vehicle on a COM port, when it has ${fate}`, ALONE, async () => {
    const vehicle = await LINKS['a serial port']((await wineTools()).PORT_FOLDER);
    const dataDir = scratchFolder();
    const launch = (args) => startWindowsNode([windowsPath(LEADLINE), ...args]);
    const pilot = await served(['--port', 'COM50'], windowsPath(dataDir), launch);
    await pilot.driveUntil(vehicle.thrusting);

    pilot.server.child.kill(signal);
    await until(() => !vehicle.thrusting());
    // Wine lets two programs open one port, so a hung console is not in the guardian's way.
    await pilot.server.stop();
    const note = join(dataDir, 'guardian.json');
    await until(() => existsSync(note) && readFileSync(note, 'utf8').includes('"stopped":true'));
    const next = await served(['--port', 'COM50'], windowsPath(dataDir), launch);
    expect(await until(() => next.state.alarms?.find(({ id }) => id === 'guardian-note')?.text)).toContain(
      fate,
    );
  });

test(
  'records, is killed, recovers and exports, in a data folder with spaces and accents',
  ALONE,
  async () => {
    const { port, wire } = await tappedSimulator();
    const { url } = await gstreamerCamera();
    const dataDir = scratchFolder('Données de plongée ');
    const args = ['--port', port, '--video', url];
    const media = join(dataDir, 'media');
    const killed = await serveOnWindows(args, dataDir);
    await killed.pictureIsLive();
    await killed.arm();
    await killed.button('Record').click();
    await killed.shows(/^Recording 0?0:0[5-9]/);
    await killed.server.stop('SIGKILL');
    await killed.context.close();

    const cockpit = await serveOnWindows(args, dataDir);
    const film = await until(() => readdirSync(media).find((name) => /Z\.mkv$/.test(name)), 60_000);
    await expect
      .poll(async () => Number((await ffprobe(join(media, film))).format?.duration))
      .toBeGreaterThan(4);
    const [log] = readdirSync(join(dataDir, 'dives'))
      .filter((name) => name.endsWith('.mcap'))
      .sort();
    const [table, report] = ['relevé.csv', 'rapport final.html'].map((name) => join(dataDir, name));
    const files = [join(dataDir, 'dives', log), '--csv', table, '--report', report];
    const exported = await onWindows(
      'export',
      ...files.map((arg) => (arg.startsWith('/') ? windowsPath(arg) : arg)),
    );
    expect(exported.status, exported.stderr).toBe(0);
    expect(readFileSync(table, 'utf8').split('\r\n').length).toBeGreaterThan(100);
    expect(readFileSync(report, 'utf8')).toContain('</html>');

    // Wine passes SIGINT on as Ctrl+C.
    await cockpit.arm();
    await cockpit.sticks({ surge: 1 });
    await expect.poll(() => wire.last.thrust).toEqual([50, 50, 0]);
    expect(await cockpit.server.stop('SIGINT')).toBe(0);
    await sleep(100);
    expect(wire.last.stopped).toBe(true);
  },
);
