import { nalUnits } from '@shared/video/nal-units';
import { FlvParser } from '../../media/video/flv';
import { args, FfmpegRun, FLV_TO_STDOUT, LIVE_H264, type Ffmpeg } from '../../system/ffmpeg';
import type { FrameSize } from './scene';
import { FRAME_RATE } from './size-ladder';

export const rawInput = ({ width, height }: FrameSize): string[] =>
  args`-probesize 32 -f rawvideo -pix_fmt yuv420p -s ${`${width}x${height}`} -r ${FRAME_RATE} -i pipe:0`;

/** When ffmpeg is behind, frames are dropped, as a camera would drop them. */
export const takesFrame = ({ child: { stdin } }: FfmpegRun): boolean =>
  stdin.writable && stdin.writableLength === 0;

/** Raw frames in, H.264 out, each with the time at which it was drawn. */
export class Encoder {
  readonly run: FfmpegRun;
  private readonly times: number[] = [];

  constructor(
    ffmpeg: Ffmpeg,
    size: FrameSize,
    onFrame: (units: Uint8Array[], key: boolean, timeMs: number) => void,
  ) {
    const coding = args`${LIVE_H264} -threads 1 -crf 23 -maxrate 8M -bufsize 4M -x264-params repeat-headers=1
      -colorspace bt709 -color_primaries bt709 -color_trc bt709`;
    this.run = new FfmpegRun(ffmpeg, [...rawInput(size), ...coding, ...FLV_TO_STDOUT]);
    const parser = new FlvParser();
    this.run.child.stdout.on('data', (chunk: Buffer) => {
      for (const { kind, data } of parser.push(chunk))
        if (kind !== 'config') onFrame(nalUnits(data), kind === 'key', this.times.shift() ?? 0);
    });
  }

  get ready(): boolean {
    return takesFrame(this.run);
  }

  encode(frame: Uint8Array, timeMs: number): void {
    this.run.child.stdin.write(frame);
    this.times.push(timeMs);
  }
}
