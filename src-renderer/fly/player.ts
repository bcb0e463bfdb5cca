import { create } from 'zustand';
import { act, listenForVideo, type VideoEvent } from '../station/connection';

const FROZEN_MS = 500;
const WATCH_MS = 100;
/** Frames waiting for the decoder. With more, it is quicker to skip to the next keyframe. */
const MAX_QUEUE = 20;
/** While catching up, frames are decoded but drawn only this often. */
const CATCH_UP_DRAW_MS = 120;

/** `frozen` is also true before the first frame. */
export const usePlayer = create(() => ({
  frozen: true,
  width: 0,
  height: 0,
  dropped: 0,
  problem: undefined as string | undefined,
}));

/** Decodes the relayed stream, and draws each frame the moment that it is ready. */
class Player {
  canvas: HTMLCanvasElement | null = null;
  private decoder: VideoDecoder | undefined;
  private config: VideoDecoderConfig | undefined;
  private drawnAt = -Infinity;
  private frames = 0;
  private failures = 0;

  constructor() {
    listenForVideo((event) => this.hear(event));
    setInterval(
      () =>
        performance.now() - this.drawnAt > FROZEN_MS &&
        !usePlayer.getState().frozen &&
        usePlayer.setState({ frozen: true }),
      WATCH_MS,
    );
  }

  private hear(event: VideoEvent): void {
    if (event.type === 'videoConfig')
      return void this.configure({ codec: event.codec, description: event.bytes, optimizeForLatency: true });
    if ((this.decoder?.decodeQueueSize ?? 0) > MAX_QUEUE) this.discard(this.decoder!.decodeQueueSize);
    if (event.skipped > 0) usePlayer.setState(({ dropped }) => ({ dropped: dropped + event.skipped }));
    if (!this.decoder && event.key && this.config) {
      this.decoder = new VideoDecoder({ output: (frame) => this.draw(frame), error: () => this.fail() });
      this.decoder.configure(this.config);
    }
    try {
      this.decoder?.decode(
        new EncodedVideoChunk({
          type: event.key ? 'key' : 'delta',
          timestamp: 40_000 * this.frames++,
          data: event.bytes,
        }),
      );
    } catch {
      this.fail();
    }
  }

  private async configure(config: VideoDecoderConfig): Promise<void> {
    this.discard(0);
    if (typeof VideoDecoder === 'undefined') {
      return usePlayer.setState({
        problem: 'This browser cannot show the video. Use Chrome or Edge, on this computer or over HTTPS.',
      });
    }
    this.config = config;
    const { supported } = await VideoDecoder.isConfigSupported(config).catch(() => ({ supported: false }));
    if (supported) return;
    this.config = undefined;
    usePlayer.setState({
      problem: `This window cannot decode ${config.codec}. Leadline is converting the stream.`,
    });
    await act({ type: 'transcodeVideo' });
  }

  /** One failure is a damaged frame. Several with no picture between them is a stream that needs converting. */
  private fail(): void {
    this.discard(1);
    if (++this.failures === 4) void act({ type: 'transcodeVideo' });
  }

  private discard(lost: number): void {
    if (this.decoder?.state === 'configured') this.decoder.close();
    this.decoder = undefined;
    usePlayer.setState(({ dropped }) => ({ dropped: dropped + lost }));
  }

  private draw(frame: VideoFrame): void {
    const { canvas } = this;
    const now = performance.now();
    const { displayWidth: width, displayHeight: height } = frame;
    if ((this.decoder?.decodeQueueSize ?? 0) > 2 && now - this.drawnAt < CATCH_UP_DRAW_MS) {
      usePlayer.setState(({ dropped }) => ({ dropped: dropped + 1 }));
    } else if (canvas) {
      if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
      canvas.getContext('2d', { alpha: false })?.drawImage(frame, 0, 0);
      [this.drawnAt, this.failures] = [now, 0];
      const shown = usePlayer.getState();
      if (shown.frozen || shown.width !== width)
        usePlayer.setState({ frozen: false, width, height, problem: undefined });
    }
    frame.close();
  }
}

export const player = new Player();
export const attachCanvas = (canvas: HTMLCanvasElement | null): void => void (player.canvas = canvas);
