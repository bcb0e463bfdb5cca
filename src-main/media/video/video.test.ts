import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterEach, describe, expect, it } from 'vitest';
import {
  cleanUp,
  defer,
  ffprobe,
  gstreamerCamera,
  H265_ENCODER,
  runProgram,
  scratchFolder,
  sleep,
  until,
} from '../../../e2e/support/processes';
import { attachWindow, openStation, withVideo } from '../../../e2e/support/station';
import { concatBytes } from '@shared/bytes';
import { nalUnits } from '@shared/video/nal-units';
import { RtspServer } from './rtsp-server';
import { findFfmpeg } from '../../system/ffmpeg';
import { codecName, encodeTag, FLV_HEADER, FlvParser } from './flv';
import { FrameCloser } from './frame-closer';
import { Recorder } from '../recording/recorder';
import { interleave, RtspSplitter } from './rtsp-stream';
import { CAPTURE_OUTPUT, captureArguments, parseDirectShowList } from './source';

afterEach(cleanUp);

const ffmpeg = (args, input?) => execFileSync('ffmpeg', ['-v', 'error', ...args], { input, maxBuffer: 1e8 });
const PATTERN = ['-f', 'lavfi', '-i', 'testsrc2=s=320x240:r=25:d=2'];
const clip = (options = 'repeat-headers=1') =>
  ffmpeg([
    ...PATTERN,
    '-c:v',
    'libx264',
    '-preset',
    'ultrafast',
    '-tune',
    'zerolatency',
    '-g',
    '10',
    '-x264-params',
    options,
    '-f',
    'flv',
    '-',
  ]);
const annexB = (frames) =>
  Buffer.concat(
    frames.flatMap(({ bytes }) => nalUnits(bytes).flatMap((unit) => [Buffer.of(0, 0, 0, 1), unit])),
  );
const { timingOption } = await findFfmpeg();
const hashes = (format, bytes) =>
  ffmpeg(['-f', format, '-i', '-', timingOption, 'passthrough', '-f', 'framemd5', '-'], bytes)
    .toString()
    .match(/\w{32}$/gm);

describe('parsers', () => {
  it("read ffmpeg's FLV in any chunking", () => {
    const bytes = clip();
    const whole = new FlvParser().push(bytes);
    expect([whole.length, codecName(whole[0]), whole[2].timeMs]).toEqual([
      51,
      expect.stringMatching(/^avc1\.42/),
      40,
    ]);
    for (const size of [1, 7, 1500]) {
      const parser = new FlvParser();
      const tags = [];
      for (let at = 0; at < bytes.length; at += size)
        tags.push(...parser.push(bytes.subarray(at, at + size)));
      expect(
        Buffer.concat(tags.map(({ body }) => body)).equals(Buffer.concat(whole.map(({ body }) => body))),
      ).toBe(true);
    }
  });

  it('name an H.265 stream in enhanced FLV', () => {
    const mkv = ffmpeg([
      ...PATTERN,
      '-t',
      '0.1',
      '-c:v',
      'libx265',
      '-x265-params',
      'log-level=none',
      '-f',
      'mp4',
      '-movflags',
      'frag_keyframe+empty_moov',
      '-',
    ]);
    const configuration = mkv.subarray(mkv.indexOf('hvcC') + 4).subarray(0, 23);
    const [tag] = new FlvParser().push(
      concatBytes([FLV_HEADER, encodeTag(concatBytes([[0x90], Buffer.from('hvc1'), configuration]), 0)]),
    );
    expect(codecName(tag)).toBe('hvc1.1.6.L60.90');
  });

  it('refuse mangled FLV and RTSP only with a RangeError of their own', () => {
    const refusesCleanly = (parse) => {
      try {
        parse();
      } catch (error) {
        expect(error.message).toMatch(/^(The stream|The H.265|An RTSP)/);
      }
    };
    const noise = fc.uint8Array({ maxLength: 60 });
    fc.assert(
      fc.property(fc.array(noise, { maxLength: 6 }), noise, (bodies, tail) => {
        refusesCleanly(() =>
          new FlvParser()
            .push(concatBytes([FLV_HEADER, ...bodies.map((body) => encodeTag(body, 0)), tail]))
            .forEach(codecName),
        );
        const splitter = new RtspSplitter();
        const closer = new FrameCloser();
        const stream = Buffer.concat([
          ...bodies.map((body) => interleave(0, Uint8Array.of(0x80 | (body[0] & 0x3f)), body)),
          tail,
          Buffer.from('\r\n\r\n'),
        ]);
        refusesCleanly(() => splitter.push(stream).forEach((unit) => closer.pass(unit)));
      }),
      { numRuns: 2000 },
    );
  });

  it("read DirectShow's device list, old and new", () => {
    expect(
      parseDirectShowList(
        '[dshow @ 0] "USB Video" (video)\n[dshow @ 0]   Alternative name "@x"\n[dshow @ 0] "Mic" (audio)\n[dshow @ 0] "Dazzle" (audio, video)',
      ),
    ).toEqual(['USB Video', 'Dazzle']);
    expect(
      parseDirectShowList(
        '[dshow @ 0]  "Grabber"\r\n[dshow @ 0] DirectShow audio devices\n[dshow @ 0]  "Mic"',
      ),
    ).toEqual(['Grabber']);
    expect(captureArguments('A "B" & C', 'win32').slice(0, 4)).toEqual([
      '-f',
      'dshow',
      '-i',
      'video=A "B" & C',
    ]);
  });
});

it('deinterlaces an analogue picture, and squares its pixels', async () => {
  const path = join(scratchFolder(), 'captured.flv');
  ffmpeg([
    '-f',
    'lavfi',
    '-i',
    'testsrc2=s=720x576:r=50:d=0.4,tinterlace=interleave_top,setsar=16/15',
    ...CAPTURE_OUTPUT.slice(0, -1),
    path,
  ]);
  expect((await ffprobe(path)).streams[0]).toMatchObject({
    width: 768,
    height: 576,
    field_order: 'progressive',
  });
});

/** Serves a clip round and round. With `markEachSlice`, it lies about where frames end. */
async function loopingCamera(bytes) {
  const frames = new FlvParser().push(bytes).slice(1);
  const server = new RtspServer();
  const camera = { url: await server.listen(), paused: false, markEachSlice: false, sent: 0 };
  const timer = setInterval(() => {
    if (camera.paused) return;
    const { data, kind } = frames[camera.sent % frames.length];
    const units = nalUnits(data);
    for (const part of camera.markEachSlice ? units.map((unit) => [unit]) : [units])
      server.send(part, kind === 'key', 40 * camera.sent);
    camera.sent++;
  }, 40);
  defer(() => (clearInterval(timer), server.close()));
  return camera;
}

describe('relay', { tags: 'slow' }, () => {
  it("plays GStreamer's RTSP server, and again after it restarts", async () => {
    const camera = await gstreamerCamera();
    const window = await openStation(withVideo(camera.url));
    await until(() => window.state.video.quick);
    expect([window.configs[0].codec, window.frames[0].key]).toEqual([expect.stringMatching(/^avc1/), true]);
    await camera.stop();
    await until(() => /Nothing is serving video/.test(window.state.video.problem));
    await gstreamerCamera(undefined, camera.port);
    const before = window.frames.length;
    await until(() => window.frames.length > before + 5);
  });

  it("converts H.265, with the ffmpeg on PATH and with the npm package's", async () => {
    const camera = await gstreamerCamera(H265_ENCODER);
    for (const ffmpegPath of ['', resolve(`node_modules/@ffmpeg-installer/linux-${process.arch}/ffmpeg`)]) {
      const window = await openStation(withVideo(camera.url, { ffmpegPath }));
      await until(() => window.frames.length > 0);
      // An ffmpeg from 6.1 on passes H.265 through, and converts it when the window asks.
      if (window.configs[0].codec.startsWith('hvc1')) await window.ask({ type: 'transcodeVideo' });
      await until(() => window.state.video.transcoding && window.configs.at(-1).codec.startsWith('avc1'));
      await window.station.close();
    }
  });

  it('names a wrong address, without its password', async () => {
    const { url } = await gstreamerCamera();
    const window = await openStation(withVideo(url.replace('//', '//me:hush@').replace('test', 'wrong')));
    expect(await until(() => window.state.video.problem)).toMatch(/no stream at rtsp:\/\/\*\*\*@127/);
    expect(JSON.stringify(window.state)).not.toContain('hush');
    const video = { url: 'file:///etc/hostname' };
    await expect(window.ask({ type: 'updateSettings', patch: { video } })).rejects.toThrow(
      /not a stream address/,
    );
    const stored = await openStation(withVideo(video.url));
    await until(() => /not a stream address/.test(stored.state.video.problem));
  });

  it('on the quick path holds no frame back, and every picture decodes to the same pixels', async () => {
    const bytes = clip('repeat-headers=1:slices=4');
    const camera = await loopingCamera(bytes);
    const window = await openStation(withVideo(camera.url));
    await until(() => window.state.video.quick);
    camera.paused = true;
    await sleep(600);
    const sent = hashes('flv', bytes);
    const received = hashes('h264', annexB(window.frames));
    expect(received.at(-1)).toBe(sent[(camera.sent - 1) % sent.length]);
    expect(received).toEqual(received.map((_, i) => sent[(sent.indexOf(received[0]) + i) % sent.length]));
  });

  it.each([
    ['from the start', true],
    ['later', false],
  ])('falls back for a camera that marks each slice %s, with no torn picture', async (_, atOnce) => {
    const bytes = clip('repeat-headers=1:slices=4');
    const camera = Object.assign(await loopingCamera(bytes), { markEachSlice: atOnce });
    const window = await openStation(withVideo(camera.url));
    await until(() => window.state.video.quick === !atOnce);
    camera.markEachSlice = true;
    await until(() => window.state.video.quick === false);
    expect(hashes('flv', bytes)).toEqual(expect.arrayContaining(hashes('h264', annexB(window.frames))));
  });

  it('queues nothing for a stalled watcher, which resumes at a keyframe', async () => {
    const window = await openStation(withVideo((await loopingCamera(clip())).url));
    const watcher = Object.assign(attachWindow(window.station), { stalled: true });
    await until(() => window.frames.length > 70);
    const held = watcher.frames.length;
    watcher.resume();
    await until(() => watcher.frames.length > held);
    expect([held, watcher.frames[held]]).toEqual([
      26,
      expect.objectContaining({ key: true, skipped: expect.toSatisfy((count) => count > 30) }),
    ]);
  });
});

describe('recording', () => {
  it('carries on across a dropout, and notes it in subtitles that stay text', { tags: 'slow' }, async () => {
    const camera = await loopingCamera(clip());
    const window = await openStation({ ...withVideo(camera.url), job: { title: '<b>Pier</b> {\\an8}' } });
    await until(() => window.frames.length > 0);
    await window.ask({ type: 'record', on: true });
    await until(() => window.state.recording.phase === 'recording');
    camera.paused = true;
    await until(() => window.state.recording.phase === 'waiting' && window.state.video.phase !== 'live');
    camera.paused = false;
    await until(() => window.state.recording.phase === 'recording');
    await window.ask({ type: 'record', on: false });
    const path = join(window.dataDir, 'media', (await until(() => window.state.media[0])).name);
    const { streams, format } = await ffprobe(path);
    expect([window.state.media.length, ...streams.map(({ codec_name }) => codec_name)]).toEqual([
      1,
      'h264',
      'subrip',
    ]);
    expect(format.duration - streams[0].nb_read_packets / 25).toBeGreaterThan(1.5);
    expect((await runProgram('ffmpeg', ['-i', path, '-f', 'srt', '-'])).stdout).toMatch(
      /UTC.*Heading.*Depth.*‹b›Pier‹\/b› \(∖an8\).*No video from the camera/,
    );
  });

  /** A recorder that has been given two seconds of video, on a disk whose free space the test sets. */
  async function recorderOnDisk() {
    const disk = { folder: scratchFolder(), free: 1e10 };
    const recorder = new Recorder({
      folder: disk.folder,
      ffmpeg: findFfmpeg,
      caption: () => '',
      bitRate: () => 1e6,
      freeBytes: async () => disk.free,
    });
    defer(() => recorder.close());
    const heard = { state: [], started: [], finished: [], failed: [] };
    for (const [event, list] of Object.entries(heard)) recorder.on(event, (first) => list.push(first));
    await recorder.start();
    const tags = new FlvParser().push(clip());
    for (const tag of tags) recorder.add(tag);
    return { recorder, disk, heard, tags };
  }

  it('stops cleanly before the disk fills', async () => {
    const { recorder, disk, heard } = await recorderOnDisk();
    disk.free = 4e8;
    const path = join(disk.folder, await until(() => heard.finished[0]));
    expect([heard.failed, (await ffprobe(path)).streams[0].nb_read_packets]).toEqual([
      [expect.stringContaining('nearly full')],
      '50',
    ]);
    expect(readFileSync(path).length).toBeGreaterThan(1e4);
    await expect(recorder.start()).rejects.toThrow(/nearly full/);
  });

  it('names the full disk, and begins no new file, when ffmpeg meets it first', async () => {
    const { recorder, disk, heard, tags } = await recorderOnDisk();
    await until(() => heard.state.some(({ phase }) => phase === 'recording'));
    disk.free = 0;
    recorder.recording.run.child.kill('SIGKILL');
    await until(() => heard.failed[0]);
    for (const tag of tags) recorder.add(tag);
    await recorder.stop();
    expect([heard.failed, heard.started.length]).toEqual([[expect.stringContaining('nearly full')], 1]);
    expect(heard.finished).toEqual(heard.started);
  });

  it('keeps the cause in the alarm when a file ends with nothing in it', async () => {
    const { recorder, heard } = await recorderOnDisk();
    recorder.recording.run.child.kill('SIGKILL');
    await until(() => heard.failed[0]);
    await recorder.stop();
    expect(heard.failed.at(-1)).toMatch(/^The recording was interrupted .* No video reached recording_/);
  });
});
