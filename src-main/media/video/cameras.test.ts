// @module-tag slow
import { createSocket } from 'node:dgram';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { afterEach, describe, expect, it } from 'vitest';
import { CAMERAS, FFMPEGS, freePort, gstreamer, listening, mjpeg } from '../../../e2e/support/cameras';
import { loudness } from '../../../e2e/support/media';
import { cleanUp, defer, runProgram, sleep, until } from '../../../e2e/support/processes';
import { openStation, withVideo } from '../../../e2e/support/station';

afterEach(cleanUp);
const open = ({ url, ...more }, ffmpegPath = '') => openStation(withVideo(url, { ...more, ffmpegPath }));

async function recorded(window, seconds) {
  await until(() => window.frames.length > 0);
  await window.ask({ type: 'record', on: true });
  await sleep(1000 * seconds);
  await window.ask({ type: 'record', on: false });
  return join(window.dataDir, 'media', (await until(() => window.state.media[0])).name);
}

describe.each(Object.entries(FFMPEGS))(
  'with the %s ffmpeg (the newest needs LEADLINE_NEW_FFMPEG)',
  (_, ffmpegPath) => {
    it.skipIf(!ffmpegPath).each(['H.264', 'B-frames'])(
      '%s is recorded as it came, in order, and decodes without a word',
      async (name) => {
        const window = await open(await CAMERAS[name](), ffmpegPath);
        const path = await recorded(window, 2.5);
        const entries = ['-select_streams', 'v', '-show_entries', 'frame=pts_time,pict_type', '-of', 'json'];
        const { frames } = JSON.parse(
          (await runProgram('ffprobe', ['-v', 'error', ...entries, path])).stdout,
        );
        // The first has no time of its own, and the last few may lack the frames that are shown between them.
        const steps = frames
          .slice(2, -3)
          .map(({ pts_time }, i) => Math.round(100 * (pts_time - frames[i + 1].pts_time)));
        expect([window.state.video.transcoding, frames.some(({ pict_type }) => pict_type === 'B')]).toEqual([
          false,
          name === 'B-frames',
        ]);
        expect(new Set(steps)).toEqual(new Set([4]));
        expect((await runProgram('ffmpeg', ['-v', 'warning', '-i', path, '-f', 'null', '-'])).stderr).toBe(
          '',
        );
      },
    );

    it.skipIf(!ffmpegPath)("a camera's own sound is recorded", async () => {
      const window = await open(await CAMERAS['sound as the first stream'](), ffmpegPath);
      await until(() => window.state.video.sound);
      expect(Math.min(...loudness(await recorded(window, 1.5)).slice(-120, -40))).toBeGreaterThan(0.3);
    });
  },
);

it('stays live, and goes on saying that it records, at one frame a second', async () => {
  const window = await open(await CAMERAS['one frame a second']());
  await until(() => window.frames.length > 2);
  await window.ask({ type: 'record', on: true });
  await until(() => window.state.recording.phase === 'recording');
  const seen = new Set();
  window.station.published.on('patch', () =>
    seen.add(`${window.state.video.phase} ${window.state.recording.phase}`),
  );
  await sleep(6000);
  expect([[...seen], window.configs.length]).toEqual([['live recording'], 1]);
});

describe('with no picture, the message names the cause', () => {
  const talker = async (text) => ({
    url: `rtsp://127.0.0.1:${await listening(createServer((socket) => socket.on('error', () => {}).end(text)))}/a`,
  });
  const otherPath = async (camera, path) => ({ url: (await camera).url.replace(/\/\w+$/, path) });
  async function sender(bytes) {
    const socket = createSocket('udp4');
    const port = await freePort();
    const timer = setInterval(() => bytes && socket.send(bytes, port, '127.0.0.1'), 50);
    defer(() => (clearInterval(timer), socket.close()));
    return { url: `udp://127.0.0.1:${port}` };
  }

  it.each([
    [
      /refused the login/,
      async () => ({ ...(await CAMERAS['an awkward password in its own field']()), password: 'hush 404' }),
    ],
    [/refused the login/, () => mjpeg(['me', 'hush'])],
    [/no stream at/, () => otherPath(mjpeg(), '/wrong')],
    [/not with video/, () => otherPath(mjpeg(), '/')],
    [/not with video/, () => talker('HTTP/1.1 400 Bad Request\r\n\r\n')],
    [/is busy/, () => talker('RTSP/1.0 453 Not Enough Bandwidth\r\nCSeq: 1\r\n\r\n')],
    [/has no video in it/, () => gstreamer('audiotestsrc is-live=true ! alawenc ! rtppcmapay name=pay0')],
    [/Nothing is serving/, async () => ({ url: `http://127.0.0.1:${await freePort()}/` })],
    [/Nothing arrives/, () => sender()],
    [/MPEG-TS arrives/, () => sender(Buffer.alloc(188, 0x47))],
  ])('%s (%#)', async (cause, camera) => {
    const window = await open(await camera());
    expect(await until(() => window.state.video.problem)).toMatch(cause);
    expect(JSON.stringify(window.state)).not.toContain('hush');
  });
});
