import { UserError } from '@shared/errors';
import { withoutCredentials } from '../system/network';
import { FfmpegRun, FLV_TO_STDOUT, LIVE_H264, type Ffmpeg } from './ffmpeg';

export type VideoSource =
  { kind: 'rtsp'; url: string; quickPath: boolean } | { kind: 'capture'; device: string };

const READ_TIMEOUT_MICROSECONDS = 2_000_000;

export function parseStreamUrl(text: string): URL {
  const refusal = new UserError(
    `"${withoutCredentials(text)}" is not a stream address. It should look like rtsp://HOST:PORT/PATH.`,
  );
  try {
    const url = new URL(text.trim());
    if (/^rtsps?:$/.test(url.protocol) && url.hostname) return url;
  } catch {
    throw refusal;
  }
  throw refusal;
}

export function rtspArguments(ffmpeg: Ffmpeg, url: string, transcode: boolean): string[] {
  return [
    ...[
      '-protocol_whitelist',
      'rtsp,rtsps,tcp,tls,rtp,udp',
      '-rtsp_transport',
      'tcp',
      '-allowed_media_types',
      'video',
    ],
    ...[ffmpeg.timeoutOption, String(READ_TIMEOUT_MICROSECONDS), '-fpsprobesize', '0'],
    // Frame threads would each hold a frame.
    ...(transcode ? ['-flags', 'low_delay', '-thread_type', 'slice'] : []),
    ...[
      '-i',
      url,
      '-map',
      '0:v:0',
      ...(transcode ? [...LIVE_H264, ffmpeg.timingOption, 'passthrough'] : ['-c:v', 'copy']),
      ...FLV_TO_STDOUT,
    ],
  ];
}

/** An analogue camera is interlaced, and its pixels are not square. */
export const CAPTURE_OUTPUT = [
  '-vf',
  'yadif=mode=send_frame,scale=trunc(iw*sar/2)*2:trunc(ih/2)*2,setsar=1',
  ...LIVE_H264,
  '-crf',
  '20',
  ...FLV_TO_STDOUT,
];

export function captureArguments(device: string, platform = process.platform): string[] {
  const input =
    platform === 'win32'
      ? ['-f', 'dshow', '-i', `video=${device}`]
      : platform === 'darwin'
        ? ['-f', 'avfoundation', '-i', `${device}:none`]
        : ['-f', 'v4l2', '-i', device];
  return [...input, ...CAPTURE_OUTPUT];
}

/** The video devices in DirectShow's listing, in the layouts from before and since ffmpeg 5. */
export function parseDirectShowList(log: string): string[] {
  const lines = log.split(/DirectShow audio devices/)[0]!.split('\n');
  return lines.flatMap((line) => /\]\s+"([^"]+)"(?: \([^)]*video[^)]*\))?\s*$/.exec(line)?.[1] ?? []);
}

export async function listDirectShow(ffmpeg: Ffmpeg): Promise<string[]> {
  const run = new FfmpegRun(ffmpeg, [
    '-loglevel',
    'info',
    '-list_devices',
    'true',
    '-f',
    'dshow',
    '-i',
    'none',
  ]);
  await run.ended;
  return parseDirectShowList(run.log);
}

/** ffmpeg's complaint as a cause and a remedy. */
export function explainFailure(source: VideoSource, log: string): string {
  if (source.kind === 'capture')
    return `The capture device "${source.device}" gives no picture. Check that it is plugged in, and not in use by another program.`;
  const address = withoutCredentials(source.url);
  if (/401|403/.test(log.replaceAll(/\S+:\/\/\S+|0x\w+/g, '')))
    return `${address} refused the login. Put the user and password in the address: rtsp://USER:PASSWORD@HOST/PATH.`;
  if (/404 |not found/i.test(log)) return `The camera has no stream at ${address}. Check the path.`;
  if (/refused|nothing is listening/i.test(log))
    return `Nothing is serving video at ${address}. Check the camera's power, and the address and port.`;
  return `No video from ${address}. Check the camera's power, and that this computer is on the camera's subnet.`;
}
