import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onPath, refuse } from './prepare.mjs';
import { prepareWine, wine } from './wine.mjs';

/** ffmpeg 5 has libavformat 59. Nightly builds have no release number, but every build names its libraries. */
const LEAST_FORMAT_LIBRARY = 59;

/** What Leadline asks of ffmpeg, by the option that lists it. */
const featuresFor = (platform) => ({
  encoders: ['libx264', 'mjpeg', 'png', 'aac', 'flac'],
  decoders: ['h264', 'hevc', 'mpeg4', 'mjpeg', 'png'],
  demuxers: ['rtsp', 'flv', 'matroska', 'srt', 'rawvideo', 'mpjpeg', 'wav', 'concat', 'ffmetadata'],
  muxers: ['flv', 'matroska', 'mjpeg', 'mp4', 'wav'],
  protocols: ['file', 'pipe', 'tcp', 'udp', 'rtp', 'http'],
  filters: ['scale', 'setsar', 'yadif', 'ass', 'overlay', 'amix', 'alimiter'],
  devices: [platform === 'win32' ? 'dshow' : 'v4l2'],
});

/** Through a file, since a Windows program under Wine cannot always write to a pipe. */
function outputOf(program, option, underWine) {
  const folder = mkdtempSync(join(tmpdir(), 'leadline-ffmpeg-'));
  const file = openSync(join(folder, 'output'), 'w');
  const args = ['-hide_banner', `-${option}`];
  const options = { stdio: ['ignore', file, 'ignore'], timeout: 60_000 };
  if (underWine) wine([program, ...args], options);
  else spawnSync(program, args, options);
  closeSync(file);
  const output = readFileSync(join(folder, 'output'), 'utf8');
  rmSync(folder, { recursive: true });
  return output;
}

/** Runs it, and refuses one that is old or lacks something. Returns how it describes itself. */
export function checkFfmpeg(program, platform) {
  const underWine = platform === 'win32' && process.platform !== 'win32';
  if (underWine && !onPath('wine'))
    refuse(`Checking ${program} on this computer needs Wine. Install it, or package on Windows.`);
  if (underWine) prepareWine();
  const description = outputOf(program, 'version', underWine);
  const version = /^ffmpeg version (\S+)/.exec(description)?.[1];
  if (!version) refuse(`${program} does not run as ffmpeg.`);
  if (!(Number(/libavformat\s+(\d+)/.exec(description)?.[1]) >= LEAST_FORMAT_LIBRARY))
    refuse(
      `${program} is ffmpeg ${version}, which is too old to face a network. Set LEADLINE_FFMPEG to ffmpeg 5 or later.`,
    );
  if (description.includes('--enable-nonfree'))
    refuse(`${program} was built with --enable-nonfree, and may not be passed on.`);
  const lacking = Object.entries(featuresFor(platform)).flatMap(([option, names]) => {
    const words = outputOf(program, option, underWine).split(/[\s,]+/);
    return names.filter((name) => !words.includes(name)).map((name) => `${name} among its ${option}`);
  });
  if (lacking.length > 0)
    refuse(`${program} lacks ${lacking.join(', ')}. Set LEADLINE_FFMPEG to a full GPL build.`);
  return description;
}
