import type { VideoEvent } from '../station/connection';
import { Brush } from './brush';
import type { FromPainter } from './messages';

const REPORT_MS = 100;
/** Frames waiting for the decoder. With more, it is quicker to skip to the next keyframe. */
const MAX_QUEUE = 20;
/** While catching up, frames are decoded but drawn only this often. */
const CATCH_UP_DRAW_MS = 120;
/** One failure is a damaged frame. This many with no picture between them is a stream that needs converting. */
const MOST_FAILURES = 4;

/** Decodes the relayed stream, and draws each frame the moment that it is ready. */
export class Painter {
  private canvas: OffscreenCanvas | undefined;
  private brush: Brush | undefined;
  private next: VideoFrame | undefined;
  private drawing = false;
  private decoder: VideoDecoder | undefined;
  private config: VideoDecoderConfig | undefined;
  private drawnAt = -Infinity;
  private reportedAt = -Infinity;
  private owedReport: number | undefined;
  private heard = 0;
  private dropped = 0;
  private failures = 0;

  constructor(private readonly tell: (message: FromPainter) => void) {}

  useCanvas(canvas: OffscreenCanvas): void {
    this.canvas = canvas;
    this.brush = undefined;
  }

  hear(event: VideoEvent): void {
    if (event.type === 'videoConfig')
      return void this.configure({ codec: event.codec, description: event.bytes, optimizeForLatency: true });
    if (this.queued > MAX_QUEUE) this.discard(this.queued);
    this.heard++;
    this.dropped += event.skipped;
    // The page stops sending until it hears of these, drawn or not. While frames are drawn, `draw` reports first.
    this.owedReport ??= setTimeout(() => this.report(), 2 * REPORT_MS);
    try {
      if (!this.decoder && event.key && this.config) {
        this.decoder = new VideoDecoder({ output: (frame) => this.offer(frame), error: () => this.fail() });
        this.decoder.configure(this.config);
      }
      this.decoder?.decode(
        new EncodedVideoChunk({
          type: event.key ? 'key' : 'delta',
          timestamp: 40_000 * this.heard,
          data: event.bytes,
        }),
      );
    } catch {
      this.fail();
    }
  }

  async copy(): Promise<ImageBitmap | undefined> {
    return this.canvas && createImageBitmap(this.canvas).catch(() => undefined);
  }

  private get queued(): number {
    return this.decoder?.decodeQueueSize ?? 0;
  }

  private async configure(config: VideoDecoderConfig): Promise<void> {
    this.discard(0);
    if (typeof VideoDecoder === 'undefined') {
      return this.tell({
        type: 'problem',
        text: 'This browser cannot show the video. Use Chrome or Edge, on this computer or over HTTPS.',
        convert: false,
      });
    }
    this.config = config;
    const { supported } = await VideoDecoder.isConfigSupported(config).catch(() => ({ supported: false }));
    if (supported || this.config !== config) return;
    this.config = undefined;
    this.tell({
      type: 'problem',
      text: `This window cannot decode ${config.codec}. Leadline is converting the stream.`,
      convert: true,
    });
  }

  private fail(): void {
    this.discard(1);
    if (++this.failures === MOST_FAILURES) this.tell({ type: 'problem', convert: true });
  }

  private discard(lost: number): void {
    if (this.decoder?.state === 'configured') this.decoder.close();
    this.decoder = undefined;
    this.dropped += lost;
  }

  /** Only the newest frame waits for the canvas. */
  private offer(frame: VideoFrame): void {
    if (this.next) this.dropped++;
    this.next?.close();
    this.next = frame;
    if (!this.drawing) void this.drawWaiting();
  }

  private async drawWaiting(): Promise<void> {
    this.drawing = true;
    for (let frame; (frame = this.next); frame.close()) {
      this.next = undefined;
      await this.draw(frame).catch(() => this.dropped++);
    }
    this.drawing = false;
  }

  private async draw(frame: VideoFrame): Promise<void> {
    const { canvas } = this;
    const { displayWidth: width, displayHeight: height } = frame;
    if (!canvas) return;
    if (this.queued > 2 && performance.now() - this.drawnAt < CATCH_UP_DRAW_MS) return void this.dropped++;
    if (!this.brush || canvas.width !== width || canvas.height !== height)
      this.brush = new Brush(Object.assign(canvas, { width, height }).getContext('2d', { alpha: false })!);
    await this.brush.paint(frame);
    [this.drawnAt, this.failures] = [performance.now(), 0];
    if (this.drawnAt - this.reportedAt >= REPORT_MS) this.report();
  }

  private report(): void {
    const { canvas, heard, dropped } = this;
    const ageMs = performance.now() - this.drawnAt;
    const drawn =
      canvas && this.drawnAt > this.reportedAt
        ? { width: canvas.width, height: canvas.height, ageMs }
        : undefined;
    clearTimeout(this.owedReport);
    [this.reportedAt, this.owedReport] = [performance.now(), undefined];
    this.tell({ type: 'progress', heard, dropped, drawn });
  }
}
