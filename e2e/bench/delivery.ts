import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { percentile } from '../../src-shared/maths/scalar';
import { writeDive } from '../support/dives';
import { leadline, scratchFolder, sleep } from '../support/processes';
import { testStream } from './test-stream';

const SECONDS = 20;

/** A 1080p recording with sound, and with noise that costs the encoder what real water does. */
export async function exporting(report) {
  const dataDir = scratchFolder();
  for (const folder of ['dives', 'media']) mkdirSync(join(dataDir, folder));
  execFileSync('ffmpeg', [
    ...['-v', 'error', '-f', 'lavfi', '-i', `testsrc2=1920x1080:25:${SECONDS},noise=alls=12:allf=t`],
    ...[
      '-f',
      'lavfi',
      '-i',
      `sine=d=${SECONDS}`,
      '-c:a',
      'flac',
      '-preset',
      'superfast',
      '-b:v',
      '8M',
      join(dataDir, 'media', 'a.mkv'),
    ],
  ]);
  const events = [['media', 0, { name: 'a.mkv', kind: 'video', time: 0, duration: SECONDS }]];
  const log = writeDive(join(dataDir, 'dives', 'a.mcap'), SECONDS, { events });
  for (const [measure, options, reach] of [
    ['Export of 1080p with the overlay, over the speed at which it plays', [], { least: 1 }],
    ['  with colour restored', ['--restore'], { least: 1 }],
  ]) {
    const speeds = [];
    while (speeds.length < 3) {
      const from = performance.now();
      const { status, stderr } = await leadline('export', log, '--video', join(dataDir, 'a.mp4'), ...options);
      if (status !== 0) throw new Error(stderr);
      speeds.push((1000 * SECONDS) / (performance.now() - from));
    }
    report(measure, percentile(speeds, 0.5), '×', reach);
  }
}

/** Runs where the picture is drawn, and times each frame from the decoder to the canvas. */
function timeFrames() {
  self.times = [];
  let decodedAt;
  const width = Object.getOwnPropertyDescriptor(VideoFrame.prototype, 'displayWidth').get;
  // Its size is the first thing that is asked of a decoded frame.
  Object.defineProperty(VideoFrame.prototype, 'displayWidth', {
    get() {
      decodedAt ??= performance.now();
      return width.call(this);
    },
  });
  const { prototype } = OffscreenCanvasRenderingContext2D;
  for (const method of ['drawImage', 'putImageData']) {
    const real = prototype[method];
    prototype[method] = function (...given) {
      real.apply(this, given);
      self.times.push(performance.now() - decodedAt);
      decodedAt = undefined;
    };
  }
}

export async function restoring(report, { open }) {
  const cockpit = await open(['--sim', '--video', (await testStream(0, '1280x720')).url]);
  await cockpit.pictureIsLive();
  await sleep(5000);
  const painter = await cockpit.painter();
  await painter.evaluate(timeFrames);
  const medians = [];
  for (let turn = 0; turn < 6; turn++) {
    await sleep(1000);
    await painter.evaluate(() => void (self.times = []));
    await sleep(3000);
    medians.push(percentile(await painter.evaluate(() => self.times), 0.5));
    await cockpit.button('Restore colour').click();
  }
  const [off, on] = [0, 1].map((side) =>
    percentile(
      medians.filter((_, i) => i % 2 === side),
      0.5,
    ),
  );
  report('A frame of 720p, from the decoder to the canvas', off, 'ms');
  report('  more with its colour restored', on - off, 'ms', { most: 5 });
}
