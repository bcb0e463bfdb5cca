import { chromium, expect, test } from '@playwright/test';
import Ajv from 'ajv';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

import { parse } from 'yaml';
import { safeFileName } from '../src-main/system/files';
import { Cockpit, installPads, openInBrowser, QUIET_BROWSER } from './support/console';
import { guardianOf, LINKS } from './support/guardian';
import { doTheLesson } from './support/lesson';
import {
  cleanUp,
  defer,
  descendantsOf,
  runProgram,
  scratchFolder,
  start,
  startLeadline,
  until,
} from './support/processes';
import { ALONE, QUICK } from './support/tags';

test.afterEach(cleanUp);
test.setTimeout(600_000);

async function succeeds(program, args, options?) {
  const result = await runProgram(program, args, options);
  expect(result.status, result.stdout + result.stderr).toBe(0);
  return result.stdout;
}

test('the package configuration meets its schema', QUICK, () => {
  const schema = JSON.parse(readFileSync('node_modules/app-builder-lib/scheme.json', 'utf8'));
  const validate = new Ajv({ strict: false }).compile(schema);
  expect([validate(parse(readFileSync('electron-builder.yml', 'utf8'))), validate.errors]).toEqual([
    true,
    null,
  ]);
});

test('assumes no POSIX shell or file names', QUICK, () => {
  for (const script of Object.values(JSON.parse(readFileSync('package.json', 'utf8')).scripts))
    expect(script).not.toMatch(/\b(rm|cp|mkdir|export|bash|sh)\b|[$']|^\w+=/);
  expect(['a:b?.jpg', 'CON.txt', '..\\..\\up. ', '..'].map((name) => safeFileName(name))).toEqual([
    'a_b_.jpg',
    '_CON.txt',
    'up',
    'unnamed',
  ]);
});

test(
  'a newcomer does the first lesson by gamepad in the packaged app, from a folder with spaces and accents, with no ffmpeg on PATH',
  ALONE,
  async () => {
    let program = process.env.LEADLINE_PACKAGE;
    test.skip(!program && !process.env.LEADLINE_ELECTRON, 'Electron could not be had on this computer.');
    if (!program) {
      await succeeds(process.execPath, ['scripts/package.mjs', '--linux', '--dir']);
      const folder = join(scratchFolder(), 'Léadline à bord');
      cpSync('release/linux-unpacked', folder, { recursive: true });
      program = join(folder, 'leadline');
      expect(readFileSync(join(folder, 'resources/ffmpeg/licences/ffmpeg.txt'), 'utf8')).toMatch(
        /General Public/,
      );
    }
    // Its fuses shut out Node's inspector, which Playwright's Electron launcher needs, so it is driven as a browser.
    const args = [
      '--no-sandbox',
      '--disable-gpu',
      ...QUIET_BROWSER,
      '--data-dir',
      scratchFolder('leadline-données '),
    ];
    const options = { cwd: scratchFolder(), env: { ...process.env, PATH: '' } };
    const app = start(program, [...args, '--remote-debugging-port=0'], options);
    const browser = await chromium.connectOverCDP((await until(() => /ws:\/\/\S+/.exec(app.errors())))[0], {
      noDefaults: true,
    });
    defer(() => browser.close());
    const cockpit = new Cockpit(await until(() => browser.contexts()[0].pages()[0]), args.at(-1));
    await cockpit.pictureIsLive();
    if (process.platform === 'linux') {
      // Neither the relay nor the simulated camera takes anything from this computer but the C library.
      const ffmpegs = descendantsOf(app.child.pid).filter(({ command }) => command.includes('-nostdin'));
      expect(ffmpegs).toHaveLength(2);
      const loaded = ffmpegs.flatMap(({ pid }) =>
        readFileSync(`/proc/${pid}/maps`, 'utf8').match(/\/.*\/(lib[^/\n]*\.so[.\d]*|ffmpeg)$/gm),
      );
      const foreign = loaded
        .filter((path) => !path.startsWith(dirname(program)))
        .map((path) => basename(path));
      expect(foreign.filter((name) => !/^lib(c|m|mvec|dl|rt|pthread|resolv|nss_\w+)\.so/.test(name))).toEqual(
        [],
      );
    }
    await cockpit.page.evaluate(installPads, 1);
    await doTheLesson(cockpit, 'gamepad');
    // As its report does, its compressed log needs a file from outside the archive.
    const dives = join(args.at(-1), 'dives');
    await until(() => readdirSync(dives).some((name) => readFileSync(join(dives, name)).includes('zstd')));
    await cockpit.open('Setup');
    await cockpit.type('Port', 'no-such-port');
    await cockpit.button('Connect').click();
    await cockpit.shows(/There is no port no-such-port/);
    // A second instance gives way to the first.
    expect((await runProgram(program, args, options)).status).toBe(0);
    if (process.platform !== 'linux') return;
    // The guardian is this same program, and finds the serial driver beside the archive.
    const vehicle = await LINKS['a serial port']();
    await cockpit.type('Port', vehicle.args[1]);
    await cockpit.button('Connect').click();
    const guardian = await guardianOf(app.child);
    await cockpit.open('Fly');
    // The lesson's reload has taken the pad.
    await cockpit.page.evaluate(installPads, 1);
    await cockpit.arm();
    await cockpit.sticks({ surge: 1 });
    await until(vehicle.thrusting);
    expect(guardian.megabytes()).toBeLessThan(60);
    app.child.kill('SIGKILL');
    await guardian.ended();
    expect(vehicle.thrusting()).toBe(false);
  },
);

test("a checkout shows video with no ffmpeg on PATH, by the npm package's", ALONE, async () => {
  const launch = (args) => startLeadline(args, { env: { ...process.env, PATH: '' } });
  const cockpit = await openInBrowser(['--sim'], { launch });
  await cockpit.pictureIsLive();
  expect(
    descendantsOf(cockpit.server.child.pid)
      .map(({ command }) => command)
      .join(),
  ).toContain('@ffmpeg-installer');
});

test('leadline runs when installed elsewhere, from a tarball and from a git URL', async () => {
  const source = scratchFolder();
  const packs = scratchFolder();
  const tracked = (await succeeds('git', ['ls-files', '--cached', '--others', '--exclude-standard']))
    .trim()
    .split('\n');
  for (const file of tracked.filter((name) => existsSync(name))) cpSync(file, join(source, file));
  for (const words of [
    'init -q',
    'add .',
    '-c user.name=test -c user.email=test@example.invalid commit -qm test',
  ])
    await succeeds('git', words.split(' '), { cwd: source });
  // In the copy, since some releases of npm build again whatever they are told, and other tests are using this build.
  cpSync('dist', join(source, 'dist'), { recursive: true });
  await succeeds('npm', ['pack', '--ignore-scripts', '--pack-destination', packs], { cwd: source });

  for (const origin of [join(packs, readdirSync(packs)[0]), `git+file://${source}`]) {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'package.json'), '{}');
    await succeeds('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', origin], { cwd });
    expect(
      JSON.parse(
        await succeeds(resolve(cwd, 'node_modules/.bin/leadline'), ['probe', '--sim', '--json'], { cwd }),
      ).serialNumber,
    ).toBe('SIM0001');
  }
});
