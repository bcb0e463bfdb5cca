import { expect, test } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { FlvParser } from '../src-main/media/video/flv';
import { RtspServer } from '../src-main/media/video/rtsp-server';
import { nalUnits } from '../src-shared/video/nal-units';
import { CAMERAS, COLOUR, FFMPEGS } from './support/cameras';
import { folderWith, needsElectron, openInBrowser, openInElectron } from './support/console';
import { cleanUp, defer, sleep, until } from './support/processes';

test.afterEach(cleanUp);

/** One second of a moving picture, with its parameter sets in its one keyframe. */
function framesOf(size, profile) {
  const encoder = `-c:v libx264 -profile:v ${profile} -tune zerolatency -threads 1 -x264-params repeat-headers=1`;
  const command = `-v error -f lavfi -i testsrc2=s=${size}:r=25:d=1 ${encoder} -f flv -`;
  return new FlvParser().push(execFileSync('ffmpeg', command.split(' '), { maxBuffer: 1e7 })).slice(1);
}

for (const [name, camera, age, ffmpegPath] of Object.entries(CAMERAS).flatMap((entry) => [
  [...entry, 'oldest', FFMPEGS.oldest],
  [...entry, 'newest', FFMPEGS.newest ?? FFMPEGS.usual],
])) {
  test(`${name} is seen on the screen, with the ${age} ffmpeg`, async () => {
    test.skip(name.includes('MediaMTX') && !process.env.LEADLINE_MEDIAMTX, 'MediaMTX could not be had.');
    const video = { source: 'rtsp', ...(await camera()), ffmpegPath };
    const cockpit = await openInBrowser([], {
      dataDir: folderWith({ welcomed: true, connection: { kind: 'none' }, video }),
    });
    const canvas = cockpit.page.getByLabel('Live video');
    await cockpit.pictureIsLive();
    const pixels = await cockpit.picture();
    const near = (at) => Math.hypot(...COLOUR.map((value, i) => value - pixels[at + i])) < 24;
    // All but the ball.
    expect(pixels.filter((_, at) => at % 4 === 0 && near(at)).length / (pixels.length / 4)).toBeGreaterThan(
      0.93,
    );
    await canvas.evaluate((element) => {
      window.changes = 0;
      new MutationObserver(() => window.changes++).observe(element, { attributeFilter: ['class'] });
    });
    await sleep(name === 'one frame a second' ? 9000 : 1000);
    expect(await cockpit.page.evaluate(() => window.changes)).toBe(0);
    expect(cockpit.errors).toEqual([]);
  });
}

for (const [host, open] of Object.entries({ Chromium: openInBrowser, Electron: openInElectron }))
  test(`in ${host}, a camera that changes its size and profile goes on showing every frame`, async () => {
    if (host === 'Electron') needsElectron();
    const server = new RtspServer();
    const before = framesOf('640x360', 'baseline');
    const after = framesOf('480x272', 'high');
    let frames = before;
    let next = before;
    let count = 0;
    const timer = setInterval(() => {
      if (count % frames.length === 0) frames = next;
      const { data, kind } = frames[count % frames.length];
      server.send(nalUnits(data), kind === 'key', 40 * count++);
    }, 40);
    defer(() => (clearInterval(timer), server.close()));
    const cockpit = await open(['--port', '/no/such/port', '--video', await server.listen()]);
    const canvas = cockpit.page.getByLabel('Live video');
    await expect(canvas).toHaveAttribute('width', '640');
    next = after;
    await expect(canvas).toHaveAttribute('width', '480');
    // Its keyframes are all alike.
    const seen = new Set();
    await until(async () => seen.add(String(await cockpit.picture())).size > 10);
  });
