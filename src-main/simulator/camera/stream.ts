import type { Ffmpeg } from '../../system/ffmpeg';
import { Encoder } from './encoder';
import { RtspServer } from '../../media/video/rtsp-server';
import type { FrameSize } from './scene';
import { SizeLadder } from './size-ladder';

/** One of the camera's streams. It is encoded only while somebody plays it, and the first player gets a keyframe at once. */
export class Stream {
  readonly server = new RtspServer();
  private readonly ladder: SizeLadder;
  private readonly judge = setInterval(() => this.checkRate(), 1000);
  private encoder: Encoder | undefined;
  private players = 0;
  private frames = 0;

  constructor(
    private readonly ffmpeg: Ffmpeg,
    top: number,
  ) {
    this.ladder = new SizeLadder(top);
    this.server.onPlayers = (players) => {
      const restarts = players === 0 || !this.encoder;
      this.players = players;
      if (restarts) this.restart();
    };
  }

  get pid(): number | undefined {
    return this.encoder?.run.child.pid;
  }

  /** Starts ffmpeg, which then waits for the first player. */
  warmUp(): void {
    this.encoder ??= this.createEncoder();
  }

  /** `draw` is called only if the frame can be taken. */
  feed(draw: (size: FrameSize) => Uint8Array, timeMs: number): void {
    if (this.players > 0 && this.encoder?.ready) this.encoder.encode(draw(this.ladder.size), timeMs);
  }

  async close(): Promise<void> {
    clearInterval(this.judge);
    this.server.close();
    await this.encoder?.run.kill();
  }

  private checkRate(): void {
    if (this.players > 0 && this.ladder.judge(this.frames)) this.restart();
    this.frames = 0;
  }

  private restart(): void {
    const { encoder } = this;
    encoder?.run.child.stdout.removeAllListeners('data');
    void encoder?.run.kill();
    this.encoder = this.players === 0 ? undefined : this.createEncoder();
  }

  private createEncoder(): Encoder {
    return new Encoder(this.ffmpeg, this.ladder.size, (...frame) => {
      this.frames++;
      this.server.send(...frame);
    });
  }
}
