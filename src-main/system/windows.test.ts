import { promises, readFileSync } from 'node:fs';
import { createRequire, syncBuiltinESMExports } from 'node:module';
import { dirname, join } from 'node:path';
import { Command } from 'commander';
import { afterEach, expect, it, vi } from 'vitest';
import { cleanUp, defer, scratchFolder } from '../../e2e/support/processes';
import { DEFAULT_SETTINGS } from '@shared/contract/settings';
import { desktopArguments, desktopVariables, takeAddresses, withCommonOptions } from '../cli/options';
import { examine, judgeRoundTrip, judgeTimer } from '../maintenance/doctor';
import { writeAtomically } from './files';

afterEach(cleanUp);

it('waits for a virus scanner to let go of a file, and not for a fault that will not pass', async () => {
  const path = join(scratchFolder(), 'settings.json');
  // No file on Linux can be held as a virus scanner holds one, so the refusal is put into the system call.
  const rename = vi.spyOn(promises, 'rename');
  syncBuiltinESMExports();
  defer(() => (rename.mockRestore(), syncBuiltinESMExports()));
  const refuse = (code) => rename.mockRejectedValueOnce(Object.assign(new Error(code), { code }));
  for (let tries = 0; tries < 8; tries++) refuse(tries % 2 ? 'EPERM' : 'EBUSY');
  await writeAtomically(path, 'first');
  refuse('EROFS');
  await expect(writeAtomically(path, 'second')).rejects.toThrow(/read-only/);
  expect(readFileSync(path, 'utf8')).toBe('first');
});

it('hands Electron no bare URL and no password as an argument, and every option that was given', () => {
  const parse = (args) => withCommonOptions(new Command()).parse(args, { from: 'user' }).opts();
  const given = parse(
    '--video rtsp://u:p=q@host/x --port tcp://host:1 --vehicle a.yaml --vehicle C:\\b.urdf --camera host:9000 --data-dir é'.split(
      ' ',
    ),
  );
  const args = desktopArguments(given);
  const env = desktopVariables(given);
  expect(args.filter((arg) => !arg.startsWith('--') || arg.includes('p=q'))).toEqual([]);
  expect([{ ...parse(args), ...takeAddresses(env) }, env]).toEqual([given, {}]);
});

it('doctor finds a slow adapter, a coarse timer and an old ffmpeg, and says how to mend each', async () => {
  expect(() => judgeRoundTrip(19)).toThrow(/latency timer to 1 ms/);
  expect(() => judgeTimer(15.6)).toThrow(/Battery saver/);
  expect([judgeRoundTrip(6), judgeTimer(1.1)]).toEqual(['Round trip 6.0 ms.', 'A 1 ms timer takes 1.1 ms.']);
  const from2018 = createRequire(import.meta.url).resolve(
    `@ffmpeg-installer/${process.platform}-${process.arch}/package.json`,
  );
  const video = { ...DEFAULT_SETTINGS.video, ffmpegPath: join(dirname(from2018), 'ffmpeg') };
  const nothing = { camera: async () => ({}), instruments: async () => [] };
  expect(await examine({ ...DEFAULT_SETTINGS, video }, scratchFolder(), nothing)).toEqual(
    expect.arrayContaining([
      { label: 'ffmpeg', ok: false, detail: expect.stringMatching(/too old.*Install ffmpeg 5/) },
      expect.objectContaining({ label: 'Timer' }),
    ]),
  );
});
