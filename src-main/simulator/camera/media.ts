import { args, FfmpegRun, LIVE_H264, type Ffmpeg } from '../../system/ffmpeg';
import { fileStamp } from '../../system/files';
import { rawInput, takesFrame } from './encoder';
import type { FrameSize } from './scene';
import { SIZES } from './size-ladder';

const [SNAPSHOT_SIZE, RECORDING_SIZE] = SIZES as [FrameSize, FrameSize];
const MAX_STORED_BYTES = 256 * 1024 * 1024;

/** The camera's volatile storage: snapshots and recordings, kept in memory until they are downloaded. */
export class CameraMedia {
  readonly files = new Map<string, Buffer>();
  private readonly recordings = new Map<string, { run: FfmpegRun; name: Promise<string> }>();
  private count = 0;

  constructor(
    private readonly ffmpeg: Ffmpeg,
    private readonly draw: (size: FrameSize) => Uint8Array,
  ) {}

  snapshot(): Promise<string> {
    const run = new FfmpegRun(this.ffmpeg, args`${rawInput(SNAPSHOT_SIZE)} -q:v 3 -f mjpeg pipe:1`);
    run.child.stdin.end(this.draw(SNAPSHOT_SIZE));
    return this.collect(run, 'snapshot', 'jpg');
  }

  start(stream: string, resolution: string | undefined): void {
    if (this.recordings.has(stream)) return;
    const size = /^\d{2,4}x\d{2,4}$/.test(resolution ?? '') ? ['-s', resolution!] : [];
    const coding = args`${size} ${LIVE_H264} -threads 1 -f matroska pipe:1`;
    const run = new FfmpegRun(this.ffmpeg, [...rawInput(RECORDING_SIZE), ...coding]);
    this.recordings.set(stream, { run, name: this.collect(run, 'recording', 'mkv') });
  }

  /** Nothing, when that stream was not being recorded. */
  stop(stream: string): Promise<string> | undefined {
    const recording = this.recordings.get(stream);
    this.recordings.delete(stream);
    recording?.run.child.stdin.end();
    return recording?.name;
  }

  feed(): void {
    for (const { run } of this.recordings.values())
      if (takesFrame(run)) run.child.stdin.write(this.draw(RECORDING_SIZE));
  }

  async close(): Promise<void> {
    await Promise.all([...this.recordings.values()].map(({ run }) => run.kill()));
  }

  private async collect(run: FfmpegRun, kind: string, extension: string): Promise<string> {
    const chunks: Buffer[] = [];
    let size = 0;
    run.child.stdout.on(
      'data',
      (chunk: Buffer) => (size += chunk.length) < MAX_STORED_BYTES && chunks.push(chunk),
    );
    await run.ended;
    const name = `${kind}_${fileStamp()}_${++this.count}.${extension}`;
    this.files.set(name, Buffer.concat(chunks));
    return name;
  }
}
