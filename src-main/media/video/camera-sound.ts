import { SOUND_RATE } from '@shared/contract/sound';
import { args, FfmpegRun, type Ffmpeg } from '../../system/ffmpeg';
import { withSignpost } from './signpost';
import { rtspInput } from './source';

const RETRY_MS = 2000;

/** `endsAt` is in seconds of this sound's own stream. */
export type SoundListener = (samples: Int16Array, endsAt: number) => void;

/** A camera's own sound, on a connection of its own, so that nothing about it can delay or stop the picture. */
export class CameraSound {
  private run: FfmpegRun | undefined;
  private retry: NodeJS.Timeout | undefined;
  private stopped = false;

  constructor(
    private readonly ffmpeg: Ffmpeg,
    private readonly input: { url: string; udp: boolean },
    private readonly listener: SoundListener,
  ) {
    this.start();
  }

  async stop(): Promise<void> {
    this.stopped = true;
    clearTimeout(this.retry);
    await this.run?.kill();
  }

  private start(): void {
    void withSignpost(this.input.url, (url) => this.listen(url)).then(
      // A camera that gave no sound has none.
      (heard) => heard && !this.stopped && (this.retry = setTimeout(() => this.start(), RETRY_MS)),
      () => {},
    );
  }

  /** Returns whether any sound came. */
  private async listen(url: string): Promise<boolean> {
    if (this.stopped) return false;
    const { ffmpeg, input } = this;
    // Lost packets become silence, so that the count of samples stays a clock.
    const listening = args`-analyzeduration 200000 ${rtspInput(ffmpeg, url, input.udp, 'audio')}
      -map 0:a:0 -af ${`aresample=${SOUND_RATE}:async=1`} -ac 1 -f s16le -flush_packets 1 pipe:1`;
    const run = (this.run = new FfmpegRun(ffmpeg, listening));
    let odd = Buffer.alloc(0);
    let count = 0;
    run.child.stdout.on('data', (chunk: Buffer) => {
      const bytes = Buffer.concat([odd, chunk]);
      const samples = new Int16Array(new Uint8Array(bytes.subarray(0, bytes.length & ~1)).buffer);
      odd = bytes.subarray(samples.byteLength);
      this.listener(samples, (count += samples.length) / SOUND_RATE);
    });
    await run.ended;
    return count > 0;
  }
}
