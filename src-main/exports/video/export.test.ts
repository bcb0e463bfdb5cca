// @module-tag slow
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it } from 'vitest';
import { FFMPEGS } from '../../../e2e/support/cameras';
import { writeDive } from '../../../e2e/support/dives';
import { brightness, loudness, meanColour, onsets, pixelsAt } from '../../../e2e/support/media';
import {
  cleanUp,
  ffprobe,
  leadline,
  runProgram,
  scratchFolder,
  startLeadline,
  until,
} from '../../../e2e/support/processes';
import { openStation } from '../../../e2e/support/station';

afterEach(cleanUp);
const ffmpeg = (...args) => execFileSync('ffmpeg', ['-v', 'error', ...args]);
const HOSTILE = "{\\an5\\fs200}\\N%{pts}'[0:v];a=b:#,\\";
const logoOf = (png) => `data:image/png;base64,${png.toString('base64')}`;
const RED_LOGO = logoOf(
  ffmpeg('-f', 'lavfi', '-i', 'color=red:200x100', '-frames:v', '1', '-c:v', 'png', '-f', 'image2pipe', '-'),
);

/** Two recordings that overlap, and after a gap a third of another size and with no sound. Each flashes at 1.6 s. */
function dataFolder(settings = {}, { colour = '0x104858', seconds = 3, note = HOSTILE } = {}) {
  const dataDir = scratchFolder("it's a [dive], é;");
  for (const folder of ['dives', 'media']) mkdirSync(join(dataDir, folder));
  const media = [
    [0.5, '640x360:25', true],
    [2.5, '640x360:25', true],
    [8, '320x240:30', false],
  ].map(([time, shape, sound], i) => {
    const picture = `color=${colour}:${shape}:d=${seconds},drawbox=iw/2-20:ih/2-20:40:40:white:fill:enable='between(t,1.59,1.9)'`;
    const beep = [
      '-f',
      'lavfi',
      '-i',
      `aevalsrc='between(t,1.6,1.9)*sin(3000*t)/2':s=32000:d=${seconds}`,
      '-c:a',
      'flac',
    ];
    ffmpeg(
      '-f',
      'lavfi',
      '-i',
      picture,
      ...(sound ? beep : []),
      '-preset',
      'ultrafast',
      '-g',
      '25',
      join(dataDir, 'media', `${i}.mkv`),
    );
    return ['media', time, { name: `${i}.mkv`, kind: 'video', time, duration: seconds }];
  });
  const events = [...media, ['marker', 7, {}], ['marker', 9, {}]];
  writeFileSync(join(dataDir, 'settings.json'), JSON.stringify({ version: 1, ...settings }));
  const log = writeDive(join(dataDir, 'dives', 'dive.mcap'), 12, { note, events });
  const output = join(dataDir, 'out.mp4');
  const files = () =>
    readdirSync(dataDir).filter((name) => !['dives', 'media', 'settings.json'].includes(name));
  return {
    dataDir,
    log,
    output,
    files,
    run: (...more) => leadline('export', log, '--video', output, ...more),
  };
}
const withItems = (items, more = {}) => ({
  overlay: { layouts: [{ name: 'Mine', items, size: 0.06, ...more }], logo: RED_LOGO },
});

describe.each(Object.entries(FFMPEGS))(
  'with the %s ffmpeg (the newest needs LEADLINE_NEW_FFMPEG)',
  (_, ffmpegPath) => {
    it.skipIf(!ffmpegPath)(
      'a whole dive becomes one MP4 that plays anywhere, in step, with chapters',
      async () => {
        const { dataDir, output, run, files } = dataFolder({
          video: { ffmpegPath },
          overlay: { logo: RED_LOGO },
        });
        const original = readFileSync(join(dataDir, 'media', '0.mkv'));
        expect(await run()).toMatchObject({ status: 0, stderr: '' });
        const { streams, format } = await ffprobe(output);
        expect([
          streams[0].codec_name,
          streams[1].codec_name,
          streams[0].nb_read_packets,
          format.tags.title.trim(),
        ]).toEqual(['h264', 'aac', '200', HOSTILE]);
        const bytes = readFileSync(output);
        expect(bytes.indexOf('moov')).toBeLessThan(bytes.indexOf('mdat'));
        const { chapters } = JSON.parse(
          (await runProgram('ffprobe', ['-show_chapters', '-of', 'json', output])).stdout,
        );
        expect(chapters.map(({ start_time, tags }) => [Number(start_time), tags.title.trim()])).toEqual([
          [0, 'Start'],
          [0.5, HOSTILE],
          [6, 'Marker 3'],
        ]);
        const near = (times) => times.map((time) => expect.closeTo(time, 1));
        expect([onsets(brightness(output)), onsets(loudness(output))]).toEqual([
          near([1.6, 3.6, 6.6]),
          near([1.6, 3.6]),
        ]);
        expect(meanColour(pixelsAt(output, 7, 'crop=40:20:580:16'))).toEqual(
          [255, 0, 0].map((value) => expect.closeTo(value, -1.5)),
        );

        expect((await runProgram('ffmpeg', ['-v', 'warning', '-i', output, '-f', 'null', '-'])).stderr).toBe(
          '',
        );
        const playing = `filesrc location="${output}" ! qtdemux name=d d.video_0 ! queue ! h264parse ! openh264dec ! fakesink d.audio_0 ! queue ! aacparse ! faad ! fakesink`;
        expect((await runProgram('/usr/bin/python3', ['e2e/support/gst-launch.py', playing])).stdout).toBe(
          'ended\n',
        );
        expect([files(), readFileSync(join(dataDir, 'media', '0.mkv')).equals(original)]).toEqual([
          ['out.mp4'],
          true,
        ]);
      },
    );

    it.skipIf(!ffmpegPath)('restores colour on request, and says so', async () => {
      const { output, run } = dataFolder({ video: { ffmpegPath }, ...withItems([]) });
      await run('--restore', '--from', '1', '--to', '2');
      const [red, green] = meanColour(pixelsAt(output, 0.2, 'crop=100:100:400:200'));
      const { format } = await ffprobe(output);
      expect([green - red < 0.7 * (0x48 - 0x10), format.tags.comment, Number(format.duration)]).toEqual([
        true,
        'Colour restored',
        expect.closeTo(1, 1),
      ]);
      expect(Math.max(...pixelsAt(output, 0.2, 'crop=200:40:0:0'))).toBeGreaterThan(220);
    });
  },
);

it.each(['white', 'black'])(
  "a user's text stays text in its corner, and can be read on %s",
  async (colour) => {
    const items = [HOSTILE, 'Свая 7 مرفأ'].map((text) => ({ place: 'top left', text }));
    const { output, run } = dataFolder(withItems(items), { colour });
    expect((await run('--recording', '0.mkv')).stderr).toBe('');
    const [corner, below] = ['crop=200:30:14:14', 'crop=640:280:0:80'].map((filter) =>
      pixelsAt(output, 0.5, filter).toSorted(),
    );
    expect([corner[corner.length >> 2] < 70, corner.at(-100) > 200]).toEqual([true, true]);
    expect(below.at(-1) - below[0]).toBeLessThan(16);
  },
);

it('shows each reading as it was at the time', async () => {
  const { output, run } = dataFolder(
    withItems([
      { place: 'bottom left', field: 'channel.heading' },
      { place: 'top left', field: 'job.title' },
    ]),
    { note: 'Pier' },
  );
  await run('--recording', '0.mkv');
  const changes = (filter) => {
    const [early, late] = [0.2, 2.7].map((time) => pixelsAt(output, time, filter));
    return early.filter((value, i) => Math.abs(value - late[i]) > 100).length;
  };
  expect([changes('crop=300:50:0:310') > 30, changes('crop=300:50:0:0')]).toEqual([true, 0]);
});

it('names a letter that no font has, and a recording that is gone, and still writes the rest', async () => {
  const { dataDir, output, run } = dataFolder(withItems([{ place: 'top left', text: 'Pile \u{10FFFD}' }]));
  rmSync(join(dataDir, 'media', '2.mkv'));
  expect(await run()).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/2\.mkv .*deleted[^]*No font on this computer has \u{10FFFD}/u),
  });
  expect(Number((await ffprobe(output)).format.duration)).toBeCloseTo(5, 1);
});

it.each([
  ['a bad logo', { overlay: { logo: RED_LOGO.slice(0, 122) } }, [], /logo is not a picture/],
  ['a gap', {}, ['--from', '6', '--to', '7'], /Nothing was recorded between/],
  ['an unknown layout', {}, ['--overlay', 'Theirs'], /There are: Standard/],
])('%s gets a clear message, and leaves an earlier file as it was', async (_, settings, options, message) => {
  const { output, run, files } = dataFolder(settings);
  writeFileSync(output, 'earlier');
  expect(await run(...options)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect([files(), readFileSync(output, 'utf8')]).toEqual([['out.mp4'], 'earlier']);
});

it('leaves nothing when it is interrupted, or cancelled from the window', async () => {
  const { dataDir, log, output, files } = dataFolder({}, { seconds: 60 });
  const command = startLeadline(['export', log, '--video', output]);
  await until(() => files().length > 0);
  expect([await command.stop('SIGINT'), command.errors(), files()]).toEqual([1, 'Cancelled.\n', []]);

  const window = await openStation({ connection: { kind: 'none' } }, { dataDir });
  const exporting = window.ask({ type: 'exportVideo', dive: 'dive' });
  await window.ask({
    type: 'cancelWork',
    id: (await until(() => window.state.longWork.find(({ progress }) => progress > 0))).id,
  });
  await expect(exporting).rejects.toThrow(/cancelled/);
  expect(readdirSync(join(dataDir, 'exports'))).toEqual([]);
});

it('enhance refuses what is not a picture, and writes nothing', async () => {
  const folder = scratchFolder();
  expect(await leadline('enhance', 'README.md', join(folder, 'out.png'))).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/is not a JPEG/),
  });
  expect(readdirSync(folder)).toEqual([]);
});
