import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { brightness, loudness, onsets } from '../../../e2e/support/media';
import {
  cleanUp,
  defer,
  ffprobe,
  gstreamerCamera,
  scratchFolder,
  sleep,
  until,
} from '../../../e2e/support/processes';
import { openStation } from '../../../e2e/support/station';
import { SOUND_RATE } from '@shared/contract/sound';
import { Random } from '@shared/maths/random';
import * as clock from '../../system/clock';
import { findFfmpeg } from '../../system/ffmpeg';
import { FlvParser } from '../video/flv';
import { Backlog } from './backlog';
import { Recorder } from './recorder';
import { finishRecording } from './recording';
import { SoundLine } from './sound';

afterEach(() => (vi.restoreAllMocks(), cleanUp()));

describe.each([-300, 0, 300])(
  'from crystals that are %d parts in a million out, each the other way',
  { tags: 'slow' },
  (ppm) => {
    it('sound stays within 100 ms of the picture for an hour, through jitter and stalls', () => {
      const backlog = new Backlog();
      const sound = new SoundLine();
      const random = new Random(3);
      const arrival = (time) =>
        1000 +
        (time % 97 < 1.5 ? Math.ceil(time - (time % 97) + 1.5) : time) +
        0.01 +
        random.uniform(0, 0.05) ** 2 * 20;
      const errors = { picture: [], sound: [] };
      let end = undefined;
      let breaks = 0;
      for (let frame = 50; frame < 25 * 3600; frame++) {
        const time = frame / 25;
        const tag = { kind: 'key', timeMs: Math.round(1000 * time * (1 + ppm / 1e6)), body: [], time };
        for (const timed of backlog.add(tag, arrival(time)))
          errors.picture[Math.floor(timed.item.time / 60)] = timed.time - timed.item.time;
        if (frame % 2) continue;
        const own = (seconds) => 77 + seconds * (1 - ppm / 1e6);
        for (const { at, samples } of sound.add(
          new Int16Array(8),
          own(time - 0.08),
          own(time),
          arrival(time),
        )) {
          breaks += Number(at !== (end ?? at));
          end = at + samples.length;
        }
        if (end) errors.sound[Math.floor(time / 60)] = end / SOUND_RATE - time;
      }
      const apart = errors.picture.map((error, minute) => Math.abs(error - errors.sound[minute]));
      expect([apart.length, Math.max(...apart) < 0.08, breaks]).toEqual([60, true, 0]);
    });
  },
);

/** A recorder on a clock that the test turns, with a camera that flashes and a microphone that beeps every 10 s. */
function studio() {
  const flash = "color=black:64x64:25:d=10,drawbox=c=white:t=fill:enable='between(t,5,5.19)'";
  const encoder = [
    '-c:v',
    'libx264',
    '-tune',
    'zerolatency',
    '-g',
    '50',
    '-sc_threshold',
    '0',
    '-f',
    'flv',
    '-',
  ];
  const [config, ...frames] = new FlvParser().push(
    execFileSync('ffmpeg', ['-v', 'error', '-f', 'lavfi', '-i', flash, ...encoder]),
  );
  let step = 0;
  vi.spyOn(clock, 'monotonic').mockImplementation(() => 500 + step / 25);
  const folder = scratchFolder();
  const finished = [];
  const recorder = new Recorder({ folder, ffmpeg: findFfmpeg, caption: () => '', bitRate: () => 1e6 });
  defer(() => recorder.close());
  recorder.on('finished', (name) => finished.push(join(folder, name))).add(config);
  const run = (seconds, sources = ['microphone']) => {
    for (const end = step + 25 * seconds; step < end; step++) {
      recorder.add({ ...frames[step % 250], timeMs: 40 * step });
      // What ends now began a frame ago.
      const beeps = (step - 1) % 250 >= 125 && (step - 1) % 250 < 130;
      const samples = Int16Array.from({ length: 1764 }, (_, i) => (beeps ? 12_000 * Math.sin(i / 9) : 0));
      for (const source of sources) recorder.addSound(source, samples, (step - 1) / 25, step / 25);
    }
  };
  return { recorder, folder, finished, run };
}

const inStep = (path, count) => {
  const flashes = onsets(brightness(path));
  expect([flashes.length, onsets(loudness(path))]).toEqual([
    count,
    flashes.map((time) => expect.closeTo(time, 1)),
  ]);
};

it('Record keeps the 30 s before the press, with its sound, and mixes two sounds', async () => {
  const { recorder, finished, run } = studio();
  run(71, ['microphone', 'camera']);
  await recorder.start();
  run(10, ['microphone', 'camera']);
  await recorder.stop();
  expect(Number((await ffprobe(finished[0])).streams[0].nb_read_packets) / 25).toBeCloseTo(41, 0);
  inStep(finished[0], 4);
  expect(Math.max(...loudness(finished[0]))).toBeCloseTo(0.73, 1);
});

it('a mark keeps the 30 s before it, unless they are being recorded', async () => {
  const { recorder, finished, run } = studio();
  run(50);
  await recorder.keep();
  inStep(finished[0], 3);
  await recorder.start();
  await recorder.keep();
  expect(finished).toHaveLength(1);
});

it('a microphone that comes late, goes and comes back leaves silence, and the picture whole', async () => {
  const { recorder, finished, run } = studio();
  await recorder.start();
  for (const sources of [[], ['microphone'], [], ['microphone'], []]) run(10, sources);
  await recorder.stop();
  expect([onsets(brightness(finished[0])).length, onsets(loudness(finished[0]))]).toEqual([
    5,
    [15, 35].map((time) => expect.closeTo(time, 1)),
  ]);
});

it('sound survives a kill, as the picture does', async () => {
  const { recorder, folder, run } = studio();
  await recorder.start();
  run(18);
  const { recording } = recorder;
  await until(async () => (await ffprobe(recording.paths.video)).streams?.[0].nb_read_packets > 440);
  recorder.recording = undefined;
  await recording.run.kill();
  const name = await finishRecording(await findFfmpeg(), folder, recording.stem);
  inStep(join(folder, name), 2);
  expect(readdirSync(folder)).toEqual([name]);
  await recording.finish().catch(() => {});
});

it(
  'records both cameras whenever armed, if that is chosen, and logs which is which',
  { tags: 'slow' },
  async () => {
    const [video, secondVideo] = await Promise.all(
      [0, 1].map(async () => ({ source: 'rtsp', url: (await gstreamerCamera()).url })),
    );
    const window = await openStation({ recording: { whenArmed: true }, video, secondVideo });
    await until(() => window.state.video.phase === 'live' && window.state.secondVideo.phase === 'live');
    await window.arm();
    await until(() => window.state.recording.phase === 'recording' && window.state.recording.secondsLeft > 0);
    await window.ask({ type: 'disarm' });
    await sleep(500);
    await window.arm();
    await window.ask({ type: 'disarm' });
    await until(() => window.state.recording.phase === 'off' && window.state.media.length === 2);
    const ended = async () =>
      (await window.ask({ type: 'openDive', dive: window.state.dive })).media.filter(
        ({ duration }) => duration > 5,
      );
    await until(async () => (await ended()).length === 2);
    expect(
      (await ended()).map(({ name, second }) => [name.includes('_second'), second ?? false]).sort(),
    ).toEqual([
      [false, false],
      [true, true],
    ]);
  },
);
