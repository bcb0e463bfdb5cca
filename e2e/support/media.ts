import { execFileSync } from 'node:child_process';

const decode = (...args) => execFileSync('ffmpeg', ['-v', 'error', ...args, '-'], { maxBuffer: 1e9 });

/** The peak of each 10 ms of a file's sound, from 0 to 1. */
export function loudness(path) {
  const bytes = decode(
    '-i',
    path,
    '-map',
    '0:a',
    '-af',
    'aresample=8000:async=1:first_pts=0',
    '-ac',
    '1',
    '-f',
    's16le',
  );
  const samples = new Int16Array(new Uint8Array(bytes).buffer);
  return Array.from(
    { length: samples.length / 80 },
    (_, i) => Math.max(...samples.subarray(80 * i, 80 * i + 80)) / 32768,
  );
}

/** The brightness of the middle of its picture in each 10 ms, from 0 to 1. */
export const brightness = (path) =>
  Array.from(
    decode(
      '-i',
      path,
      '-map',
      '0:v',
      '-vf',
      'crop=16:16,fps=100:start_time=0,scale=1:1',
      '-pix_fmt',
      'gray',
      '-f',
      'rawvideo',
    ),
    (value) => value / 255,
  );

/** The seconds at which a series of 10 ms steps rises through a half of its peak. */
export function onsets(series) {
  const half = Math.max(...series) / 2;
  return series.flatMap((value, i) => (value > half && series[i - 1] <= half ? [i / 100] : []));
}

/** One frame, through a filter, as bytes of red, green and blue. */
export const pixelsAt = (path, seconds, filter = 'null') =>
  decode(
    ...(seconds ? ['-ss', String(seconds)] : []),
    '-i',
    path,
    '-frames:v',
    '1',
    '-vf',
    filter,
    '-pix_fmt',
    'rgb24',
    '-f',
    'rawvideo',
  );

export const meanColour = (pixels) =>
  [0, 1, 2].map(
    (channel) =>
      (3 * pixels.reduce((sum, value, i) => sum + (i % 3 === channel ? value : 0), 0)) / pixels.length,
  );
