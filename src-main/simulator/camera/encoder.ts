import { FfmpegRun, FLV_TO_STDOUT, LIVE_H264, type Ffmpeg } from '../../video/ffmpeg';
import { FlvParser } from '../../video/flv';
import { nalUnits } from '../../video/nal-units';
import { HEIGHT, WIDTH } from './scene';

export const FRAME_RATE = 25;
export const RAW_INPUT = [
  '-probesize',
  '32',
  '-f',
  'rawvideo',
  '-pix_fmt',
  'rgb0',
  '-s',
  `${WIDTH}x${HEIGHT}`,
  '-r',
  String(FRAME_RATE),
  '-i',
  'pipe:0',
];
export const scaledBy = (factor: number): string[] => [
  '-s',
  `${factor * WIDTH}x${factor * HEIGHT}`,
  '-sws_flags',
  'fast_bilinear',
];

/** Drops the frame when ffmpeg is behind, as a camera would. Returns whether it was taken. */
export function offer({ child: { stdin } }: FfmpegRun, frame: Uint8Array): boolean {
  if (!stdin.writable || stdin.writableLength > frame.length) return false;
  stdin.write(frame);
  return true;
}

/** Raw frames in, H.264 out, each with the time at which it was drawn. */
export class Encoder {
  readonly run: FfmpegRun;
  private readonly times: number[] = [];

  constructor(
    ffmpeg: Ffmpeg,
    scale: number,
    onFrame: (units: Uint8Array[], key: boolean, timeMs: number) => void,
  ) {
    this.run = new FfmpegRun(ffmpeg, [
      ...RAW_INPUT,
      ...scaledBy(scale),
      ...LIVE_H264,
      '-threads',
      '1',
      '-crf',
      '21',
      '-x264-params',
      'repeat-headers=1',
      ...FLV_TO_STDOUT,
    ]);
    const parser = new FlvParser();
    this.run.child.stdout.on('data', (chunk: Buffer) => {
      for (const { kind, data } of parser.push(chunk))
        if (kind !== 'config') onFrame(nalUnits(data), kind === 'key', this.times.shift() ?? 0);
    });
  }

  encode(frame: Uint8Array, timeMs: number): void {
    if (offer(this.run, frame)) this.times.push(timeMs);
  }
}
