// @module-tag slow
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it } from 'vitest';
import { FFMPEGS } from '../../../e2e/support/cameras';
import { writeDive } from '../../../e2e/support/dives';
import { brightness, meanColour, onsets, pixelsAt } from '../../../e2e/support/media';
import {
  cleanUp,
  defer,
  descendantsOf,
  ffprobe,
  isRunning,
  leadline,
  scratchFolder,
  startLeadline,
  until,
} from '../../../e2e/support/processes';
import { findFfmpeg } from '../../system/ffmpeg';
import { lastPictureTime } from './last-picture';
import { choosePieces, inExport } from './pieces';

afterEach(cleanUp);
const ffmpeg = (...args) => execFileSync('ffmpeg', ['-v', 'error', ...args]);
const drawn = (picture, ...more) => [
  '-f',
  'lavfi',
  '-i',
  picture,
  ...more,
  '-preset',
  'ultrafast',
  '-g',
  '50',
];
const BUSY = drawn('testsrc2=320x180:25:d=14', '-f', 'lavfi', '-i', 'sine=d=14', '-c:a', 'flac');

/** Each recording is its time in the dive, its length, and how ffmpeg makes it. */
function diveWith(recordings, settings = {}) {
  const dataDir = scratchFolder();
  const mediaFolder = join(dataDir, 'media');
  for (const folder of ['dives', 'media']) mkdirSync(join(dataDir, folder));
  const media = recordings.map(([time, duration, making], i) => {
    ffmpeg(...making, join(mediaFolder, `${i}.mkv`));
    return { name: `${i}.mkv`, kind: 'video', time, duration };
  });
  writeFileSync(join(dataDir, 'settings.json'), JSON.stringify({ version: 1, ...settings }));
  const events = media.map((entry) => ['media', entry.time, entry]);
  const log = writeDive(join(dataDir, 'dives', 'dive.mcap'), 20, { events });
  const output = join(dataDir, 'out.mp4');
  return {
    first: join(mediaFolder, '0.mkv'),
    output,
    command: ['export', log, '--video', output],
    choose: async (more = {}) =>
      choosePieces({ media, duration: 20 }, { mediaFolder, ...more }, await findFfmpeg()),
  };
}

it.each(['cut in half', 'half NULs'])(
  'uses a recording that is %s as far as it has pictures, and says so',
  async (damage) => {
    const { first, output, command, choose } = diveWith([[2, 14, BUSY]]);
    expect(await choose()).toMatchObject({ pieces: [{ seconds: 14 }], missing: [] });
    const { size } = statSync(first);
    truncateSync(first, size >> 1);
    const frames = Number((await ffprobe(first)).streams[0].nb_read_packets);
    if (damage === 'half NULs') truncateSync(first, size);
    const { pieces, missing } = await choose();
    expect(Math.abs(25 * pieces[0].seconds - frames)).toBeLessThan(1.01);
    expect(missing).toEqual([
      expect.stringMatching(/^0.mkv is cut short.* from 0:0[89] to 0:16 of the dive/),
    ]);
    expect((await choose({ to: 5 })).missing).toEqual([]);
    await expect(choose({ from: 12 })).rejects.toThrow(/from 0:12 to 0:16/);
    expect((await leadline(...command)).stderr).toContain(missing[0]);
    expect(Number((await ffprobe(output)).format.duration)).toBeCloseTo(pieces[0].seconds, 1);
  },
);

it('finds the last picture from the end of a file, whatever lies before it', async () => {
  const { first } = diveWith([[0, 14, BUSY]]);
  const bytes = readFileSync(first);
  writeFileSync(first, '');
  truncateSync(first, 500e9);
  writeFileSync(first, bytes.subarray(bytes.length >> 1), { flag: 'a' });
  expect(await lastPictureTime(first)).toBe(13.96);
});

it('gives the times that the MP4 has, after many pieces of odd lengths', async () => {
  const flash = drawn("color=black:160x120:25:d=1,drawbox=c=white:t=fill:enable='between(t,0.39,0.5)'");
  const times = [1, 3, 5, 7, 9, 11];
  const { output, command, choose } = diveWith(
    times.map((time) => [time, 0.819, flash]),
    { overlay: { layouts: [{ name: 'Bare', items: [] }] } },
  );
  const { pieces } = await choose();
  await leadline(...command);
  expect(onsets(brightness(output))).toEqual(
    times.map((time) => expect.closeTo(inExport(pieces, time + 0.4).at, 2)),
  );
});

describe.each(Object.keys(FFMPEGS))('with the %s ffmpeg (the newest needs LEADLINE_NEW_FFMPEG)', (age) => {
  const red = ffmpeg(...'-f lavfi -i color=red:200x100 -frames:v 1 -c:v png -f image2pipe -'.split(' '));
  const settings = {
    video: { ffmpegPath: FFMPEGS[age] },
    overlay: { logo: `data:image/png;base64,${red.toString('base64')}` },
  };

  it.skipIf(!FFMPEGS[age]).each([[[]], [['--restore']]])(
    'a recording whose size changes is exported at the largest %j',
    async (more) => {
      const copying = ['-i', 'e2e/fixtures/size-change.m2ts', '-c', 'copy'];
      const { first, output, command, choose } = diveWith([[1, undefined, copying]], settings);
      expect(await leadline(...command, ...more)).toMatchObject({ status: 0, stderr: '' });
      const [{ seconds, frameRate }] = (await choose()).pieces;
      expect([
        (await ffprobe(first)).streams[0].nb_read_packets > 0,
        (await ffprobe(output)).streams[0],
      ]).toMatchObject([
        true,
        { width: 640, height: 360, nb_read_packets: String(Math.round(seconds * frameRate)) },
      ]);
      expect(meanColour(pixelsAt(output, seconds - 0.2, 'crop=40:20:580:16'))).toEqual(
        [255, 0, 0].map((value) => expect.closeTo(value, -1.5)),
      );
    },
  );

  it.skipIf(!FFMPEGS[age])('recordings of two sizes and shapes are exported at the larger', async () => {
    const { output, command } = diveWith(
      [
        [1, 3, drawn('testsrc2=320x240:25:d=3')],
        [5, 1, drawn('testsrc2=640x360:25:d=1')],
      ],
      settings,
    );
    await leadline(...command);
    expect((await ffprobe(output)).streams[0]).toMatchObject({ width: 640, height: 360 });
  });
});

it('no ffmpeg outlives an export that is killed', async () => {
  const { command } = diveWith([[1, 14, drawn('testsrc2=1280x720:25:d=14')]]);
  const { child } = startLeadline(command);
  const { pid } = await until(() =>
    descendantsOf(child.pid).find((each) => /^ffmpeg .*libx264/.test(each.command)),
  );
  defer(() => isRunning(pid) && process.kill(pid, 'SIGKILL'));
  // Stopped, it cannot end by finishing its work.
  process.kill(pid, 'SIGSTOP');
  child.kill('SIGKILL');
  expect(await until(() => !isRunning(pid))).toBe(true);
});
